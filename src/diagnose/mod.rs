//! Guesses at what a faulty or doubtful source was meant to be. The passes know nothing of these.
//!
//! A guess may choose among causes, or add a note. It never hides a real error: an edit or a library
//! is believed only after the source has been compiled with it.

mod flood;
pub(crate) mod habits;
mod language;
pub(crate) mod library;
mod repair;

pub(crate) use repair::Repairs;

use crate::source::{Code, Diagnostic};

/// Compiles a text as the source was compiled, and gives its diagnostics.
pub(crate) type Check<'a> = &'a dyn Fn(&str) -> Vec<Diagnostic>;

/// The diagnostics of a text in Algol, with one error for each mistake where that can be had.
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
