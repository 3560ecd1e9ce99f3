//! Jumps to labels, out of whatever blocks and calls lie between.

use super::{Description, Frames, Runtime};
use crate::arithmetic::{Fault, Outcome, Word};
use crate::source::{Code, Pos};
use crate::tables::{Kind, LabelId, LoopId, NO_LOOP};

impl Runtime<'_> {
    /// Leaves the blocks and calls between here and a label. The result is the label and its
    /// frame, or nothing for the label that a switch gives when its index is out of range.
    /// `call_site` gives the place of the call that a return address follows.
    pub fn go(
        &mut self,
        label: Word,
        from: usize,
        call_site: impl Fn(usize) -> Pos,
    ) -> Outcome<Option<(LabelId, usize)>> {
        let target = Description(label);
        let decl = self.tables.decls.get(target.decl()).filter(|_| label != 0);
        let Some((decl, Kind::Label(label, body))) = decl.map(|decl| (decl, decl.kind)) else {
            return Ok(None);
        };
        let frame = target.place();
        if let Some(running) = self.tables.routine(decl.routine).running_loop {
            // A body still counts as running while its clause finds the next value.
            let called = self.callers(from).take_while(|&it| it != frame).last();
            let clause = self.tables.loops[body].at..self.tables.loops[body].body_at;
            let is_in_clause =
                called.is_some_and(|it| clause.contains(&call_site(self.resume(it))));
            let cell = &mut self.store[frame + self.tables.decl(running).cell as usize];
            if body != NO_LOOP
                && (is_in_clause
                    || !(body..=self.tables.loops[body].last)
                        .contains(&LoopId::from_raw(*cell as u32)))
            {
                let message = format!(
                    "a jump to `{}` leads into a `for` body from outside",
                    self.tables.name_of(target.decl())
                );
                return Err(
                    Fault::new(Code::JumpIntoFor, message).hint("move the label out of the body")
                );
            }
            *cell = body.raw().into();
        }
        self.release(frame, self.tables.block(decl.block).array_depth);
        Ok(Some((label, frame)))
    }
}
