//! How GIER Algol 4 made a real of the digits that it had read. Each step is one of the hardware's.

use crate::arithmetic::{Binary, Machine, Type, Word};

/// Beyond so many factors of ten, every number has overflowed or has become zero.
const MOST_FACTORS: u64 = 400;

/// The real for a text such as `-12.5@3`. It is nothing if the digits do not fit in a word, or a step overflows.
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
    let digits =
        machine.fit_integer(digits.parse().ok().filter(|_| !digits.contains(['+', '-']))?)?;
    let exponent: i64 = exponent.parse().ok()?;

    let mut x = machine.float(digits);
    if !decimals.is_empty() {
        x = step(Binary::Divide, x, times(1f64.to_bits(), 10.0, decimals.len() as u64)?)?;
    }
    x = times(x, if exponent < 0 { 0.1 } else { 10.0 }, exponent.unsigned_abs())?;
    if text.starts_with('-') { machine.negate(Type::Real, x) } else { Some(x) }
}
