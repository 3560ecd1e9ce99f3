//! The numbers by which symbols and orders refer to the tables. Each table has a type of its own.

use index_vec::Idx;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        index_vec::define_index_type! {
            $(#[$doc])*
            pub(crate) struct $name = u32;
            DEFAULT = $name::from_raw_unchecked(0);
            // A source has at most 2²⁸ bytes, so no table comes near 2³² entries.
            DISABLE_MAX_INDEX_CHECK = true;
        }
    )*};
}

ids! {
    NameId
    ConstantId
    DeclId
    BlockId
    RoutineId
    LabelId
    /// A `for` statement.
    LoopId
    /// A list of labels, among which an index chooses.
    CaseId
}

/// Ids that follow each other, from `start` up to but not including `end`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ids<I> {
    pub start: I,
    pub end: I,
}

impl<I: Idx> Ids<I> {
    pub fn between(start: I, end: I) -> Ids<I> {
        Ids { start, end }
    }

    pub fn counted(start: I, count: usize) -> Ids<I> {
        Ids { start, end: I::from_usize(start.index() + count) }
    }
}

impl<I: Idx> Iterator for Ids<I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<I> {
        let found = (skipped < self.len()).then(|| self.start.index() + skipped);
        self.start = found.map_or(self.end, |found| I::from_usize(found + 1));
        found.map(I::from_usize)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.end.index().saturating_sub(self.start.index());
        (length, Some(length))
    }
}

impl<I: Idx> ExactSizeIterator for Ids<I> {}
