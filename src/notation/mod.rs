//! Translation between infix, postfix and prefix notations: for Algol's expressions, for a table of
//! the user's own operators (Popovici), and for an operator/operand grammar (Nummi).
//!
//! An operator has a *name*, which postfix and prefix use, and a *pattern*, which infix uses. A
//! pattern consists of words, and a `_` for each operand. A *sentence* is one whole expression.
//! With the operator `cond`, whose pattern is `_ ? _ : _`, one sentence has these three forms:
//!
//! ```text
//! infix    p ? a : b
//! postfix  p a b cond
//! prefix   cond p a b
//! ```
//!
//! Every reader (`infix.rs`, `polish.rs`, `grammar/`) builds the same kind of tree (`tree.rs`), and
//! `print.rs` writes a tree in any notation. Nothing here depends on the register machine.

#[cfg_attr(not(feature = "cli"), expect(dead_code))]
mod algol;
mod api;
#[cfg(feature = "cli")]
pub(crate) mod closure;
mod describe;
mod doubts;
#[cfg(feature = "cli")]
pub(crate) mod grammar;
mod infix;
mod judging;
mod observe;
mod operator;
mod polish;
mod print;
mod sentence;
mod table;
mod translate;
mod tree;

pub use api::Translation;
pub(crate) use judging::{Grouping, Syntax, TableWord};
pub(crate) use observe::{OutputSymbol, Translated};
pub(crate) use print::Target;
pub use table::OperatorTable;

use crate::source::{Diagnostic, Source};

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

#[cfg(feature = "cli")]
pub(crate) enum Language {
    Algol(crate::arithmetic::Machine),
    Table(OperatorTable),
    Grammar(grammar::Translator),
}

type Read<T> = Result<T, Vec<Diagnostic>>;

/// Returns the translation of each sentence of the source, and any warnings.
#[cfg(feature = "cli")]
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
    Ok((text?, warnings))
}

/// Returns the warnings from decoding a source. Fails if the source is not text, or is too large.
fn decoded(source: &Source) -> Read<Vec<Diagnostic>> {
    const BYTES_PER_SYMBOL: usize = 256;
    let mut found = source.diagnostics();
    found.extend(source.refusal_of(|estimate| estimate.symbols.saturating_mul(BYTES_PER_SYMBOL)));
    if found.has_errors() { Err(found.into_sorted()) } else { Ok(found.into_sorted()) }
}

/// Splits a text into words at whitespace.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(crate::scan::is_blank).filter(|word| !word.is_empty())
}
