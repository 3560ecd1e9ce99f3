//! `--tolerance`: compares two outputs word by word, and lets their numbers differ a little.

use crate::source::{EXPONENTS, MINUS_SIGNS, backquoted};

/// Decimal fractions are rounded when they are read, so that 1.1 - 1 is slightly above 0.1. The
/// tolerance is widened by this factor to make up for that.
const ROUNDING: f64 = 1.0 + 1e-9;

/// Describes the first word of `found` that does not match `expected`. Returns `None` if all match.
pub(super) fn mismatch(expected: &str, found: &str, tolerance: f64) -> Option<String> {
    let mut expected = expected.split_whitespace();
    let mut found = found.split_whitespace();
    let mut position = 0;
    loop {
        position += 1;
        let fault = match (expected.next(), found.next()) {
            (None, None) => return None,
            (Some(wanted), Some(word)) if matches(wanted, word, tolerance) => continue,
            (Some(wanted), Some(word)) => {
                format!("is {}, not {}", backquoted(word), backquoted(wanted))
            }
            (Some(wanted), None) => format!("is missing, and should be {}", backquoted(wanted)),
            (None, Some(word)) => format!("is {}, where the output should end", backquoted(word)),
        };
        return Some(format!("word {position} {fault}"));
    }
}

fn matches(wanted: &str, word: &str, tolerance: f64) -> bool {
    if wanted == word {
        return true;
    }
    let (Some(expected), Some(found)) = (number(wanted), number(word)) else { return false };
    // Integers are subtracted exactly, since a large one has more digits than a real holds.
    let distance = match (wanted.parse::<i128>(), word.parse::<i128>()) {
        (Ok(expected), Ok(found)) => expected.abs_diff(found) as f64,
        _ => (expected - found).abs(),
    };
    distance <= tolerance * expected.abs().max(1.0) * ROUNDING
}

/// Reads a finite number, whose exponent may be marked as in C, in Algol, or with the GIER's `'`.
fn number(word: &str) -> Option<f64> {
    let signed = word.replace(|c| MINUS_SIGNS.contains(c), "-");
    let marks = EXPONENTS.iter().chain(&["'"]);
    let plain = marks.fold(signed, |text, mark| text.replace(mark, "e"));
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}
