//! Steps as Markdown tables, for lecture notes.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::rows::{Cells, Rows};
use super::{Format, Heading, Orientation, columns};
use crate::present::Appearance;
use crate::source::Source;
use crate::step::{Step, View};

/// The largest number of steps in a table with one column per step.
const MOST_COLUMNS: usize = 24;

pub(crate) struct Markdown<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    appearance: Appearance,
    layout: Orientation,
    rows: Rows,
    /// For a table with one column per step, the steps that are not yet written.
    steps: Vec<Cells>,
    /// For a table in rows, whether the titles have been written.
    has_titles: bool,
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
            has_titles: false,
            is_first: true,
        }
    }
}

/// Escapes a text, so that Markdown does not read any of it as markup.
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
        self.has_titles = false;
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        if self.layout == Orientation::Rows {
            self.write_rows(&step)?;
        } else {
            self.steps.push(columns::bands(&step));
            if step.ends_item() || self.steps.len() == MOST_COLUMNS {
                self.end()?;
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn end(&mut self) -> io::Result<()> {
        let steps = std::mem::take(&mut self.steps);
        if steps.is_empty() {
            return Ok(());
        }
        for (index, (_, cells)) in columns::grid(&steps).iter().enumerate() {
            let single_blanks =
                |cell: &String| cell.split_whitespace().collect::<Vec<_>>().join(" ");
            let cells: Vec<_> =
                cells.iter().map(|it| escaped(&single_blanks(it), self.appearance)).collect();
            writeln!(self.out, "| {} |", cells.join(" | "))?;
            if index == 0 {
                writeln!(self.out, "|{}", "---|".repeat(cells.len()))?;
            }
        }
        writeln!(self.out)
    }
}

impl Markdown<'_> {
    fn write_rows(&mut self, step: &Step) -> io::Result<()> {
        let mut line = self.rows.new_line(step, self.source).map(|(number, _)| number.to_string());
        let frames = self.rows.frames(step);
        for Cells { all, .. } in self.rows.of(step) {
            if !std::mem::replace(&mut self.has_titles, true) {
                let titles: Vec<_> = all.iter().map(|(column, _)| column.title).collect();
                writeln!(self.out, "| line | {} |", titles.join(" | "))?;
                writeln!(self.out, "|--:|{}", "---|".repeat(titles.len()))?;
            }
            let texts = all.iter().map(|(column, cell)| cell.join(column.separator));
            let cells: Vec<_> = texts.map(|text| escaped(&text, self.appearance)).collect();
            write!(self.out, "| {} | {}", line.take().unwrap_or_default(), cells.join(" | "))?;
            for frame in &frames {
                write!(self.out, "<br>{}", escaped(&frame.join("  "), self.appearance))?;
            }
            writeln!(self.out, " |")?;
        }
        Ok(())
    }
}
