//! Judges a user's own Polish string or orders against a source.
//!
//! `polish/` compares a Polish string with the string of pass 6, symbol by symbol. `orders` runs a
//! listing and the source on the same values.

mod orders;
mod polish;
pub mod practice;
mod verdict;

pub(crate) use polish::part::{Spellings, spellings};
pub use verdict::{Cost, CounterExample, Verdict};

use crate::driver::compile::{Compilation, Keep};
use crate::driver::options::Options;
use crate::driver::program::CompileError;
use crate::notation::{Fixity, OperatorTable};
use crate::source::Source;

/// What kind of answer [`verify`] is given, and how strictly it is judged.
#[derive(Clone, Copy, Debug)]
pub struct VerifyOptions<'t> {
    /// The notation of a Polish string, or `None` for orders.
    fixity: Option<Fixity>,
    needs_types: bool,
    table: Option<&'t OperatorTable>,
}

impl<'t> VerifyOptions<'t> {
    /// The answer is a Polish string in postfix.
    pub fn postfix() -> VerifyOptions<'t> {
        VerifyOptions { fixity: Some(Fixity::Postfix), ..VerifyOptions::orders() }
    }

    /// The answer is a Polish string in prefix.
    pub fn prefix() -> VerifyOptions<'t> {
        VerifyOptions { fixity: Some(Fixity::Prefix), ..VerifyOptions::orders() }
    }

    /// The answer is a listing of orders.
    pub fn orders() -> VerifyOptions<'t> {
        VerifyOptions { fixity: None, needs_types: false, table: None }
    }

    /// Demands the types of a Polish string's operators: `real+`, and not only `+`. This has no
    /// effect on orders, or with a table of operators.
    pub fn typed(self) -> VerifyOptions<'t> {
        VerifyOptions { needs_types: true, ..self }
    }

    /// Reads the source and a Polish string with a table of operators, instead of Algol's. This has
    /// no effect on orders.
    pub fn operators(self, table: &'t OperatorTable) -> VerifyOptions<'t> {
        VerifyOptions { table: Some(table), ..self }
    }
}

/// Judges an answer for a source. `options` says how the source is compiled.
///
/// An answer that has errors gets a verdict too. The result is an error only if the source is
/// faulty, or is of a kind for which the answer cannot be judged.
///
/// ```
/// use gier_algol::{Options, Source, VerifyOptions, verify};
///
/// let source = Source::new("formula", "a - b - c");
/// let answer = Source::new("answer", "a b c - -");
/// let verdict = verify(&source, &answer, &Options::new(), &VerifyOptions::postfix())?;
/// assert!(!verdict.is_right());
/// assert!(verdict.reason().contains("a - (b - c)"));
/// # Ok::<(), gier_algol::CompileError>(())
/// ```
pub fn verify(
    source: &Source,
    answer: &Source,
    options: &Options,
    wanted: &VerifyOptions,
) -> Result<Verdict, CompileError> {
    if let (Some(fixity), Some(table)) = (wanted.fixity, wanted.table) {
        return polish::judge_by_table(source, answer, table, fixity);
    }
    let compiled = Compilation::new(source, options, Keep::Both);
    if compiled.has_errors() {
        return Err(CompileError(compiled.diagnostics));
    }
    let verdict = match wanted.fixity {
        Some(fixity) => polish::judge(&compiled, answer, fixity, wanted.needs_types)?,
        None => orders::judge(&compiled, answer, options)?,
    };
    Ok(Verdict { source_warnings: compiled.diagnostics, ..verdict })
}
