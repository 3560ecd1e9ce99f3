//! Steps as Markdown tables, for lecture notes.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::rows::{self, Rows};
use super::{Format, Heading, Orientation, columns};
use crate::present::Appearance;
use crate::source::Source;
use crate::step::{Step, View};

/// A table with a column a step has at most so many steps.
const MOST_COLUMNS: usize = 24;

pub(crate) struct Markdown<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    appearance: Appearance,
    layout: Orientation,
    rows: Rows,
    /// For a table with a column a step, the steps that are not yet written.
    steps: Vec<Step>,
    is_first: bool,
}

impl<'a> Markdown<'a> {
    pub fn new(
        out: &'a mut dyn Write,
        source: &'a Source,
        appearance: Appearance,
        layout: Orientation,
    ) -> Markdown<'a> {
        Markdown {
            out,
            source,
            appearance,
            layout,
            rows: Rows::default(),
            steps: Vec::new(),
            is_first: true,
        }
    }
}

/// Text that no Markdown reader takes for markup.
pub(super) fn escaped(text: &str, appearance: Appearance) -> String {
    let mut out = String::new();
    for c in appearance.spell(text).chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '^' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

impl Format for Markdown<'_> {
    fn view(&self, asked: View) -> View {
        self.layout.view(asked)
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.rows = Rows::new(heading.whole.clone());
        let is_first = std::mem::take(&mut self.is_first);
        writeln!(self.out, "{}### {}\n", if is_first { "" } else { "\n" }, heading.title)?;
        if let Some(assumed) = heading.assumed.as_ref().filter(|_| is_first) {
            writeln!(self.out, "Assumed: {}\n", escaped(assumed, self.appearance))?;
        }
        if self.layout == Orientation::Columns {
            return Ok(());
        }
        let titles: Vec<_> = rows::columns(heading.stage)
            .iter()
            .filter(|column| heading.has_types || column.title != rows::TYPES)
            .map(|column| column.title)
            .collect();
        writeln!(
            self.out,
            "| line | {} |\n|--:|{}",
            titles.join(" | "),
            "---|".repeat(titles.len())
        )
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        if self.layout == Orientation::Columns {
            let is_last = step.ends_item() || self.steps.len() + 1 == MOST_COLUMNS;
            self.steps.push(step);
            return (if is_last { self.end() } else { Ok(()) }).map(ControlFlow::Continue);
        }
        let mut line = self.rows.new_line(&step, self.source).map(|(number, _)| number.to_string());
        let columns = rows::columns(step.stage());
        let frames = self.rows.frames(&step);
        for row in self.rows.of(&step) {
            let mut cells: Vec<_> = row
                .iter()
                .zip(&columns)
                .filter(|(_, column)| {
                    !matches!(step, Step::Translation(_)) || column.title != rows::TYPES
                })
                .map(|(cell, column)| escaped(&cell.join(column.separator), self.appearance))
                .collect();
            if let Some(why) = cells.last_mut() {
                frames.iter().for_each(|frame| {
                    why.extend(["<br>", &escaped(&frame.join("  "), self.appearance)])
                });
            }
            writeln!(self.out, "| {} | {} |", line.take().unwrap_or_default(), cells.join(" | "))?;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn end(&mut self) -> io::Result<()> {
        let steps = std::mem::take(&mut self.steps);
        if steps.is_empty() {
            return Ok(());
        }
        for (index, (_, cells)) in
            columns::grid(&steps.iter().collect::<Vec<_>>()).iter().enumerate()
        {
            let cells: Vec<_> = cells
                .iter()
                .map(|cell| {
                    escaped(&cell.split_whitespace().collect::<Vec<_>>().join(" "), self.appearance)
                })
                .collect();
            writeln!(self.out, "| {} |", cells.join(" | "))?;
            if index == 0 {
                writeln!(self.out, "|{}", "---|".repeat(cells.len()))?;
            }
        }
        writeln!(self.out)
    }
}
