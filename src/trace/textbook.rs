//! The table that courses on data structures ask for: a row for each symbol, with the stack and the postfix so
//! far, and no types or reasons.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::ops::ControlFlow;

use unicode_width::UnicodeWidthStr;

use super::layout::{Role, TEXTBOOK};
use super::model::Row;
use super::rows::Cells;
use super::{Format, Heading, markdown};
use crate::present::{Appearance, MADE, STRONG, pad};
use crate::step::{Stage, Step, View};

/// How many rows share one choice of column widths.
const PAGE: usize = 500;
const TITLES: [&str; 3] = ["symbol", "stack", "postfix so far"];

pub(crate) struct Textbook<'a> {
    out: &'a mut dyn Write,
    appearance: Appearance,
    is_markdown: bool,
    /// How many columns the table has: 3, or 2 for an evaluation, which has no postfix.
    columns: usize,
    /// The output of the current item. Old symbols are dropped once there are more than a line can show.
    so_far: VecDeque<String>,
    /// The operator stack of the last row.
    stack: String,
    rows: Vec<[String; 3]>,
    is_first: bool,
}

impl<'a> Textbook<'a> {
    pub fn new(out: &'a mut dyn Write, appearance: Appearance, is_markdown: bool) -> Textbook<'a> {
        let (so_far, stack, rows) = Default::default();
        Textbook {
            out,
            appearance,
            is_markdown,
            columns: TITLES.len(),
            so_far,
            stack,
            rows,
            is_first: true,
        }
    }

    /// Shortens a text to `width` columns by replacing its start with `…`. The cut is made between two
    /// words if possible.
    fn end_of(&self, text: &str, width: usize) -> String {
        if text.width() <= width {
            return text.into();
        }
        let dots = self.appearance.spell("… ");
        let mut room = width.saturating_sub(dots.width());
        let fits = |&(at, c): &(usize, char)| {
            room.checked_sub(text[at..at + c.len_utf8()].width()).map(|left| room = left).is_some()
        };
        let start =
            text.char_indices().rev().take_while(fits).last().map_or(text.len(), |(at, _)| at);
        let end = &text[start..];
        let whole = if text[..start].ends_with(' ') {
            end
        } else {
            end.split_once(' ').map_or(end, |(_, rest)| rest)
        };
        [&dots, whole].concat()
    }

    fn flush(&mut self) -> io::Result<()> {
        let rows = std::mem::take(&mut self.rows);
        if rows.is_empty() {
            return Ok(());
        }
        let widest =
            |at: usize| rows.iter().map(|row| row[at].width()).fold(TITLES[at].len(), usize::max);
        let symbol = widest(0).min((self.appearance.width / 4).max(TITLES[0].len()));
        let left = self.appearance.width - symbol - 2;
        let stack = widest(1).min(if self.columns == 2 { left } else { left / 2 });
        let widths = [symbol, stack, widest(2).min(left.saturating_sub(stack + 2))];
        writeln!(self.out)?;
        self.line(TITLES.map(String::from), widths, [STRONG; 3])?;
        if self.is_markdown {
            writeln!(self.out, "|{}", "---|".repeat(self.columns))?;
        } else {
            let rules = widths.map(|width| self.appearance.rule(width));
            writeln!(self.out, "{}", rules[..self.columns].join("  "))?;
        }
        for [symbol, stack, postfix] in &rows {
            let symbol = Appearance { width: widths[0], ..self.appearance }.clip(symbol);
            let cells = [symbol, self.end_of(stack, widths[1]), self.end_of(postfix, widths[2])];
            self.line(cells, widths, [STRONG, anstyle::Style::new(), MADE])?;
        }
        Ok(())
    }

    fn line(
        &mut self,
        cells: [String; 3],
        widths: [usize; 3],
        styles: [anstyle::Style; 3],
    ) -> io::Result<()> {
        if self.is_markdown {
            let cells = cells.map(|cell| markdown::escaped(&cell, self.appearance));
            return writeln!(self.out, "| {} |", cells[..self.columns].join(" | "));
        }
        let padded = |at: usize| {
            self.appearance.paint(styles[at], &cells[at])
                + &pad("", (widths[at] + 2).saturating_sub(cells[at].width()))
        };
        writeln!(self.out, "{}", (0..self.columns).map(padded).collect::<String>().trim_end())
    }
}

impl Format for Textbook<'_> {
    fn view(&self, asked: View) -> View {
        View { plain: true, depth: asked.depth.min(self.appearance.width), frames: false, ..asked }
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.columns = if heading.stage == Stage::Eval { 2 } else { 3 };
        let gap = if std::mem::take(&mut self.is_first) { "" } else { "\n" };
        match self.is_markdown {
            true => writeln!(self.out, "{gap}### {}", heading.title),
            false => writeln!(self.out, "{gap}{}", self.appearance.paint(STRONG, heading.title)),
        }
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        let cells = Cells::of(Row::whole(&step), TEXTBOOK);
        let Some(stack) = cells.with_role(Role::MainStack).map(|entries| entries.join(" ")) else {
            return Ok(ControlFlow::Break(()));
        };
        self.so_far.extend(cells.with_role(Role::Output).into_iter().flatten().cloned());
        self.so_far.drain(..self.so_far.len().saturating_sub(self.appearance.width));
        let mut postfix = self.so_far.make_contiguous().join(" ");
        match step.error() {
            // The row of an error shows the stack in which it was found.
            Some(_) if self.columns == 2 => self.stack += " (error)",
            Some(_) => postfix += " (error)",
            None => self.stack = stack,
        }
        // An evaluation's table omits the step that prints the result, so its last row shows the result.
        if self.columns == 3 || !step.ends_item() || step.error().is_some() {
            let cells = [step.symbol(), &self.stack, &postfix];
            self.rows.push(cells.map(|cell| self.appearance.spell(cell.trim_start()).into_owned()));
        }
        if step.ends_item() {
            self.so_far.clear();
        }
        if step.ends_item() || self.rows.len() == PAGE {
            self.flush()?;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn end(&mut self) -> io::Result<()> {
        self.flush()
    }
}
