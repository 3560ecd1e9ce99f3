//! How a table words the values of a step, such as `3 (a+b)` for a value and the expression that it
//! stands for. Long texts and long reals are cut, and `…` marks the cut.

use std::fmt::Display;

use crate::present::Cell;
use crate::source::shorten;
use crate::step::{Datum, MachineStep, Operand, Pass7Step, RunState, Stack, Variable};

/// An entry of a cell is cut at this many characters, which is more than any order needs.
const LONGEST: usize = 44;
/// A real with more characters than this is cut after six digits.
const LONGEST_REAL: usize = 9;
/// A table shows at most this many of the machine's cells.
const MOST_CELLS: usize = 6;

pub(super) fn list(members: &[impl Display]) -> Cell {
    members.iter().map(|member| shorten(&member.to_string(), LONGEST).into_owned()).collect()
}

/// The depth of calls. The cell is empty in the main program.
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

/// The entries of a stack, after `…` if some are left out.
pub(super) fn with_dots(omitted: usize, mut members: Vec<String>) -> Vec<String> {
    if omitted > 0 {
        members.insert(0, "…".into());
    }
    members
}

/// Writes a value or a place with the expression that it stands for: `3 (a+b)`.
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

/// The place of each operand of pass 7, with the subexpression that it holds: `w1 (a+b)`. The subexpression
/// is left out if the place already names it, as a variable does.
pub(super) fn places(step: &Pass7Step) -> Cell {
    let member = |(place, holds): (String, &String)| {
        let is_plain = place.trim_start_matches('@') == holds || place.starts_with("name(");
        if is_plain { place } else { standing_for(&place, holds) }
    };
    let members = list(&step.operands.members).into_iter().zip(&step.holds.members).map(member);
    with_dots(step.operands.omitted, members.collect())
}

/// The last `MOST_CELLS` of the machine's cells that are in use.
pub(super) fn in_use(step: &MachineStep) -> Cell {
    let omitted = step.cells.len().saturating_sub(MOST_CELLS);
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

/// The registers M and p, if the step has changed them.
pub(super) fn registers(step: &MachineStep) -> Cell {
    let m = step.changes_m.then(|| format!("M = {}", short(&step.m)));
    let p = step.changes_p.then(|| format!("p = {}", step.p));
    m.into_iter().chain(p).collect()
}

/// Describes a frame: its name, its variables and its name parameters. Every frame but the innermost also
/// shows the values that wait on its operand stack.
#[cfg(feature = "cli")]
pub(super) fn frame(number: usize, frame: &crate::step::Frame, is_innermost: bool) -> Cell {
    let name = shorten(frame.actual.as_ref().unwrap_or(&frame.routine), LONGEST);
    let mut entries = vec![match (frame.line, frame.enclosing) {
        (Some(line), Some(enclosing)) => {
            format!("{number} {name} (from line {line}, inside {enclosing}):")
        }
        _ => format!("{number} {name}:"),
    }];
    for variable in &frame.variables {
        let own = if variable.is_own { "own " } else { "" };
        entries.push(format!("{own}{} = {}", variable.name, short(&variable.value)));
    }
    for name in &frame.names {
        let place = if name.is_constant { String::new() } else { format!(" in {}", name.frame) };
        entries.push(format!("{} is {}{place}", name.name, name.text));
    }
    if let Some(stack) = &frame.stack
        && !is_innermost
        && !stack.members.is_empty()
    {
        entries.push("waiting:".into());
        entries.extend(operands(stack));
    }
    entries
}
