//! Steps as Markdown tables, for lecture notes.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::Format;
use super::rows::{self, Rows};
use crate::driver::compile::Compilation;
use crate::present::Appearance;
use crate::source::Source;
use crate::step::{Stage, Step, View};

pub(crate) struct Markdown<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    appearance: Appearance,
    rows: Rows,
    is_first: bool,
}

impl<'a> Markdown<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source, appearance: Appearance) -> Markdown<'a> {
        Markdown { out, source, appearance, rows: Rows::default(), is_first: true }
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
        View { depth: rows::DEPTH, ..asked }
    }

    fn begin(&mut self, stage: Stage, compiled: &Compilation) -> io::Result<()> {
        self.rows = Rows::default();
        let is_first = std::mem::take(&mut self.is_first);
        writeln!(self.out, "{}### {}\n", if is_first { "" } else { "\n" }, stage.title())?;
        if let Some(assumed) = compiled.tables.assumptions().filter(|_| is_first) {
            writeln!(self.out, "Assumed: {}\n", self.escaped(&assumed))?;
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
        let line = self
            .rows
            .new_line(&step, self.source)
            .map_or(String::new(), |(number, _)| number.to_string());
        let cells: Vec<_> = self.rows.cells(&step).iter().map(|cell| self.escaped(cell)).collect();
        writeln!(self.out, "| {line} | {} |", cells.join(" | ")).map(ControlFlow::Continue)
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}
