//! The judges of the playground's practice. This module is no part of the public interface.

use std::ops::{ControlFlow, Range};

use super::Verdict;
use super::polish::part;
use crate::arithmetic::{Machine, Type, Value, integer, real};
use crate::driver::compile::{Compilation, Keep};
use crate::driver::options::Options;
use crate::driver::trace::TraceOptions;
use crate::notation::OperatorTable;
use crate::scan::read_value;
use crate::source::{Source, backquoted};

/// Judges an answer for the symbols of the Polish string that have the indices `part`.
pub fn judge_symbols(
    source: &Source,
    options: &Options,
    part: Range<usize>,
    answer: &Source,
    needs_types: bool,
) -> Verdict {
    part::judge(&Compilation::new(source, options, Keep::Both), part, answer, needs_types)
}

/// Does what [`judge_symbols`] does, for a table of operators.
pub fn judge_symbols_by_table(
    source: &Source,
    table: &OperatorTable,
    part: Range<usize>,
    answer: &Source,
) -> Verdict {
    let translated =
        table.observe(source, &TraceOptions::new(), &mut |_| ControlFlow::Continue(()));
    part::judge_by_table(&translated, part, answer, table)
}

/// Judges an answer for the value that a stack shows as `shown`. A real may be written as an
/// integer, and may be rounded to at least three significant digits and two decimals.
pub fn judge_value(shown: &str, answer: &str) -> Verdict {
    let answer = answer.trim();
    let read = |text: &str| read_value(text, Machine::Modern);
    let Some(given) = read(answer) else {
        let what = if answer.is_empty() { "an empty answer".into() } else { backquoted(answer) };
        return Verdict::wrong(format!(
            "{what} is no value; write a number such as 3 or -2.5, or `true` or `false`"
        ));
    };
    let Some(expected) = read(shown) else { return Verdict::wrong("the top is no value") };
    let is_near = |it: &String| read(it).and_then(as_real) == as_real(given);
    match (expected.ty, given.ty) {
        _ if expected == given => Verdict::right("that is the value"),
        (Type::Real, _) if roundings(expected).iter().any(is_near) => {
            Verdict::right("that is the value, to the digits given")
        }
        (Type::Integer, Type::Real) if as_real(expected) == as_real(given) => {
            Verdict::wrong("the number is right, but the result is an integer, not a real")
        }
        (Type::Boolean, Type::Integer | Type::Real) => {
            Verdict::wrong("the result is `true` or `false`, not a number")
        }
        (Type::Integer | Type::Real, Type::Boolean) => Verdict::wrong("the result is a number"),
        _ => Verdict::wrong(format!("the operator does not give {}", backquoted(answer))),
    }
}

fn as_real(value: Value) -> Option<f64> {
    match value.ty {
        Type::Integer => Some(integer(value.word) as f64),
        Type::Real => Some(real(value.word)),
        _ => None,
    }
}

/// Returns a real, and each rounding of it that has at least three significant digits and two
/// decimals. Nine significant digits are always enough. A half may be rounded either way.
fn roundings(value: Value) -> Vec<String> {
    let number = real(value.word);
    let whole_digits = format!("{:.0}", number.abs().trunc()).len();
    let fewest = (whole_digits + 2).clamp(3, 9);
    let mut all = vec![number];
    for digits in fewest..=15 {
        for near in [number.next_down(), number.next_up()] {
            all.extend(format!("{near:.*e}", digits - 1).parse::<f64>());
        }
    }
    all.dedup();
    all.iter().map(|it| format!("{it:?}")).collect()
}

/// Returns spellings that [`judge_value`] accepts for `shown`, or `None` if `shown` is no value.
pub(crate) fn value_spellings(shown: &str) -> Option<Vec<String>> {
    let value = read_value(shown, Machine::Modern)?;
    let mut all = vec![shown.to_string()];
    if value.ty == Type::Real {
        for rounded in roundings(value) {
            all.extend(rounded.strip_suffix(".0").map(String::from));
            if rounded.contains('.') && !rounded.contains('e') {
                all.push(format!("{rounded}0"));
            }
            all.push(rounded);
        }
    }
    let with_minus_sign: Vec<_> = all.iter().map(|it| it.replace('-', "−")).collect();
    all.extend(with_minus_sign);
    all.sort();
    all.dedup();
    all.retain(|it| judge_value(shown, it).is_right());
    Some(all)
}
