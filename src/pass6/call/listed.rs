//! Standard procedures that take any number of items of any type, such as `OUTPUT(61, format, x, y)`.
//!
//! ```text
//! 61 format OUTPUT  x OUTPUT  y OUTPUT  OUTPUT
//! ```

use super::Call;
use crate::pass6::Pass6;
use crate::polish::Op;
use crate::standard::Standard;
use crate::step::Observer;

impl<O: Observer> Pass6<'_, O> {
    /// The procedure of a list, if it is such a one, with those for an item and for the end.
    pub fn listing(&self, call: Call) -> Option<(Standard, [Standard; 2])> {
        let it = self.standard_of(call)?;
        Some((it, it.for_items()?))
    }

    /// Emits the call that is due for the members of the innermost list that are complete.
    pub fn call_for_members(&mut self) {
        let call = *self.call();
        let Some((it, [item, _])) = self.listing(call) else { return };
        match call.count.checked_sub(it.parameters().len()) {
            None => {}
            Some(0) => self.emit(Op::Standard { it, count: call.count as u16 }, call.at),
            Some(_) => self.emit(Op::Standard { it: item, count: 1 }, call.at),
        }
    }
}
