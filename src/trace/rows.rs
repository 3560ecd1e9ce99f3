//! What a table shows of each stage: its columns, and a step's cells. Text and Markdown share it.

use anstyle::Style;

use crate::observe::{List, Stage, Step};
use crate::present::table::Column;
use crate::present::{FAINT, MADE, STRONG};
use crate::source::{Source, Span, line_around, shorten};

/// So many members at the top of a stack are shown in a table.
pub(super) const DEPTH: usize = 12;

pub(super) fn columns(stage: Stage) -> Vec<Column> {
    let column = |title, style, weight| Column { title, style, weight };
    let (input, why) = (column("input", STRONG, 50), column("why", FAINT, 3));
    let state = |title| column(title, Style::new(), 3);
    let made = |title| column(title, MADE, 1);
    match stage {
        Stage::Pass6 => vec![input, state("operator stack"), state("types"), made("output"), why],
        Stage::Eval => vec![input, state("operand stack"), column("effect", MADE, 6), why],
        Stage::Pass7 => vec![input, state("operands"), column("orders", MADE, 3), why],
        Stage::Machine => {
            vec![
                column("order", STRONG, 50),
                state("R or RF"),
                state("M"),
                state("p"),
                made("effect"),
                column("meaning", FAINT, 2),
            ]
        }
    }
}

/// Makes rows of a stage's steps.
#[derive(Default)]
pub(super) struct Rows {
    line: usize,
    /// What the registers last held.
    registers: [String; 3],
}

impl Rows {
    /// The source line of a step, if it is not that of the step before.
    pub fn new_line(&mut self, step: &Step, source: &Source) -> Option<(usize, String)> {
        const MOST: usize = 200;
        let number = source.location(step.at).line;
        (std::mem::replace(&mut self.line, number) != number).then(|| {
            let line = line_around(source.text(), step.at);
            let start = if step.at - line.start > MOST as u32 { step.at } else { line.start };
            (number, shorten(source.slice(Span { start, ..line }).trim_start(), MOST).into_owned())
        })
    }

    pub fn cells(&mut self, step: &Step) -> Vec<String> {
        let [first, second, made] = &step.lists;
        let mut cells = vec![shorten(&step.symbol, 24).into_owned()];
        match step.stage {
            Stage::Pass6 => cells.extend([
                stack(first).join(" "),
                stack(second).join(" "),
                stack(made).join(" "),
            ]),
            Stage::Eval => cells.extend([operands(step).join("  "), effect(step)]),
            Stage::Pass7 => cells.extend([stack(first).join(" "), stack(made).join("; ")]),
            Stage::Machine => {
                // The accumulator is always shown, and the other registers when they change.
                for (index, (value, last)) in second.iter().zip(&mut self.registers).enumerate() {
                    let before = std::mem::replace(last, value.into());
                    let unchanged = before == value || before.is_empty() && value == "0";
                    cells.push(if index > 0 && unchanged { String::new() } else { value.into() });
                }
                cells.push(effect(step));
            }
        }
        cells.push(step.why.clone());
        cells
    }
}

/// The members of a stack, bottom first, with `…` for those left out.
pub(super) fn stack(list: &List) -> Vec<String> {
    let more = (list.omitted > 0).then_some("…");
    more.into_iter().chain(list.iter()).map(|member| shorten(member, 28).into_owned()).collect()
}

/// Each value of the operand stack, with the expression that it stands for: `3 (a+b)`.
pub(super) fn operands(step: &Step) -> Vec<String> {
    let mut members = stack(&step.lists[0]);
    let first = usize::from(step.lists[0].omitted > 0);
    for (value, meaning) in members[first..].iter_mut().zip(step.lists[1].iter()) {
        if value.trim_start_matches('@') != meaning && !value.starts_with("name(") {
            *value = format!("{value} ({meaning})");
        }
    }
    members
}

/// What a step of a run has stored or printed.
pub(super) fn effect(step: &Step) -> String {
    match (step.stored(), step.printed.trim()) {
        (Some((cell, value)), _) => format!("{} = {value}", shorten(cell, 28)),
        (None, "") if step.printed.is_empty() => String::new(),
        (None, "") => format!("prints {:?}", shorten(&step.printed.replace('\n', "\\n"), 8))
            .replace("\\\\", "\\"),
        (None, printed) => format!("prints {}", shorten(printed, 28)),
    }
}
