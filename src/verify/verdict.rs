//! The result of judging an answer.

use crate::source::Diagnostic;

/// Whether an answer is right, and why.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(super) is_right: bool,
    pub(super) reason: String,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) source_warnings: Vec<Diagnostic>,
    pub(super) cost: Option<Cost>,
    pub(super) reference_cost: Option<Cost>,
    pub(super) counter_example: Option<CounterExample>,
}

/// The size of a listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The number of orders, without `zq`.
    pub orders: usize,
    /// The number of working cells.
    pub cells: usize,
}

/// Values on which a listing does not do what its source does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CounterExample {
    /// The name and the value of each variable that the source or the listing reads, as
    /// [`Options::set`](crate::Options::set) takes them.
    pub values: Vec<(String, String)>,
    /// The values that replay the listing's run: those of the variables that the listing names.
    /// They also tell the listing's types, which it need not declare.
    pub settings: Vec<(String, String)>,
    /// The result of the source.
    pub expected: String,
    /// The result of the listing.
    pub got: String,
}

impl Verdict {
    pub(super) fn right(reason: impl Into<String>) -> Verdict {
        Verdict { is_right: true, ..Verdict::wrong(reason) }
    }

    pub(super) fn wrong(reason: impl Into<String>) -> Verdict {
        Verdict {
            is_right: false,
            reason: reason.into(),
            diagnostics: Vec::new(),
            source_warnings: Vec::new(),
            cost: None,
            reference_cost: None,
            counter_example: None,
        }
    }

    /// Turns the verdict on an empty text into the verdict on an answer that was not given.
    #[cfg(feature = "cli")]
    pub(crate) fn of_missing_answer(self) -> Verdict {
        Verdict { source_warnings: self.source_warnings, ..Verdict::wrong("the answer is missing") }
    }

    /// Whether the answer is right. For orders, this means that no values were found on which they
    /// differ from the source, which is no proof.
    pub fn is_right(&self) -> bool {
        self.is_right
    }

    /// Why the answer is right or wrong, in words for its author.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The errors and warnings in the answer. Their places are in the answer's text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The warnings about the source. Their places are in the source's text.
    pub fn source_warnings(&self) -> &[Diagnostic] {
        &self.source_warnings
    }

    /// The size of the answer, if it is a listing with no errors.
    pub fn cost(&self) -> Option<Cost> {
        self.cost
    }

    /// The size of gier's own orders for the source, to compare with [`Verdict::cost`].
    pub fn reference_cost(&self) -> Option<Cost> {
        self.reference_cost
    }

    /// The simplest values found that show a listing to be wrong.
    pub fn counter_example(&self) -> Option<&CounterExample> {
        self.counter_example.as_ref()
    }
}
