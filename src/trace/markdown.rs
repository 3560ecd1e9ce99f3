//! Steps as Markdown tables, for lecture notes.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::rows::{self, Rows};
use super::{Format, Orientation, columns};
use crate::driver::compile::Compilation;
use crate::present::Appearance;
use crate::source::Source;
use crate::step::{Stage, Step, View};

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

    /// Text that no Markdown reader takes for markup.
    fn escaped(&self, text: &str) -> String {
        let mut out = String::new();
        for c in self.appearance.spell(text).chars() {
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
}

impl Format for Markdown<'_> {
    fn view(&self, asked: View) -> View {
        self.layout.view(asked)
    }

    fn begin(&mut self, stage: Stage, compiled: &Compilation) -> io::Result<()> {
        self.rows = Rows::new(compiled.with_files.clone());
        let is_first = std::mem::take(&mut self.is_first);
        writeln!(self.out, "{}### {}\n", if is_first { "" } else { "\n" }, stage.title())?;
        if let Some(assumed) = compiled.tables.assumptions().filter(|_| is_first) {
            writeln!(self.out, "Assumed: {}\n", self.escaped(&assumed))?;
        }
        if self.layout == Orientation::Columns {
            return Ok(());
        }
        let titles: Vec<_> = rows::columns(stage).iter().map(|column| column.title).collect();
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
                .map(|(cell, column)| self.escaped(&cell.join(column.separator)))
                .collect();
            if let Some(why) = cells.last_mut() {
                frames
                    .iter()
                    .for_each(|frame| why.extend(["<br>", &self.escaped(&frame.join("  "))]));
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
                .map(|cell| self.escaped(&cell.split_whitespace().collect::<Vec<_>>().join(" ")))
                .collect();
            writeln!(self.out, "| {} |", cells.join(" | "))?;
            if index == 0 {
                writeln!(self.out, "|{}", "---|".repeat(cells.len()))?;
            }
        }
        writeln!(self.out)
    }
}
