//! What Naur's method tells of its work. It knows no names and no source text, so the words come later.

use std::collections::VecDeque;

use super::naur::Typed;
use super::need::Need;
use crate::arithmetic::Binary;
use crate::source::Pos;

/// An operand whose type does not fit its operator.
#[derive(Clone, Copy)]
pub(super) struct Misfit {
    pub operand: Typed,
    pub need: Need,
    /// The operator, unless it is a sign or `¬`, and its place.
    pub of: Option<Binary>,
    pub at: Pos,
}

pub(super) struct Log<O> {
    pub observer: O,
    /// Those that have not yet been put into words.
    pub misfits: VecDeque<Misfit>,
    /// How many Polish symbols the observer has seen.
    pub reported: usize,
}

impl<O> Log<O> {
    pub fn new(observer: O) -> Log<O> {
        Log { observer, misfits: VecDeque::new(), reported: 0 }
    }

    #[cold]
    pub fn misfit(&mut self, operand: Typed, need: Need, of: Option<Binary>, at: Pos) {
        self.misfits.push_back(Misfit { operand, need, of, at });
    }
}
