//! Tables that fit a terminal. Columns line up whatever the widths of their symbols.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Appearance, Cell, SOURCE, STRONG, pad};

const GAP: usize = 2;

/// The last column is prose, and is never narrower than this.
const LEAST_LAST: usize = 16;

/// A column is made wide enough for its longest member, up to this width. A longer member is broken
/// into lines if few rows have one.
const LONGEST_UNBROKEN: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub title: &'static str,
    pub style: Style,
    /// What stands between the members of a cell.
    pub separator: &'static str,
    /// How much it harms the reader to break a cell of this column into lines.
    pub weight: usize,
}

#[derive(Default)]
pub(crate) struct Row {
    /// A line that goes before the row.
    pub heading: Option<String>,
    /// Lines that go after the row.
    pub remarks: Vec<String>,
    pub cells: Vec<Cell>,
}

impl Column {
    /// Lays out a cell in lines of at most `width` columns. A member that is wider than that is
    /// broken.
    pub fn lines(&self, cell: &Cell, width: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for member in cell {
            match lines.last_mut() {
                Some(line) if line.width() + self.separator.len() + member.width() <= width => {
                    line.extend([self.separator, member])
                }
                _ => lines.extend(broken(member, width)),
            }
        }
        lines
    }
}

/// Breaks text into lines of at most `width` columns, at blanks where possible.
fn broken(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for part in Appearance::wrap(text, width) {
        let mut line = String::new();
        for c in part.chars() {
            if !line.is_empty() && line.width() + c.width().unwrap_or(0) > width {
                lines.push(std::mem::take(&mut line));
            }
            line.push(c);
        }
        lines.push(line);
    }
    lines
}

/// Writes a header and rows, which are already spelt for `appearance`. Empty columns are left out.
/// If the last columns do not fit beside the others, their cells go on indented lines under each
/// row.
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
    let rules: Vec<_> = widths.iter().map(|&width| appearance.rule(width)).collect();
    writeln!(out, "{}", rules.join(&pad("", GAP)))?;
    for row in rows {
        if let Some(heading) = &row.heading {
            writeln!(out, "{}", appearance.paint(SOURCE, heading))?;
        }
        let wrapped = |(&at, &width): (&usize, &usize)| {
            (columns[at].lines(&row.cells[at], width), columns[at].style)
        };
        write_cells(out, used.iter().zip(&widths).map(wrapped).collect())?;
        for &at in &below {
            for text in columns[at].lines(&row.cells[at], appearance.width - 2 * GAP) {
                let text = appearance.paint(columns[at].style, &text);
                writeln!(out, "{}{text}", pad("", 2 * GAP))?;
            }
        }
        row.remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
    }
    Ok(())
}

/// Joins the lines of a row's cells.
fn side_by_side(
    cells: Vec<(Vec<String>, Style)>,
    widths: &[usize],
    appearance: Appearance,
) -> Vec<String> {
    let height = cells.iter().map(|(lines, _)| lines.len()).max().unwrap_or(0);
    let joined = |level: usize| {
        let mut text = String::new();
        for ((lines, style), width) in cells.iter().zip(widths) {
            let line = lines.get(level).map_or("", String::as_str);
            text += &appearance.paint(*style, line);
            text += &pad("", (width + GAP).saturating_sub(line.width()));
        }
        text.trim_end().into()
    };
    (0..height).map(joined).collect()
}

/// The width that a column needs for its title, and for all its members but the rare long ones.
fn least_width(columns: &[Column], at: usize, rows: &[Row]) -> usize {
    let mut widths: Vec<_> =
        rows.iter().flat_map(|row| &row.cells[at]).map(|member| member.width()).collect();
    widths.sort_unstable();
    let usual = widths.iter().nth_back(rows.len() / 10).copied().unwrap_or(0);
    let rare = widths.last().map_or(0, |&widest| widest.min(LONGEST_UNBROKEN));
    let floor = if at + 1 == columns.len() { LEAST_LAST } else { columns[at].title.width() };
    floor.max(usual.max(rare))
}

/// Returns the width of each used column. While the table is too wide, the column that is harmed
/// least is narrowed by one. When every column is at its least width, the widest one is narrowed.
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
        let can_spare = |&index: &usize| widths[index] > columns[used[index]].title.width();
        let Some(index) = gentlest
            .or_else(|| (0..used.len()).filter(can_spare).max_by_key(|&index| widths[index]))
        else {
            break;
        };
        widths[index] -= 1;
    }
    widths
}

/// Writes a grid whose first column holds the names of the rows. Columns that do not fit the width
/// continue in further blocks below, each with the names again.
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
                let length = widths[0] + widths[first..end].iter().sum::<usize>() - GAP;
                writeln!(out, "{}", appearance.rule(length))?;
            }
        }
        first = end;
    }
    Ok(())
}
