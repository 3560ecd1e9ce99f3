//! What a table shows of each stage: its columns, and a step's cells. Text and Markdown share it.

use std::fmt::Display;
use std::sync::Arc;

use anstyle::Style;

use crate::present::table::{Cell, Column};
use crate::present::{FAINT, MADE, STRONG};
use crate::source::{Pos, Source, Span, line_around, shorten};
use crate::step::{
    Datum, Frame, MachineStep, Operand, Pass6Row, Pass7Row, Pass7Step, RunState, Stack, Stage,
    Step, TranslationRow, Variable, WaitingOperator, WaitingWord,
};

/// So many members at the top of a stack are shown in a table.
pub(super) const DEPTH: usize = 12;

/// A member of a cell is cut at so many characters, which no order comes near.
const LONGEST: usize = 44;
/// A real of more characters is rounded to six digits.
const LONGEST_REAL: usize = 9;

/// The column of pass 6 that a translation with a table lacks.
pub(super) const TYPES: &str = "types";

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
            state("priority"),
            state(TYPES),
            column("output", MADE, " ", 12),
            why,
        ],
        Stage::Eval => {
            vec![depth, input, Column { separator: "  ", ..state("operand stack") }, effect, why]
        }
        Stage::Pass7 => vec![
            input,
            Column { separator: "  ", ..state("operands") },
            column("order", MADE, "; ", 50),
            why,
        ],
        Stage::Machine => vec![
            depth,
            Column { title: "order", ..input },
            state("R or RF"),
            Column { separator: "  ", ..state("cells") },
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
    /// Pass 6's operators, their priorities and the types, in the last row.
    stacks: [Cell; 3],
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
                        self.stacks =
                            [stack(&row.operators), priorities(&row.operators), stack(&row.types)];
                    }
                    let [operators, priorities, types] = self.stacks.clone();
                    vec![
                        input.take().unwrap_or_default(),
                        operators,
                        priorities,
                        types,
                        list(&row.output),
                        words(&row.why),
                    ]
                };
                step.rows.iter().enumerate().map(row).collect()
            }
            Step::Eval(step) => {
                vec![vec![depth(&step.run), input, operands(&step.stack), effect(&step.run), why]]
            }
            Step::Translation(step) => {
                let mut input = Some(input);
                let row = |row: &TranslationRow| {
                    let output = list(row.output.as_slice());
                    let (operators, priorities) =
                        (stack(&row.operators), word_priorities(&row.operators));
                    vec![
                        input.take().unwrap_or_default(),
                        operators,
                        priorities,
                        Cell::new(),
                        output,
                        words(&row.why),
                    ]
                };
                step.rows.iter().map(row).collect()
            }
            Step::Pass7(step) => {
                let mut input = Some(input);
                let row = |(number, row): (usize, &Pass7Row)| {
                    // The stack is that after the whole step.
                    let operands =
                        if number + 1 == step.rows.len() { places(step) } else { Cell::new() };
                    vec![
                        input.take().unwrap_or_default(),
                        operands,
                        list(row.order.as_slice()),
                        words(&row.why),
                    ]
                };
                step.rows.iter().enumerate().map(row).collect()
            }
            Step::Machine(step) => {
                let mut effects = effect(&step.run);
                if step.changes_m {
                    effects.push(format!("M = {}", short(&step.m)));
                }
                if step.changes_p {
                    effects.push(format!("p = {}", step.p));
                }
                vec![vec![
                    depth(&step.run),
                    input,
                    vec![short(&step.accumulator)],
                    cells(step),
                    effects,
                    why,
                ]]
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
            let variables = frame.variables.iter().map(|it| {
                let own = if frame.own.contains(&it.name) { "own " } else { "" };
                format!("{own}{} = {}", it.name, short(&it.value))
            });
            let names = frame.names.iter().map(|it| match it.is_constant {
                true => format!("{} is {}", it.name, it.text),
                false => format!("{} is {} in {}", it.name, it.text, it.frame),
            });
            let waits = frame
                .stack
                .as_ref()
                .filter(|stack| number < run.depth && !stack.members.is_empty());
            let waits = waits
                .into_iter()
                .flat_map(|stack| ["waiting:".into()].into_iter().chain(operands(stack)));
            std::iter::once(head + ":").chain(variables).chain(names).chain(waits).collect()
        };
        (run.frames.omitted..).zip(&run.frames.members).map(members).collect()
    }
}

fn words(text: &str) -> Cell {
    text.split(' ').map(String::from).collect()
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

pub(super) fn priorities(stack: &Stack<WaitingOperator>) -> Cell {
    with_dots(stack.omitted, stack.members.iter().map(|it| it.priority.to_string()).collect())
}

/// An operator with no priority gets a dash.
pub(super) fn word_priorities(stack: &Stack<WaitingWord>) -> Cell {
    let priority = |it: &WaitingWord| it.priority.map_or("-".into(), |number| number.to_string());
    with_dots(stack.omitted, stack.members.iter().map(priority).collect())
}

/// `3 (a+b)`, for a value or a place and the expression that it stands for.
fn standing_for(shown: &str, expression: &str) -> String {
    format!("{shown} ({})", if expression.chars().count() > 24 { "…" } else { expression })
}

/// Each value of an operand stack, with the expression that it stands for.
pub(super) fn operands(stack: &Stack<Operand>) -> Cell {
    let member = |Operand { value, expression }: &Operand| {
        let shown = short(value);
        let is_plain = shown.trim_start_matches('@') == expression
            || matches!(value, Datum::Parameter(_) | Datum::Unknown(_));
        if is_plain { shown } else { standing_for(&shown, expression) }
    };
    with_dots(stack.omitted, stack.members.iter().map(member).collect())
}

/// Where each operand of pass 7 is, with what is there unless the place says it: `w1 (a+b)`.
pub(super) fn places(step: &Pass7Step) -> Cell {
    let member = |(place, holds): (String, &String)| {
        let is_plain = place.trim_start_matches('@') == holds || place.starts_with("name(");
        if is_plain { place } else { standing_for(&place, holds) }
    };
    let members = list(&step.operands.members).into_iter().zip(&step.holds.members).map(member);
    with_dots(step.operands.omitted, members.collect())
}

/// The cells that are in use, the newest few of them.
pub(super) fn cells(step: &MachineStep) -> Cell {
    let omitted = step.cells.len().saturating_sub(DEPTH / 2);
    let member = |cell: &Variable| format!("{} = {}", cell.name, short(&cell.value));
    with_dots(omitted, step.cells[omitted..].iter().map(member).collect())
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
