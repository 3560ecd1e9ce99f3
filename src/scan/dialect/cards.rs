//! Card images: lines of 80 columns whose last eight hold a sequence number.

use std::borrow::Cow;

use crate::source::{Code, Diagnostic, Span};

const TEXT_COLUMNS: usize = 72;
const COLUMNS: usize = 80;

/// If columns 73 to 80 of a line look like a card number, returns their text and the number.
fn card_number(line: &str) -> Option<(&str, u32)> {
    let field = &line[line.char_indices().nth(TEXT_COLUMNS)?.0..];
    let digits = &field[field.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let fits = field.len() == COLUMNS - TEXT_COLUMNS
        && field.bytes().all(|b| b.is_ascii_alphanumeric() || b == b' ');
    let number = digits.parse().ok()?;
    (fits && digits.len() >= 2).then_some((field, number))
}

/// Replaces card numbers with blanks, and returns a warning if it did. It does so only if at least
/// two lines, and at least half of all lines, have a number, and most of the numbers increase.
pub(crate) fn without_card_numbers(text: &str) -> (Cow<'_, str>, Option<Diagnostic>) {
    let mut fields = Vec::new();
    let mut others = 0;
    for line in text.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        match card_number(line) {
            Some(found) => fields.push(found),
            None => others += 1,
        }
        if others > fields.len() + 20 {
            break;
        }
    }
    let rising = fields.windows(2).filter(|pair| pair[0].1 < pair[1].1).count();
    if others > fields.len() || rising == 0 || 2 * rising < fields.len() {
        return (text.into(), None);
    }
    let mut blanked = text.to_string();
    for (field, _) in &fields {
        blanked.replace_range(Span::of(text, field).range(), &" ".repeat(field.len()));
    }
    let message = "columns 73 to 80 are taken as card numbers, and skipped";
    let warning = Diagnostic::warning(Code::CardNumbers, Span::of(text, fields[0].0), message);
    (blanked.into(), Some(warning.hint("cut the lines after column 72")))
}
