//! Steps as tables for a terminal: a row a step, or Naur's layout with a column a step.

use std::io::{self, Write};

use anstyle::Style;

use super::Format;
use super::rows::{self, Rows};
use crate::driver::compile::Compilation;
use crate::observe::{Stage, Step, View};
use crate::present::table::{self, Row};
use crate::present::{Appearance, MADE, SOURCE, STRONG};
use crate::source::{Source, shorten};

/// Widths are chosen for so many steps at a time.
const PAGE: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Orientation {
    Rows,
    Columns,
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
        let (steps, appearance) = (std::mem::take(&mut self.steps), self.appearance);
        let Some(stage) = steps.first().map(|(step, _)| step.stage) else { return Ok(()) };
        writeln!(self.out)?;
        let spelt = |cells: Vec<String>| {
            cells.iter().map(|cell| appearance.spell(cell).into_owned()).collect()
        };
        if self.layout == Orientation::Rows {
            let row =
                |(step, heading): (Step, _)| Row { heading, cells: spelt(self.rows.cells(&step)) };
            let rows: Vec<_> = steps.into_iter().map(row).collect();
            return table::write(self.out, appearance, &rows::columns(stage), &rows);
        }
        for heading in steps.iter().filter_map(|(_, heading)| heading.as_ref()) {
            writeln!(self.out, "{}", appearance.paint(SOURCE, heading))?;
        }
        let steps: Vec<_> = steps.iter().map(|(step, _)| step).collect();
        let grid: Vec<_> =
            grid(stage, &steps).into_iter().map(|(style, cells)| (style, spelt(cells))).collect();
        table::write_grid(self.out, appearance, &grid)
    }
}

/// Naur's table: a column for each step, and a row for each level of each stack.
fn grid(stage: Stage, steps: &[&Step]) -> Vec<(Style, Vec<String>)> {
    let mut grid = Vec::new();
    let mut add = |name: &str, style, is_stack: bool, members: &dyn Fn(&Step) -> Vec<String>| {
        let columns: Vec<_> = steps.iter().map(|step| members(step)).collect();
        for level in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let name = if level == 0 { name } else { "" };
            let name = if is_stack { format!("{name:<9} [{}]", level + 1) } else { name.into() };
            let cells =
                columns.iter().map(|members| members.get(level).cloned().unwrap_or_default());
            grid.push((style, std::iter::once(name).chain(cells).collect()));
        }
    };
    let plain = Style::new();
    let effect = |step: &Step| {
        Some(rows::effect(step)).into_iter().filter(|effect| !effect.is_empty()).collect()
    };
    add(if stage == Stage::Machine { "order" } else { "input" }, STRONG, false, &|step| {
        vec![shorten(&step.symbol, 24).into()]
    });
    match stage {
        Stage::Pass6 => {
            add("operators", plain, true, &|step| rows::stack(&step.lists[0]));
            add("output", MADE, false, &|step| {
                Appearance::wrap(&rows::stack(&step.lists[2]).join(" "), 10)
                    .into_iter()
                    .map(String::from)
                    .collect()
            });
            add("types", plain, true, &|step| rows::stack(&step.lists[1]));
        }
        Stage::Eval => {
            add("operands", plain, true, &rows::operands);
            add("effect", MADE, false, &effect);
        }
        Stage::Pass7 => {
            add("operands", plain, true, &|step| rows::stack(&step.lists[0]));
            add("orders", MADE, false, &|step| rows::stack(&step.lists[2]));
        }
        Stage::Machine => {
            for (index, name) in ["R or RF", "M", "p"].into_iter().enumerate() {
                add(name, plain, false, &|step| {
                    step.lists[1].iter().skip(index).take(1).map(String::from).collect()
                });
            }
            add("effect", MADE, false, &effect);
        }
    }
    grid
}

impl Format for Text<'_> {
    fn view(&self, asked: View) -> View {
        if self.layout == Orientation::Rows {
            asked
        } else {
            View { depth: 4 * rows::DEPTH, ..asked }
        }
    }

    fn begin(&mut self, stage: Stage, compiled: &Compilation) -> io::Result<()> {
        self.rows = Rows::default();
        let is_first = std::mem::take(&mut self.is_first);
        writeln!(
            self.out,
            "{}{}",
            if is_first { "" } else { "\n" },
            self.appearance.paint(STRONG, stage.title())
        )?;
        let assumed = compiled
            .tables
            .assumptions()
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

    fn step(&mut self, step: &Step) -> io::Result<bool> {
        let line = self.rows.new_line(step, self.source);
        let heading =
            line.map(|(number, text)| self.appearance.clip(&format!("line {number}: {text}")));
        self.steps.push((step.clone(), heading));
        if self.steps.len() >= PAGE || step.ends_item && self.layout == Orientation::Columns {
            self.flush()?;
        }
        Ok(true)
    }

    fn end(&mut self) -> io::Result<()> {
        self.flush()
    }
}
