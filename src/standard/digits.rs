//! The decimal digits of a real, for the procedures that print one.

/// Returns the first `digits` significant digits of abs(x), rounded, and the power of ten of the
/// first digit. For example, 1234.5 with 3 digits gives `("123", 3)`.
pub(super) fn scientific(x: f64, digits: usize) -> (String, i64) {
    let text = format!("{:.*e}", digits.max(1) - 1, x.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

/// Formats abs(x) with `decimals` digits after the point. With `half_up`, the next larger double is
/// formatted instead, so that an exact half rounds up. Callers turn this off when they print enough
/// digits for the change to show.
pub(super) fn decimal(x: f64, decimals: usize, half_up: bool) -> String {
    format!("{:.decimals$}", if half_up { x.abs().next_up() } else { x.abs() })
}
