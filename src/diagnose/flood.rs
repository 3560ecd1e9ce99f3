//! Shortens a flood of errors. A text with an error on most lines is probably not Algol 60 at all,
//! and the first few errors are enough to show that.

use super::errors;
use crate::source::{Code, Diagnostic, Footnote, line_around};

const FEWEST_ERRORS: usize = 10;
const ERRORS_SHOWN: usize = 5;

/// Keeps only the first errors and adds a note, if at least half of the lines up to the last error
/// have one.
pub(super) fn cut(text: &str, found: &mut Vec<Diagnostic>) {
    let own = || errors(found).filter(|it| it.library_file().is_none());
    let count = own().count();
    // Wrong types, undeclared names and one mistake made many times do not suggest another
    // language.
    let of_syntax: Vec<_> = own().filter(|it| it.code.is_syntax()).collect();
    if count < FEWEST_ERRORS {
        return;
    }
    let Some(first) = of_syntax.first() else { return };
    let is_repeated =
        first.code != Code::UnknownKeyword && of_syntax.iter().all(|it| it.code == first.code);

    let mut faulty: Vec<_> = own().map(|it| line_around(text, it.span().start)).collect();
    faulty.dedup();
    let read = &text[..faulty[faulty.len() - 1].end as usize];
    let lines = read.lines().filter(|line| !line.trim().is_empty()).count();
    if is_repeated || 3 * of_syntax.len() < count || 2 * faulty.len() < lines {
        return;
    }

    let mut shown = 0;
    found.retain(|it| {
        shown += usize::from(it.is_error());
        it.is_error() && shown <= ERRORS_SHOWN
    });
    if let Some(last) = found.last_mut() {
        let note = format!(
            "most lines have errors, so only the first {ERRORS_SHOWN} are shown; this may be another language than Algol 60, such as Algol 58, or its keywords may be translated"
        );
        last.footnotes.push(Footnote::Note(note));
    }
}
