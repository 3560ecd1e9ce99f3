//! Tables that fit a terminal. Columns line up whatever the widths of their symbols.

use std::collections::VecDeque;
use std::io::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{Appearance, SOURCE, STRONG, pad};

const GAP: usize = 2;

/// The last column is prose, and is never narrower than this.
const LEAST_LAST: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub title: &'static str,
    pub style: Style,
    /// What stands between the members of a cell.
    pub separator: &'static str,
    /// How much it harms the reader to break a cell of this column into lines.
    pub weight: usize,
}

/// The members of a cell. A line may end between two, but never inside one.
pub(crate) type Cell = Vec<String>;

#[derive(Default)]
pub(crate) struct Row {
    /// A line of its own that goes before the row, and those that go after it.
    pub heading: Option<String>,
    pub remarks: Vec<String>,
    pub cells: Vec<Cell>,
}

impl Column {
    /// The lines of a cell that is `width` wide. A wider member has a line to itself.
    pub fn lines(&self, cell: &Cell, width: usize, appearance: Appearance) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for member in cell {
            let member = appearance.clip(member);
            match lines.last_mut() {
                Some(line) if line.width() + self.separator.len() + member.width() <= width => {
                    line.extend([self.separator, &member])
                }
                _ => lines.push(member),
            }
        }
        lines
    }
}

/// Writes a header and rows, which are already spelt for `appearance`. A column with nothing in it is
/// left out, and those that have no room go on lines of their own, under the others.
pub(crate) fn write(
    out: &mut dyn Write,
    appearance: Appearance,
    columns: &[Column],
    rows: &[Row],
) -> io::Result<()> {
    let mut used: Vec<_> =
        (0..columns.len()).filter(|&at| rows.iter().any(|row| !row.cells[at].is_empty())).collect();
    let needed = |used: &[usize]| -> usize {
        used.iter().map(|&at| least_width(columns, at, rows) + GAP).sum()
    };
    let beside = (1..=used.len())
        .rfind(|&count| count == 1 || needed(&used[..count]) <= appearance.width + GAP);
    let below = used.split_off(beside.unwrap_or(0));
    let widths = fit(columns, &used, rows, appearance.width);
    let write_cells = |out: &mut dyn Write, cells: Vec<(Vec<String>, Style)>| {
        side_by_side(cells, &widths, appearance).iter().try_for_each(|line| writeln!(out, "{line}"))
    };
    write_cells(out, used.iter().map(|&at| (vec![columns[at].title.into()], STRONG)).collect())?;
    let indented = Appearance { width: appearance.width - 2 * GAP, ..appearance };
    let rules: Vec<_> = widths.iter().map(|&width| appearance.rule(width)).collect();
    writeln!(out, "{}", rules.join(&pad("", GAP)))?;
    for row in rows {
        if let Some(heading) = &row.heading {
            writeln!(out, "{}", appearance.paint(SOURCE, heading))?;
        }
        let wrapped = |(&at, &width): (&usize, &usize)| {
            (columns[at].lines(&row.cells[at], width, appearance), columns[at].style)
        };
        write_cells(out, used.iter().zip(&widths).map(wrapped).collect())?;
        for &at in &below {
            for text in columns[at].lines(&row.cells[at], indented.width, indented) {
                writeln!(
                    out,
                    "{}{}",
                    pad("", 2 * GAP),
                    appearance.paint(columns[at].style, &text)
                )?;
            }
        }
        row.remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
    }
    Ok(())
}

/// Joins the lines of a row's cells. One that is wider than its column runs on into the next, whose
/// own line then waits for the line below.
fn side_by_side(
    cells: Vec<(Vec<String>, Style)>,
    widths: &[usize],
    appearance: Appearance,
) -> Vec<String> {
    let mut cells: Vec<_> =
        cells.into_iter().map(|(lines, style)| (VecDeque::from(lines), style)).collect();
    let mut joined = Vec::new();
    while cells.iter().any(|(lines, _)| !lines.is_empty()) {
        let mut text = String::new();
        let mut end = 0;
        let mut column = 0;
        for ((lines, style), width) in cells.iter_mut().zip(widths) {
            let start = |line: &String| column.min(appearance.width.saturating_sub(line.width()));
            if let Some(line) = lines.pop_front_if(|line| end == 0 || end + GAP <= start(line)) {
                text += &pad("", start(&line) - end);
                text += &appearance.paint(*style, &line);
                end = start(&line) + line.width();
            }
            column += width + GAP;
        }
        joined.push(text.trim_end().into());
    }
    joined
}

/// The width of a column's title, or of all its members but the widest tenth.
fn least_width(columns: &[Column], at: usize, rows: &[Row]) -> usize {
    let mut members: Vec<_> =
        rows.iter().flat_map(|row| &row.cells[at]).map(|member| member.width()).collect();
    members.sort_unstable();
    let floor = if at + 1 == columns.len() { LEAST_LAST } else { columns[at].title.width() };
    members.iter().nth_back(rows.len() / 10).map_or(floor, |&width| width.max(floor))
}

/// The width of each used column. While the table is too wide, the column that suffers least from
/// it gives up one place, and at last the widest one.
fn fit(columns: &[Column], used: &[usize], rows: &[Row], total: usize) -> Vec<usize> {
    let length = |at: usize, row: &Row| {
        row.cells[at]
            .iter()
            .map(|member| member.width() + columns[at].separator.len())
            .sum::<usize>()
            .saturating_sub(columns[at].separator.len())
    };
    let lengths: Vec<Vec<_>> =
        used.iter().map(|&at| rows.iter().map(|row| length(at, row)).collect()).collect();
    let least: Vec<_> = used.iter().map(|&at| least_width(columns, at, rows)).collect();
    let widest = |(lengths, &least): (&Vec<usize>, &usize)| {
        lengths.iter().fold(least, |a, &b| b.max(a)).min(total)
    };
    let mut widths: Vec<_> = lengths.iter().zip(&least).map(widest).collect();
    while widths.iter().map(|width| width + GAP).sum::<usize>() > total + GAP {
        let harm = |&index: &usize| {
            let lines = lengths[index].iter().map(|length| length / widths[index]);
            lines.map(|extra| extra * extra).sum::<usize>() * columns[used[index]].weight
        };
        let gentlest =
            (0..used.len()).filter(|&index| widths[index] > least[index]).min_by_key(harm);
        let can_allocate = |&index: &usize| widths[index] > columns[used[index]].title.width();
        let Some(index) = gentlest
            .or_else(|| (0..used.len()).filter(can_allocate).max_by_key(|&index| widths[index]))
        else {
            break;
        };
        widths[index] -= 1;
    }
    widths
}

/// Writes a grid whose first column holds the names of the rows. The other columns go on in further
/// blocks where they would pass the edge.
pub(crate) fn write_grid(
    out: &mut dyn Write,
    appearance: Appearance,
    rows: &[(Style, Vec<String>)],
) -> io::Result<()> {
    let count = rows.first().map_or(0, |(_, cells)| cells.len());
    let widths: Vec<_> = (0..count)
        .map(|at| rows.iter().map(|(_, cells)| cells[at].width()).max().unwrap_or(0) + GAP)
        .collect();
    let mut first = 1;
    while first < count {
        let mut used = widths[0];
        let fits = |width: &&usize| {
            used += **width;
            used <= appearance.width + GAP
        };
        let end = first + widths[first..].iter().take_while(fits).count().max(1);
        if first > 1 {
            writeln!(out)?;
        }
        for (index, (style, cells)) in rows.iter().enumerate() {
            let text: String = (first..end).map(|at| pad(&cells[at], widths[at])).collect();
            let name = appearance.paint(STRONG, &pad(&cells[0], widths[0]));
            if !text.trim_end().is_empty() {
                writeln!(out, "{name}{}", appearance.paint(*style, text.trim_end()))?;
            } else if cells[0].starts_with(char::is_alphabetic) {
                writeln!(out, "{}", appearance.paint(STRONG, &cells[0]))?;
            }
            if index == 0 {
                writeln!(
                    out,
                    "{}",
                    appearance.rule(widths[0] + widths[first..end].iter().sum::<usize>() - GAP)
                )?;
            }
        }
        first = end;
    }
    Ok(())
}
