//! Naur's own layout of a trace, with a column for each step. Text and Markdown share it.

use anstyle::Style;

use super::rows;
use crate::present::{Appearance, MADE, STRONG};
use crate::step::{Stage, Step};

/// Naur's table: a column for each step, and a row for each level of each stack.
pub(super) fn grid(steps: &[&Step]) -> Vec<(Style, Vec<String>)> {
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
        [band("effect", MADE, rows::effect(run)), band("depth", Style::new(), rows::depth(run))]
    };
    let output = |symbols: &[String]| {
        let text = rows::list(symbols).join(" ");
        band("output", MADE, Appearance::wrap(&text, 10).into_iter().map(String::from).collect())
    };
    let name = if step.stage() == Stage::Machine { "order" } else { "input" };
    let mut bands = vec![band(name, STRONG, rows::list(&[step.symbol()]))];
    match step {
        Step::Pass6(step) => {
            bands.push(stack("operators", rows::stack(&step.operators)));
            bands.push(stack("priority", rows::priorities(&step.operators)));
            bands.push(output(&step.output));
            bands.push(stack("types", rows::stack(&step.types)));
        }
        Step::Translation(step) => {
            bands.push(stack("operators", rows::stack(&step.operators)));
            bands.push(stack("priority", rows::word_priorities(&step.operators)));
            bands.push(output(&step.output));
        }
        Step::Eval(step) => {
            bands.push(stack("operands", rows::operands(&step.stack)));
            bands.extend(effect(&step.run));
        }
        Step::Pass7(step) => {
            bands.push(stack("operands", rows::places(step)));
            bands.push(band("orders", MADE, rows::list(&step.orders)));
        }
        Step::Machine(step) => {
            for (name, value) in ["R or RF", "M", "p"].into_iter().zip([
                rows::short(&step.accumulator),
                rows::short(&step.m),
                step.p.to_string(),
            ]) {
                bands.push(band(name, Style::new(), vec![value]));
            }
            bands.push(band("cells", Style::new(), rows::cells(step)));
            bands.extend(effect(&step.run));
        }
    }
    let error = step.error().map(|code| format!("[{code}]"));
    bands.push(band("error", STRONG, Vec::from_iter(error)));
    bands
}
