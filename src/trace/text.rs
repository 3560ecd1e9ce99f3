//! Steps as tables for a terminal: a row a step, or Naur's layout with a column a step.

use std::io::{self, Write};
use std::ops::ControlFlow;

use anstyle::Style;

use super::Format;
use super::rows::{self, Rows};
use crate::driver::compile::Compilation;
use crate::present::table::{self, Row};
use crate::present::{Appearance, MADE, SOURCE, STRONG};
use crate::source::{Source, shorten};
use crate::step::{Stage, Step, View};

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
        let Some(stage) = steps.first().map(|(step, _)| step.stage()) else { return Ok(()) };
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
            grid(&steps).into_iter().map(|(style, cells)| (style, spelt(cells))).collect();
        table::write_grid(self.out, appearance, &grid)
    }
}

/// Naur's table: a column for each step, and a row for each level of each stack.
fn grid(steps: &[&Step]) -> Vec<(Style, Vec<String>)> {
    let columns: Vec<_> = steps.iter().map(|step| bands(step)).collect();
    let mut grid = Vec::new();
    for (index, band) in columns[0].iter().enumerate() {
        let cells = || columns.iter().map(|bands| &bands[index].cells);
        for level in 0..cells().map(Vec::len).max().unwrap_or(0) {
            let name = if level == 0 { band.name } else { "" };
            let name =
                if band.is_stack { format!("{name:<9} [{}]", level + 1) } else { name.into() };
            let row = cells().map(|cells| cells.get(level).cloned().unwrap_or_default());
            grid.push((band.style, std::iter::once(name).chain(row).collect()));
        }
    }
    grid
}

/// The rows of Naur's table that show one thing, with one step's cells in them.
struct Band {
    name: &'static str,
    style: Style,
    is_stack: bool,
    cells: Vec<String>,
}

fn bands(step: &Step) -> Vec<Band> {
    let band = |name, style, cells| Band { name, style, is_stack: false, cells };
    let stack = |name, cells| Band { name, style: Style::new(), is_stack: true, cells };
    let effect = |run| {
        band("effect", MADE, Vec::from_iter(Some(rows::effect(run)).filter(|it| !it.is_empty())))
    };
    let name = if step.stage() == Stage::Machine { "order" } else { "input" };
    let mut bands = vec![band(name, STRONG, vec![shorten(step.symbol(), 24).into()])];
    match step {
        Step::Pass6(step) => {
            let output = rows::list(&step.output).join(" ");
            let lines = Appearance::wrap(&output, 10).into_iter().map(String::from).collect();
            bands.push(stack("operators", rows::stack(&step.operators)));
            bands.push(band("output", MADE, lines));
            bands.push(stack("types", rows::stack(&step.types)));
        }
        Step::Eval(step) => {
            bands.extend([stack("operands", rows::operands(step)), effect(&step.run)])
        }
        Step::Pass7(step) => {
            bands.push(stack("operands", rows::stack(&step.operands)));
            bands.push(band("orders", MADE, rows::list(&step.orders)));
        }
        Step::Machine(step) => {
            for (name, value) in ["R or RF", "M", "p"].into_iter().zip(rows::registers(step)) {
                bands.push(band(name, Style::new(), vec![value]));
            }
            bands.push(effect(&step.run));
        }
    }
    bands
}

impl Format for Text<'_> {
    fn view(&self, asked: View) -> View {
        View {
            depth: if self.layout == Orientation::Rows { rows::DEPTH } else { 4 * rows::DEPTH },
            ..asked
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
