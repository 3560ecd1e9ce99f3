//! Steps as tables for a terminal: a row a step, or Naur's layout with a column a step.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::rows::{self, Rows};
use super::{Format, Heading, columns};
use crate::present::table::{self, Cell, Column, Row};
use crate::present::{Appearance, FAINT, SOURCE, STRONG};
use crate::source::Source;
use crate::step::{Step, View};

/// Widths are chosen for so many steps at a time.
const PAGE: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Orientation {
    Rows,
    Columns,
}

impl Orientation {
    /// How much a table shows.
    pub(super) fn view(self, asked: View) -> View {
        let usual = if self == Orientation::Rows { rows::DEPTH } else { 4 * rows::DEPTH };
        let depth = if asked.depth == usize::MAX { usual } else { asked.depth };
        View { depth, rows: self == Orientation::Rows, ..asked }
    }
}

pub(crate) struct Text<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    appearance: Appearance,
    layout: Orientation,
    /// The steps that are not yet written, each with its source line if that is new.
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
        let appearance = self.appearance;
        let Some(stage) = steps.first().map(|(step, _)| step.stage()) else { return Ok(()) };
        writeln!(self.out)?;
        let spelt = |cells: Vec<String>| {
            cells.iter().map(|cell| appearance.spell(cell).into_owned()).collect()
        };
        if self.layout == Orientation::Rows {
            let mut rows = Vec::new();
            for (step, mut heading) in steps {
                for cells in self.rows.of(&step) {
                    rows.push(Row {
                        heading: heading.take(),
                        cells: cells.into_iter().map(spelt).collect(),
                        ..Row::default()
                    });
                }
                if let Some(last) = rows.last_mut() {
                    last.remarks = self
                        .rows
                        .frames(&step)
                        .iter()
                        .flat_map(|frame| frame_lines(frame, appearance))
                        .collect();
                }
            }
            return table::write(self.out, appearance, &rows::columns(stage), &rows);
        }
        for heading in steps.iter().filter_map(|(_, heading)| heading.as_ref()) {
            writeln!(self.out, "{}", appearance.paint(SOURCE, heading))?;
        }
        let steps: Vec<_> = steps.iter().map(|(step, _)| step).collect();
        let grid: Vec<_> =
            columns::grid(&steps).into_iter().map(|(style, cells)| (style, spelt(cells))).collect();
        table::write_grid(self.out, appearance, &grid)
    }
}

/// A frame's members on as few lines as they can have, with a bar before each line.
fn frame_lines(members: &Cell, appearance: Appearance) -> Vec<String> {
    let column = Column { title: "", style: FAINT, separator: "  ", weight: 1 };
    let members = members.iter().map(|member| appearance.spell(member).into_owned()).collect();
    let lines = column.lines(&members, appearance.width - 8);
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
        let assumed = heading
            .assumed
            .as_ref()
            .filter(|_| is_first)
            .map(|assumed| format!("Assumed: {assumed}"));
        assumed.iter().try_for_each(|line| {
            writeln!(
                self.out,
                "{}",
                Appearance::wrap(&self.appearance.spell(line), self.appearance.width).join("\n")
            )
        })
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
