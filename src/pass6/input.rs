//! The symbols that pass 6 reads, and its place among them.

use rustc_hash::FxHashMap;

use crate::source::Pos;
use crate::syntax::{Placed, Symbol};
use crate::tables::DeclId;

pub(super) struct Input<'a> {
    pub text: &'a str,
    pub symbols: &'a [Placed],
    /// For each unsigned integer that also names a label, that label.
    numerals: FxHashMap<Pos, DeclId>,
    /// Whether the source uses the operator `string`.
    pub makes_strings: bool,
    /// The current symbol, and the index of the one after it.
    pub now: Placed,
    pub next: usize,
}

impl<'a> Input<'a> {
    pub fn new(
        text: &'a str,
        symbols: &'a [Placed],
        numerals: FxHashMap<Pos, DeclId>,
        makes_strings: bool,
    ) -> Input<'a> {
        let now = Placed { symbol: Symbol::Abandon, at: 0 };
        Input { text, symbols, numerals, makes_strings, now, next: 0 }
    }

    /// Makes the next symbol the current one, and returns it.
    #[inline]
    pub fn advance(&mut self) -> Option<Placed> {
        self.now = *self.symbols.get(self.next)?;
        self.next += 1;
        Some(self.now)
    }

    /// Looks ahead: `peek(0)` is the next symbol. Past the end of the input it returns `Abandon`.
    #[inline]
    pub fn peek(&self, ahead: usize) -> Symbol {
        self.symbols.get(self.next + ahead).map_or(Symbol::Abandon, |placed| placed.symbol)
    }

    /// The symbol before the current one, where the last operand ended.
    pub fn previous(&self) -> Placed {
        self.symbols[self.next.saturating_sub(2)]
    }

    /// Returns the label that the unsigned integer at `at` also names, as `17` may in `go to 17`.
    pub fn numeric_label(&self, at: Pos) -> Option<DeclId> {
        self.numerals.get(&at).copied()
    }

    /// The symbols after the current one.
    pub fn rest(&self) -> impl Iterator<Item = Symbol> {
        self.symbols[self.next..].iter().map(|placed| placed.symbol)
    }
}
