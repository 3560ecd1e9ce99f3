//! The public API for operator tables.

use std::ops::ControlFlow;

use super::{Fixity, OperatorTable, Target, decoded};
use crate::driver::program::CompileError;
use crate::driver::trace::TraceOptions;
use crate::source::{Diagnostic, Source};
use crate::step::Step;

/// The sentences of a source, translated to another notation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// One line for each sentence.
    pub text: String,
    /// Warnings about parts of the source that may have been misread.
    pub warnings: Vec<Diagnostic>,
}

impl OperatorTable {
    /// Reads a table, which has one operator a line: `name pattern [priority N [left | right]]`.
    ///
    /// ```
    /// use gier_algol::{Fixity, OperatorTable, Source};
    ///
    /// let lines = "plus _ + _ priority 1\npower _ ^ _ priority 2 right";
    /// let table = OperatorTable::parse(&Source::new("table", lines))?;
    /// let source = Source::new("example", "a + b ^ c ^ d");
    /// let translation = table.translate(&source, Fixity::Infix, Fixity::Postfix)?;
    /// assert_eq!(translation.text, "a b c d power power plus\n");
    /// # Ok::<(), gier_algol::CompileError>(())
    /// ```
    pub fn parse(source: &Source) -> Result<OperatorTable, CompileError> {
        OperatorTable::read(source).map_err(CompileError)
    }

    /// The table whose text is [`OperatorTable::TEXTBOOK`].
    pub fn textbook() -> OperatorTable {
        OperatorTable::read(&Source::new("textbook", OperatorTable::TEXTBOOK))
            .expect("the built-in table is well formed")
    }

    /// Translates each sentence of the source.
    pub fn translate(
        &self,
        source: &Source,
        from: Fixity,
        to: Fixity,
    ) -> Result<Translation, CompileError> {
        let to = match to {
            Fixity::Infix => Target::Infix,
            Fixity::Postfix => Target::Postfix,
            Fixity::Prefix => Target::Prefix,
        };
        let mut warnings = decoded(source).map_err(CompileError)?;
        let text =
            self.translate_text(source.text(), from, to, &mut warnings).map_err(CompileError)?;
        Ok(Translation { text, warnings })
    }

    /// Translates from infix to postfix, and calls `on_step` with each [`Step::Translation`], as
    /// [`trace`](crate::trace) does for Algol. Returns the errors and warnings.
    pub fn trace(
        &self,
        source: &Source,
        wanted: &TraceOptions,
        mut on_step: impl FnMut(Step) -> ControlFlow<()>,
    ) -> Vec<Diagnostic> {
        self.observe(source, wanted, &mut on_step).diagnostics
    }
}
