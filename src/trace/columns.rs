//! Naur's own layout of a trace, with a column for each step. The terminal and Markdown share it.
//!
//! Each column of the model becomes a band of rows here. A stack has a row for each of its levels:
//!
//! ```text
//! input          a     +     b
//! operators [1]        +     +
//! output         a           b
//! ```

use anstyle::Style;

use super::layout::{Column, GRID, Role};
use super::model::Row;
use super::rows::Cells;
use crate::present::Appearance;
use crate::present::Cell;
use crate::step::Step;

/// The output of one step is broken into lines of about this width.
const OUTPUT_WIDTH: usize = 10;

/// The bands of one step, from the top down.
pub(super) fn bands(step: &Step) -> Cells {
    let mut bands = Cells::of(Row::whole(step), GRID);
    bands.all.sort_by_key(|(column, _)| column.is_last_in_grid);
    for (column, cell) in &mut bands.all {
        if column.role == Role::Output {
            let text = cell.join(" ");
            *cell = Appearance::wrap(&text, OUTPUT_WIDTH).into_iter().map(String::from).collect();
        }
    }
    let error = step.error().map(|code| format!("[{code}]"));
    bands.all.push((Column::in_tables("error", Role::Input), Cell::from_iter(error)));
    bands
}

/// Returns the rows of the table, given the bands of each step. Each row begins with its name.
pub(super) fn grid(steps: &[Cells]) -> Vec<(Style, Vec<String>)> {
    let mut grid = Vec::new();
    for (index, (column, _)) in steps[0].all.iter().enumerate() {
        let cells = steps.iter().map(|bands| &bands.all[index].1);
        for level in 0..cells.clone().map(Vec::len).max().unwrap_or(0) {
            let name = if level == 0 { column.title_in_grid } else { "" };
            let name =
                if column.is_stack() { format!("{name:<9} [{}]", level + 1) } else { name.into() };
            let row = cells.clone().map(|cell| cell.get(level).cloned().unwrap_or_default());
            grid.push((column.drawn().style, std::iter::once(name).chain(row).collect()));
        }
    }
    grid
}
