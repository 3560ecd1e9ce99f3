//! GIER Algol 4's strings of several words. A standard procedure evaluates such a parameter again until
//! it gets the last word.
//!
//! ```text
//! writetext(E)          L1: E writeword unless(L1)
//! cancel(E)        name L1: E nameword  unless(L1) cancel
//! ```

use super::{Call, Passing};
use crate::pass6::Pass6;
use crate::polish::Op;
use crate::standard::Standard;
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::LabelId;

impl<O: Observer> Pass6<'_, O> {
    /// Whether the string that comes next may have several words. Only the operator `string` makes one.
    pub(super) fn may_have_words(&self, call: Call) -> bool {
        let is_constant = matches!(self.input.peek(0), Symbol::String(_))
            && matches!(self.input.peek(1), Symbol::Comma | Symbol::Close);
        self.input.makes_strings
            && !is_constant
            && self.standard_of(call).is_some_and(Standard::takes_words)
    }

    pub(super) fn begin_words(&mut self, call: Call) {
        if self.repeating(call).is_none() {
            self.emit(Op::Standard { it: Standard::BEGIN_NAME, count: 0 }, call.at);
        }
        let again = self.tables.new_labels(1);
        self.have_operands_saved();
        self.emit(Op::Label(again), call.at);
        self.call().passing = Passing::Words(again);
    }

    pub(super) fn end_words(&mut self, call: Call, again: LabelId) {
        let it = if self.repeating(call).is_some() {
            Standard::WRITE_WORD
        } else {
            Standard::ADD_TO_NAME
        };
        self.emit(Op::Standard { it, count: 1 }, call.at);
        self.emit(Op::Unless(again), call.at);
    }
}
