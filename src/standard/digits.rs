//! The decimal digits of a real, for the procedures that print one.

/// So many significant digits of a magnitude, and the power of ten of the first.
pub(super) fn scientific(x: f64, digits: usize) -> (String, i64) {
    let text = format!("{:.*e}", digits.max(1) - 1, x.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

/// A magnitude with so many decimals. With `half_up`, the nearest real above it is taken, so that a
/// half is rounded up. That would show if the digits were many.
pub(super) fn decimal(x: f64, decimals: usize, half_up: bool) -> String {
    format!("{:.decimals$}", if half_up { x.abs().next_up() } else { x.abs() })
}
