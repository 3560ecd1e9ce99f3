//! Guesses at what the author of a faulty or doubtful source meant. The passes do not depend on
//! this module: it works on the text, and on the diagnostics that they have produced.
//!
//! A guess may replace several errors with their common cause, or add a note. For example:
//!
//! ```text
//! begin a, b; a := 1; b := a end
//! ```
//!
//! The passes find several errors here. `repair` tries likely edits, sees that a declarator before
//! `a, b` cures them all, and reports only that the declarator is missing.
//!
//! A guess must not hide a real error. So an edit or a library is accepted only after the source
//! has been compiled again with it.

mod flood;
pub(crate) mod habits;
mod language;
pub(crate) mod library;
mod repair;

pub(crate) use repair::Repairs;

use crate::source::{Code, Diagnostic};

/// Compiles a text with the same options as the source, and returns its diagnostics.
pub(crate) type Check<'a> = &'a dyn Fn(&str) -> Vec<Diagnostic>;

/// Improves the diagnostics `found` for an Algol text, so that each mistake gives one error where
/// possible.
pub(crate) fn explained(
    text: &str,
    mut found: Vec<Diagnostic>,
    repairs: Repairs,
    check: Check,
) -> Vec<Diagnostic> {
    let is_unread = |it: &Diagnostic| {
        it.is_error()
            && matches!(
                it.code,
                Code::TooLarge | Code::Encoding | Code::BinaryFile | Code::BadSetting
            )
    };
    if errors(&found).next().is_none() || found.iter().any(is_unread) {
        return found;
    }
    language::name_it(text, &mut found);
    if found.iter().all(|it| it.code != Code::LeftOut) {
        found = repair::simplified(text, found, repairs, check);
    }
    flood::cut(text, &mut found);
    found
}

fn errors(found: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> + Clone {
    found.iter().filter(|it| it.is_error())
}
