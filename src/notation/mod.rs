//! Translation between infix, postfix and prefix notations: for Algol's expressions, for a table of
//! the user's own operators (Popovici), and for an operator/operand grammar (Nummi).
//!
//! Every reader gives the one structure tree, and the one set of printers takes it. Nothing here
//! knows the register machine.

mod algol;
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

pub(crate) use observe::{OutputSymbol, Translated};
pub(crate) use print::Target;
pub(crate) use table::OperatorTable;

use crate::arithmetic::Machine;
use crate::scan::blanks_hint;
use crate::source::{Diagnostic, Source, Span};
use grammar::Translator;

/// The notation of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixity {
    Infix,
    Postfix,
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
        Language::Table(table) => table.translate(source.text(), from, to, &mut warnings),
        Language::Grammar(translator) => translator.translate(source.text(), from, to),
    };
    let with_blanks = |error: Diagnostic| match blanks_hint(source.text(), error.span().start) {
        Some(hint) if from == Fixity::Postfix => error.without_hints().hint(hint),
        _ => error,
    };
    Ok((text.map_err(|errors| errors.into_iter().map(with_blanks).collect::<Vec<_>>())?, warnings))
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
