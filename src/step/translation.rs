//! A step of the translation with a table of operators. It is a step of pass 6 without types.

use std::fmt;
use std::ops::Range;

use super::{Common, Part, Stack};

/// A step of the translation with an [`OperatorTable`](crate::OperatorTable).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TranslationStep {
    /// The word of the input, or `;` for the end of a sentence.
    pub symbol: String,
    /// The operator stack.
    pub operators: Stack<WaitingWord>,
    /// The operands and the names of operators that the step has emitted.
    pub output: Vec<String>,
    /// The indices of those symbols in the whole output.
    pub polish: Range<usize>,
    /// The parts of the step: one for each operator that it unstacks, and one for what the word does itself.
    pub rows: Vec<TranslationRow>,
    /// Where the word ends in the source.
    pub(crate) end: usize,
    pub(crate) common: Common,
}

/// A part of a [`TranslationStep`], with the state after it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TranslationRow {
    /// The operator stack.
    pub operators: Stack<WaitingWord>,
    /// What this part has emitted.
    pub output: Option<String>,
    /// The two priorities that this part has compared: the input word's, and then a waiting operator's.
    pub compared: Option<[WaitingWord; 2]>,
    /// The reason, in words.
    pub why: String,
    pub(crate) part: Part,
}

/// An entry of the operator stack, which is displayed as its word.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WaitingWord {
    /// The most recently read word of the operator's pattern, or a left bracket.
    pub word: String,
    /// The operator's priority, if the table gives it one. A bracket has 0.
    pub priority: Option<i64>,
}

impl fmt::Display for WaitingWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.word)
    }
}
