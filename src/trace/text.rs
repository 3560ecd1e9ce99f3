//! Steps as tables for a terminal: either in rows, or in Naur's layout with one column per step.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::rows::{Cells, Rows};
use super::{Format, Heading, columns};
use crate::present::table::{self, Column, Row};
use crate::present::{Appearance, Cell, FAINT, SOURCE, STRONG};
use crate::source::Source;
use crate::step::{Step, View};

/// How many steps share one choice of column widths.
const PAGE: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Orientation {
    Rows,
    Columns,
}

impl Orientation {
    /// Adapts the user's view to this orientation, with a default limit on the depth of stacks.
    pub(super) fn view(self, asked: View) -> View {
        let usual = if self == Orientation::Rows { super::DEPTH } else { 4 * super::DEPTH };
        let depth = if asked.depth == usize::MAX { usual } else { asked.depth };
        View { depth, rows: self == Orientation::Rows, ..asked }
    }
}

pub(crate) struct Text<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    appearance: Appearance,
    layout: Orientation,
    /// The steps that are not yet written, each with its source line if it is the first step on that line.
    steps: Vec<(Step, Option<String>)>,
    rows: Rows,
    is_first: bool,
}

impl<'a> Text<'a> {
    pub fn new(
        out: &'a mut dyn Write,
        source: &'a Source,
        appearance: Appearance,
        layout: Orientation,
    ) -> Text<'a> {
        Text {
            out,
            source,
            appearance,
            layout,
            steps: Vec::new(),
            rows: Rows::default(),
            is_first: true,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let steps = std::mem::take(&mut self.steps);
        if steps.is_empty() {
            return Ok(());
        }
        writeln!(self.out)?;
        match self.layout {
            Orientation::Rows => self.write_rows(steps),
            Orientation::Columns => self.write_grid(&steps),
        }
    }

    fn write_rows(&mut self, steps: Vec<(Step, Option<String>)>) -> io::Result<()> {
        let appearance = self.appearance;
        let mut columns = Vec::new();
        let mut rows = Vec::new();
        for (step, mut heading) in steps {
            for Cells { all, .. } in self.rows.of(&step) {
                if columns.is_empty() {
                    columns = all.iter().map(|(column, _)| column.drawn()).collect();
                }
                let cells = all.iter().map(|(_, cell)| spelt(cell, appearance)).collect();
                rows.push(Row { heading: heading.take(), cells, remarks: Vec::new() });
            }
            if let Some(last) = rows.last_mut() {
                let frames = self.rows.frames(&step);
                last.remarks = frames.iter().flat_map(|it| frame_lines(it, appearance)).collect();
            }
        }
        table::write(self.out, appearance, &columns, &rows)
    }

    fn write_grid(&mut self, steps: &[(Step, Option<String>)]) -> io::Result<()> {
        let appearance = self.appearance;
        for heading in steps.iter().filter_map(|(_, heading)| heading.as_ref()) {
            writeln!(self.out, "{}", appearance.paint(SOURCE, heading))?;
        }
        let bands: Vec<_> = steps.iter().map(|(step, _)| columns::bands(step)).collect();
        let mut grid = columns::grid(&bands);
        grid.iter_mut().for_each(|(_, row)| *row = spelt(row, appearance));
        table::write_grid(self.out, appearance, &grid)
    }
}

fn spelt(cell: &Cell, appearance: Appearance) -> Cell {
    cell.iter().map(|entry| appearance.spell(entry).into_owned()).collect()
}

/// Wraps the entries of a frame to the width of the terminal, with a bar before each line.
fn frame_lines(members: &Cell, appearance: Appearance) -> Vec<String> {
    let column = Column { title: "", style: FAINT, separator: "  ", weight: 1 };
    let lines = column.lines(&spelt(members, appearance), appearance.width - 8);
    let bar = |index| appearance.spell(if index == 0 { "  │ " } else { "  │     " });
    lines
        .iter()
        .enumerate()
        .map(|(index, line)| appearance.paint(FAINT, &[&bar(index), line.as_str()].concat()))
        .collect()
}

impl Format for Text<'_> {
    fn view(&self, asked: View) -> View {
        self.layout.view(asked)
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.rows = Rows::new(heading.whole.clone());
        let is_first = std::mem::take(&mut self.is_first);
        writeln!(
            self.out,
            "{}{}",
            if is_first { "" } else { "\n" },
            self.appearance.paint(STRONG, heading.title)
        )?;
        if let Some(assumed) = &heading.assumed
            && is_first
        {
            let line = format!("Assumed: {assumed}");
            let line = self.appearance.spell(&line);
            writeln!(self.out, "{}", Appearance::wrap(&line, self.appearance.width).join("\n"))?;
        }
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        let line = self.rows.new_line(&step, self.source);
        let heading =
            line.map(|(number, text)| self.appearance.clip(&format!("line {number}: {text}")));
        let ends_item = step.ends_item();
        self.steps.push((step, heading));
        if self.steps.len() >= PAGE || ends_item && self.layout == Orientation::Columns {
            self.flush()?;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn end(&mut self) -> io::Result<()> {
        self.flush()
    }
}
