//! Standard procedures that take any number of items of any type, such as `OUTPUT(61, format, x, y)`, or of
//! groups of parameters, such as `pack(b, 0, 9, i, 10, 19, j)`.
//!
//! ```text
//! 61 format OUTPUT  x OUTPUT  y OUTPUT  OUTPUT
//! b  0 9 i pack  10 19 j pack  pack-result
//! ```

use super::{Call, Callee};
use crate::pass6::{Pass6, Why};
use crate::polish::Op;
use crate::standard::Standard;
use crate::step::Observer;
use crate::tables::{DeclId, Kind};

impl<O: Observer> Pass6<'_, O> {
    /// If `id` takes any number of items, returns the procedure itself, and the two procedures that
    /// are called for each item and at the end.
    pub fn takes_items(&self, id: DeclId) -> Option<(Standard, [Standard; 2])> {
        let Kind::Standard(it) = self.tables.decl(id).kind else { return None };
        Some((it, it.for_items()?))
    }

    /// Returns `takes_items` for the callee of a list.
    pub fn listing(&self, call: Call) -> Option<(Standard, [Standard; 2])> {
        let Callee::Procedure(id) = call.callee else { return None };
        self.takes_items(id)
    }

    /// If the list has just completed a group of parameters, returns the procedure to call for the
    /// group, and the one to call at the end.
    pub fn after_group(&self, call: Call) -> Option<(Standard, Standard)> {
        let it = self.standard_of(call)?;
        let end = it.after_groups()?;
        (call.count > 1 && (call.count - 1).is_multiple_of(it.parameters().len() - 1))
            .then_some((it, end))
    }

    /// Emits a call for the group, the item or the fixed parameters that the innermost list has
    /// just completed, if its callee takes groups or items.
    pub fn call_for_members(&mut self) {
        let call = *self.call();
        if let Some((it, _)) = self.after_group(call) {
            self.emit(Op::Standard { it, count: it.parameters().len() as u16 }, call.at);
            self.naur.types.truncate(call.types + 1);
            self.naur.note(Why::About(
                "{} is called for each group, and leaves its first parameter for the next",
                call.at,
            ));
        }
        let Some((it, [item, _])) = self.listing(call) else { return };
        match call.count.checked_sub(it.parameters().len()) {
            None => {}
            Some(0) => self.emit(Op::Standard { it, count: call.count as u16 }, call.at),
            Some(_) => self.emit(Op::Standard { it: item, count: 1 }, call.at),
        }
    }
}
