//! What a table shows of each stage: its columns, and a step's cells. Text and Markdown share it.

use std::fmt::Display;

use anstyle::Style;

use crate::present::table::Column;
use crate::present::{FAINT, MADE, STRONG};
use crate::source::{Pos, Source, Span, line_around, shorten};
use crate::step::{Datum, EvalStep, MachineStep, Operand, RunState, Stack, Stage, Step};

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
        let at = step.at() as Pos;
        let number = source.location(at).line;
        (std::mem::replace(&mut self.line, number) != number).then(|| {
            let line = line_around(source.text(), at);
            let start = if at - line.start > MOST as u32 { at } else { line.start };
            (number, shorten(source.slice(Span { start, ..line }).trim_start(), MOST).into_owned())
        })
    }

    pub fn cells(&mut self, step: &Step) -> Vec<String> {
        let mut cells = vec![shorten(step.symbol(), 24).into_owned()];
        match step {
            Step::Pass6(step) => cells.extend([
                stack(&step.operators).join(" "),
                stack(&step.types).join(" "),
                list(&step.output).join(" "),
            ]),
            Step::Eval(step) => cells.extend([operands(step).join("  "), effect(&step.run)]),
            Step::Pass7(step) => {
                cells.extend([stack(&step.operands).join(" "), list(&step.orders).join("; ")])
            }
            Step::Machine(step) => {
                // The accumulator is always shown, and the other registers when they change.
                for (index, (value, last)) in
                    registers(step).into_iter().zip(&mut self.registers).enumerate()
                {
                    let before = std::mem::replace(last, value.clone());
                    let unchanged = before == value || before.is_empty() && value == "0";
                    cells.push(if index > 0 && unchanged { String::new() } else { value });
                }
                cells.push(effect(&step.run));
            }
        }
        cells.push(step.why().into());
        cells
    }
}

pub(super) fn list(members: &[impl Display]) -> Vec<String> {
    members.iter().map(|member| shorten(&member.to_string(), 28).into_owned()).collect()
}

/// The members of a stack, bottom first, with `…` for those left out.
pub(super) fn stack(stack: &Stack<impl Display>) -> Vec<String> {
    with_dots(stack.omitted, list(&stack.members))
}

pub(super) fn with_dots(omitted: usize, mut members: Vec<String>) -> Vec<String> {
    if omitted > 0 {
        members.insert(0, "…".into());
    }
    members
}

/// Each value of the operand stack, with the expression that it stands for: `3 (a+b)`.
pub(super) fn operands(step: &EvalStep) -> Vec<String> {
    let member = |Operand { value, expression }: &Operand| {
        let shown = shorten(&value.to_string(), 28).into_owned();
        let is_plain =
            shown.trim_start_matches('@') == expression || matches!(value, Datum::Parameter(_));
        if is_plain { shown } else { format!("{shown} ({expression})") }
    };
    with_dots(step.stack.omitted, step.stack.members.iter().map(member).collect())
}

/// The accumulator, M and p.
pub(super) fn registers(step: &MachineStep) -> [String; 3] {
    [step.accumulator.to_string(), step.m.to_string(), step.p.to_string()]
}

/// What a step of a run has stored or printed.
pub(super) fn effect(run: &RunState) -> String {
    match (&run.stored, run.printed.trim()) {
        (Some(stored), _) => format!("{} = {}", shorten(&stored.name, 28), stored.value),
        (None, "") if run.printed.is_empty() => String::new(),
        (None, "") => format!("prints {:?}", shorten(&run.printed.replace('\n', "\\n"), 8))
            .replace("\\\\", "\\"),
        (None, printed) => format!("prints {}", shorten(printed, 28)),
    }
}
