//! What a table shows of each stage: its columns, and a step's cells. Text and Markdown share it.

use std::fmt::Display;
use std::sync::Arc;

use anstyle::Style;

use crate::present::table::{Cell, Column};
use crate::present::{FAINT, MADE, STRONG};
use crate::source::{Pos, Source, Span, line_around, shorten};
use crate::step::{Datum, EvalStep, Frame, Operand, Pass6Row, RunState, Stack, Stage, Step};

/// So many members at the top of a stack are shown in a table.
pub(super) const DEPTH: usize = 12;

/// A member of a cell is cut at so many characters, which no order comes near.
const LONGEST: usize = 44;
/// A real of more characters is rounded to six digits.
const LONGEST_REAL: usize = 9;

pub(super) fn columns(stage: Stage) -> Vec<Column> {
    let column = |title, style, separator, weight| Column { title, style, separator, weight };
    let input = column("input", STRONG, " ", 50);
    let why = column("why", FAINT, " ", 4);
    let state = |title| column(title, Style::new(), " ", 6);
    let depth = state("depth");
    let effect = column("effect", MADE, "; ", 24);
    match stage {
        Stage::Pass6 => vec![
            input,
            Column { weight: 12, ..state("operator stack") },
            state("types"),
            column("output", MADE, " ", 12),
            why,
        ],
        Stage::Eval => {
            vec![depth, input, Column { separator: "  ", ..state("operand stack") }, effect, why]
        }
        Stage::Pass7 => vec![input, state("operands"), column("orders", MADE, "; ", 6), why],
        Stage::Machine => vec![
            depth,
            Column { title: "order", ..input },
            state("R or RF"),
            effect,
            Column { title: "meaning", ..why },
        ],
    }
}

/// Makes rows of a stage's steps.
#[derive(Default)]
pub(super) struct Rows {
    /// The number of the last line, and the name of its file if that is a library's.
    line: (usize, String),
    /// The source with its libraries' files, if it uses any.
    whole: Option<Arc<Source>>,
    /// Pass 6's two stacks in the last row.
    stacks: [Cell; 2],
    /// The depth of calls after the last step.
    depth: Option<usize>,
}

impl Rows {
    pub fn new(whole: Option<Arc<Source>>) -> Rows {
        Rows { whole, ..Rows::default() }
    }

    /// The source line of a step, if it is not that of the step before.
    pub fn new_line(&mut self, step: &Step, source: &Source) -> Option<(usize, String)> {
        const MOST: usize = 200;
        let at = step.at() as Pos;
        let source = self.whole.as_deref().unwrap_or(source);
        let number = source.location(at).line;
        let file = if source.is_library(at) { source.name_at(at) } else { "" };
        let is_new = self.line.0 != number || self.line.1 != file;
        is_new.then(|| {
            self.line = (number, file.into());
            let line = line_around(source.text(), at);
            let start = if at - line.start > MOST as u32 { at } else { line.start };
            let text = shorten(source.slice(Span { start, ..line }).trim_start(), MOST);
            (number, if file.is_empty() { text.into() } else { format!("(in {file}) {text}") })
        })
    }

    /// The rows of a step, each with a cell for each of its stage's columns.
    pub fn of(&mut self, step: &Step) -> Vec<Vec<Cell>> {
        let input = list(&[step.symbol()]);
        let why = words(step.why());
        match step {
            Step::Pass6(step) => {
                let mut input = Some(input);
                let row = |(number, row): (usize, &Pass6Row)| {
                    // The row of an error shows the stacks in which it was found.
                    if step.common.error.is_none() || number + 1 < step.rows.len() {
                        self.stacks = [stack(&row.operators), stack(&row.types)];
                    }
                    let [operators, types] = self.stacks.clone();
                    vec![
                        input.take().unwrap_or_default(),
                        operators,
                        types,
                        list(&row.output),
                        words(&row.why),
                    ]
                };
                step.rows.iter().enumerate().map(row).collect()
            }
            Step::Eval(step) => {
                vec![vec![depth(&step.run), input, operands(step), effect(&step.run), why]]
            }
            Step::Pass7(step) => vec![vec![input, stack(&step.operands), list(&step.orders), why]],
            Step::Machine(step) => {
                let mut effects = effect(&step.run);
                if step.changes_m {
                    effects.push(format!("M = {}", short(&step.m)));
                }
                if step.changes_p {
                    effects.push(format!("p = {}", step.p));
                }
                vec![vec![depth(&step.run), input, vec![short(&step.accumulator)], effects, why]]
            }
        }
    }

    /// The frames, each as a list of members, if the step has made or left one.
    pub fn frames(&mut self, step: &Step) -> Vec<Cell> {
        let Some(run) =
            step.run().filter(|run| self.depth.replace(run.depth).unwrap_or(0) != run.depth)
        else {
            return Vec::new();
        };
        let members = |(number, frame): (usize, &Frame)| {
            let mut head = format!(
                "{number} {}",
                shorten(frame.actual.as_ref().unwrap_or(&frame.routine), LONGEST)
            );
            if let (Some(line), Some(enclosing)) = (frame.line, frame.enclosing) {
                head += &format!(" (from line {line}, inside {enclosing})");
            }
            let variables =
                frame.variables.iter().map(|it| format!("{} = {}", it.name, short(&it.value)));
            let names =
                frame.names.iter().map(|it| format!("{} is {} in {}", it.name, it.text, it.frame));
            std::iter::once(head + ":").chain(variables).chain(names).collect()
        };
        (run.frames.omitted..).zip(&run.frames.members).map(members).collect()
    }
}

fn words(text: &str) -> Cell {
    // A priority stays with its operator.
    let mut words = Cell::new();
    for word in text.split(' ') {
        match words.last_mut() {
            Some(last)
                if word
                    .strip_prefix('(')
                    .is_some_and(|rest| rest.starts_with(char::is_numeric)) =>
            {
                last.extend([" ", word])
            }
            _ => words.push(word.into()),
        }
    }
    words
}

pub(super) fn list(members: &[impl Display]) -> Cell {
    members.iter().map(|member| shorten(&member.to_string(), LONGEST).into_owned()).collect()
}

/// How deep in calls a step is, unless it is in none.
pub(super) fn depth(run: &RunState) -> Cell {
    Vec::from_iter((run.depth > 0).then(|| run.depth.to_string()))
}

/// A value as a table shows it. A long real is cut after six digits, or after its first decimal.
pub(super) fn short(value: &Datum) -> String {
    let whole = value.to_string();
    match value {
        Datum::Real(_) if whole.len() > LONGEST_REAL => {
            let (number, exponent) = whole.split_at(whole.find('e').unwrap_or(whole.len()));
            let significant = number.char_indices().skip_while(|(_, c)| !('1'..='9').contains(c));
            let seventh = significant.filter(|(_, c)| c.is_ascii_digit()).nth(6);
            let cut = seventh.zip(number.find('.')).map(|((at, _), point)| at.max(point + 2));
            match cut.filter(|&cut| cut + 1 < number.len()) {
                Some(cut) => [&number[..cut], "…", exponent].concat(),
                None => whole,
            }
        }
        Datum::Array { elements, length, .. } => {
            let shown: Vec<_> = elements.iter().take(5).map(short).collect();
            format!("[{}{}]", shown.join(", "), if *length > shown.len() { ", …" } else { "" })
        }
        _ => shorten(&whole, LONGEST).into_owned(),
    }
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
        let shown = short(value);
        let is_plain = shown.trim_start_matches('@') == expression
            || matches!(value, Datum::Parameter(_) | Datum::Unknown(_));
        if is_plain {
            shown
        } else {
            format!("{shown} ({})", if expression.chars().count() > 24 { "…" } else { expression })
        }
    };
    with_dots(step.stack.omitted, step.stack.members.iter().map(member).collect())
}

/// What a step of a run has stored or printed.
pub(super) fn effect(run: &RunState) -> Cell {
    let stored =
        run.stored.as_ref().map(|it| format!("{} = {}", shorten(&it.name, 24), short(&it.value)));
    let printed = match run.printed.trim() {
        _ if run.printed.is_empty() => None,
        "" => Some(format!("prints \"{}\"", shorten(&run.printed.replace('\n', "\\n"), 8))),
        printed => Some(format!("prints {}", shorten(printed, 24))),
    };
    stored.into_iter().chain(printed).collect()
}
