//! Card images: lines of 80 columns whose last eight hold a sequence number.

use std::borrow::Cow;

use crate::source::{Code, Diagnostic, Span};

const TEXT_COLUMNS: usize = 72;
const COLUMNS: usize = 80;

/// What stands in columns 73 to 80 of a line, if that reads as a card's number, and the number.
fn card_number(line: &str) -> Option<(&str, u32)> {
    let field = &line[line.char_indices().nth(TEXT_COLUMNS)?.0..];
    let digits = &field[field.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let fits = field.len() == COLUMNS - TEXT_COLUMNS
        && field.bytes().all(|b| b.is_ascii_alphanumeric() || b == b' ');
    Some((field, digits.parse().ok()?)).filter(|_| fits && digits.len() >= 2)
}

/// The text with blanks in place of its card numbers, and the warning that says so. At least two
/// lines must have one, and half of all lines, and most of the numbers must rise.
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
    let message = "columns 73 to 80 are taken as card numbers, and passed over";
    let warning = Diagnostic::warning(Code::CardNumbers, Span::of(text, fields[0].0), message);
    (blanked.into(), Some(warning.hint("cut the lines after column 72")))
}
