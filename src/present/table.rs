//! Tables that fit a terminal. Columns line up whatever the widths of their symbols.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{Appearance, SOURCE, STRONG, pad};

const GAP: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub title: &'static str,
    pub style: Style,
    /// How much it harms the reader to break a cell of this column into lines.
    pub weight: usize,
}

pub(crate) struct Row {
    /// A line of its own that goes before the row.
    pub heading: Option<String>,
    pub cells: Vec<String>,
}

/// Writes a header and rows, which are already spelt for `appearance`. A column with nothing in it is
/// left out.
pub(crate) fn write(
    out: &mut dyn Write,
    appearance: Appearance,
    columns: &[Column],
    rows: &[Row],
) -> io::Result<()> {
    let used: Vec<_> =
        (0..columns.len()).filter(|&at| rows.iter().any(|row| !row.cells[at].is_empty())).collect();
    let widths = fit(columns, &used, rows, appearance.width);
    let line = |out: &mut dyn Write, cells: &mut dyn Iterator<Item = (&str, Style)>| {
        let mut text = String::new();
        for ((cell, style), width) in cells.zip(&widths) {
            text += &appearance.paint(style, cell);
            text += &pad("", (width + GAP).saturating_sub(cell.width()).max(1));
        }
        writeln!(out, "{}", text.trim_end())
    };
    line(out, &mut used.iter().map(|&at| (columns[at].title, STRONG)))?;
    let rules: Vec<_> = widths.iter().map(|&width| appearance.rule(width)).collect();
    writeln!(out, "{}", rules.join(&pad("", GAP)))?;
    for row in rows {
        if let Some(heading) = &row.heading {
            writeln!(out, "{}", appearance.paint(SOURCE, heading))?;
        }
        let wrapped: Vec<_> = used
            .iter()
            .zip(&widths)
            .map(|(&at, &width)| Appearance::wrap(&row.cells[at], width))
            .collect();
        for depth in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let parts = wrapped.iter().map(|lines| lines.get(depth).copied().unwrap_or(""));
            line(out, &mut parts.zip(used.iter().map(|&at| columns[at].style)))?;
        }
    }
    Ok(())
}

/// The width of each used column. While the table is too wide, the column that suffers least from
/// it gives up one place.
fn fit(columns: &[Column], used: &[usize], rows: &[Row], total: usize) -> Vec<usize> {
    let cells = |at: usize| rows.iter().map(move |row| row.cells[at].as_str());
    let lengths: Vec<Vec<_>> = used.iter().map(|&at| cells(at).map(str::width).collect()).collect();
    let longest_word =
        |at| cells(at).flat_map(|cell| cell.split(' ')).map(str::width).max().unwrap_or(0);
    let least: Vec<_> =
        used.iter().map(|&at| longest_word(at).max(columns[at].title.width())).collect();
    let widest = |(lengths, &least): (&Vec<usize>, &usize)| {
        lengths.iter().fold(0, |a, &b| b.max(a)).min(total).max(least)
    };
    let mut widths: Vec<_> = lengths.iter().zip(&least).map(widest).collect();
    while widths.iter().map(|width| width + GAP).sum::<usize>() > total + GAP {
        let harm = |&index: &usize| {
            let lines = lengths[index].iter().map(|length| length / widths[index]);
            lines.map(|extra| extra * extra).sum::<usize>() * columns[used[index]].weight
        };
        let Some(index) =
            (0..used.len()).filter(|&index| widths[index] > least[index]).min_by_key(harm)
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
