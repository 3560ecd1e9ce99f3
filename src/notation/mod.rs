//! Translation between infix, postfix and prefix notations: for Algol's expressions, for a table of
//! the user's own operators (Popovici), and for an operator/operand grammar (Nummi).
//!
//! Every reader gives the one structure tree, and the one set of printers takes it. Nothing here
//! knows the register machine.

mod algol;
mod api;
pub(crate) mod closure;
mod describe;
pub(crate) mod grammar;
mod infix;
mod observe;
mod operator;
mod polish;
mod print;
mod sentence;
mod table;
mod tree;

pub use api::Translation;
pub(crate) use observe::{OutputSymbol, Translated};
pub(crate) use print::Target;
pub use table::OperatorTable;

use crate::arithmetic::Machine;
use crate::scan::blanks_hint;
use crate::source::{Diagnostic, Source, Span};
use grammar::Translator;

/// Where operators stand among their operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Between them: `a + b`.
    Infix,
    /// After them: `a b +`.
    Postfix,
    /// Before them: `+ a b`.
    Prefix,
}

pub(crate) enum Language {
    Algol(Machine),
    Table(OperatorTable),
    Grammar(Translator),
}

type Read<T> = Result<T, Vec<Diagnostic>>;

/// The translation of each sentence of the source, and any warnings.
pub(crate) fn translate(
    source: &Source,
    language: &Language,
    from: Fixity,
    to: Target,
) -> Read<(String, Vec<Diagnostic>)> {
    let mut warnings = decoded(source)?;
    let text = match language {
        Language::Algol(machine) => {
            algol::translate(source.text(), *machine, from, to, &mut warnings)
        }
        Language::Table(table) => table.translate_text(source.text(), from, to, &mut warnings),
        Language::Grammar(translator) => translator.translate(source.text(), from, to),
    };
    Ok((text.map_err(|errors| with_blanks_hint(errors, source, from))?, warnings))
}

/// The errors, of which those in postfix that lacks its blanks now say so.
fn with_blanks_hint(errors: Vec<Diagnostic>, source: &Source, from: Fixity) -> Vec<Diagnostic> {
    let with_hint = |error: Diagnostic| match blanks_hint(source.text(), error.span().start) {
        Some(hint) if from == Fixity::Postfix => error.without_hints().hint(hint),
        _ => error,
    };
    errors.into_iter().map(with_hint).collect()
}

/// The warnings about a source's bytes, unless they are not text at all or too many to work on.
fn decoded(source: &Source) -> Read<Vec<Diagnostic>> {
    const BYTES_PER_SYMBOL: usize = 256;
    let mut found = source.diagnostics();
    found.extend(source.refusal_of(|estimate| estimate.symbols.saturating_mul(BYTES_PER_SYMBOL)));
    if found.has_errors() { Err(found.into_sorted()) } else { Ok(found.into_sorted()) }
}

/// The words between blanks, each with whether it is the last of its line.
fn words(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.lines().flat_map(|line| {
        let line = line.trim_end_matches(crate::scan::is_blank);
        let words = line.split(crate::scan::is_blank).filter(|word| !word.is_empty());
        words.map(move |word| (word, Span::of(line, word).end as usize == line.len()))
    })
}
