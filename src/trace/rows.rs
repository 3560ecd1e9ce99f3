//! Lays out the columns of steps as the cells of a table. The terminal and Markdown share this.

use std::sync::Arc;

use super::cells;
use super::layout::{Column, Content, Layout, Layouts, ROWS, Role};
use super::model::Row;
use crate::present::Cell;
use crate::source::{Pos, Source, Span, line_around, shorten};
use crate::step::{Stage, Step};

/// A line of the source is cut at this many characters.
const LONGEST_LINE: usize = 200;

/// The cells of one row, each with its column.
#[derive(Clone, Default)]
pub(super) struct Cells {
    layout: Layouts,
    pub all: Vec<(Column, Cell)>,
}

impl Layout for Cells {
    fn kind(&self) -> Layouts {
        self.layout
    }

    fn take(&mut self, column: Column, content: impl Content) {
        self.all.push((column, content.cell()));
    }
}

impl Cells {
    pub fn of(row: Row, layout: Layouts) -> Cells {
        let mut cells = Cells { layout, all: Vec::new() };
        row.lay_out(&mut cells);
        cells
    }

    /// Returns the cell of the first column with the given role.
    pub fn with_role(&self, role: Role) -> Option<&Cell> {
        self.all.iter().find(|(column, _)| column.role == role).map(|(_, cell)| cell)
    }

    /// Replaces this row's stacks with those of an earlier row. The row of an error uses this to show the
    /// stacks as they were when the error was found.
    pub fn keep_stacks_of(&mut self, earlier: &Cells) {
        for (index, (column, cell)) in self.all.iter_mut().enumerate() {
            if column.is_stack() {
                *cell = earlier.all.get(index).map(|(_, it)| it.clone()).unwrap_or_default();
            }
        }
    }
}

/// Makes the rows of a stage, and remembers what it needs of the earlier ones.
#[derive(Default)]
pub(super) struct Rows {
    /// The number of the last line, and the name of its file if that is a library's.
    line: (usize, String),
    /// The source with its libraries' files, if it uses any.
    whole: Option<Arc<Source>>,
    /// In pass 6, the last row.
    last: Cells,
    /// The depth of calls after the last step.
    depth: usize,
}

impl Rows {
    pub fn new(whole: Option<Arc<Source>>) -> Rows {
        Rows { whole, ..Rows::default() }
    }

    /// Returns the number and the text of a step's source line, or `None` if the last step had the same line.
    pub fn new_line(&mut self, step: &Step, source: &Source) -> Option<(usize, String)> {
        let at = step.at() as Pos;
        let source = self.whole.as_deref().unwrap_or(source);
        let number = source.location(at).line;
        let file = if source.is_library(at) { source.name_at(at) } else { "" };
        if self.line.0 == number && self.line.1 == file {
            return None;
        }
        self.line = (number, file.into());
        let line = line_around(source.text(), at);
        let start = if at - line.start > LONGEST_LINE as u32 { at } else { line.start };
        let text = shorten(source.slice(Span { start, ..line }).trim_start(), LONGEST_LINE);
        Some((number, if file.is_empty() { text.into() } else { format!("(in {file}) {text}") }))
    }

    /// Returns a row for each part of a step. Only the first row has the input symbol.
    pub fn of(&mut self, step: &Step) -> Vec<Cells> {
        let mut rows = Vec::new();
        for row in Row::parts(step) {
            let mut cells = Cells::of(row, ROWS);
            for (column, cell) in &mut cells.all {
                if column.role == Role::Input && row.number() > 0 {
                    cell.clear();
                }
            }
            if step.stage() == Stage::Pass6 {
                if row.error().is_some() {
                    cells.keep_stacks_of(&self.last);
                }
                self.last = cells.clone();
            }
            rows.push(cells);
        }
        rows
    }

    /// Returns the frames of a run if the step has changed the depth of calls, and otherwise an empty list.
    pub fn frames(&mut self, step: &Step) -> Vec<Cell> {
        let Some(run) = step.run() else { return Vec::new() };
        if std::mem::replace(&mut self.depth, run.depth) == run.depth {
            return Vec::new();
        }
        let numbered = (run.frames.omitted..).zip(&run.frames.members);
        numbered.map(|(number, frame)| cells::frame(number, frame, number == run.depth)).collect()
    }
}
