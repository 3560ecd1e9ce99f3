//! Converts decimal text to a real as GIER Algol 4 did, with the hardware's rounding at every step.

use crate::arithmetic::{Binary, Machine, Type, Word};

/// After this many factors of ten, every number has overflowed or become zero.
const MOST_FACTORS: u64 = 400;

/// Converts a text such as `-12.5@3` to a real. Returns `None` if the text is malformed, its digits
/// do not fit in a word, or a step overflows.
pub(super) fn to_real(text: &str) -> Option<Word> {
    let machine = Machine::Gier;
    let step = |op, a, b| machine.binary(op, Type::Real, a, b);
    let times = |x, factor: f64, count: u64| {
        let factor = machine.fit_real(factor)?;
        (0..count.min(MOST_FACTORS)).try_fold(x, |x, _| step(Binary::Multiply, x, factor))
    };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (number, exponent) = unsigned.split_once('@').unwrap_or((unsigned, "0"));
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let digits = if number.is_empty() { "1".into() } else { [whole, decimals].concat() };
    if digits.contains(['+', '-']) {
        return None;
    }
    let digits = machine.fit_integer(digits.parse().ok()?)?;
    let exponent: i64 = exponent.parse().ok()?;

    let mut x = machine.float(digits);
    if !decimals.is_empty() {
        x = step(Binary::Divide, x, times(1f64.to_bits(), 10.0, decimals.len() as u64)?)?;
    }
    x = times(x, if exponent < 0 { 0.1 } else { 10.0 }, exponent.unsigned_abs())?;
    if text.starts_with('-') { machine.negate(Type::Real, x) } else { Some(x) }
}
