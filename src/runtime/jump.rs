//! Jumps to labels, out of whatever blocks and calls lie between.

use super::array::must_release;
use super::{Array, Description, Frames, Runtime};
use crate::arithmetic::{Fault, Outcome, Word};
use crate::source::{Code, Pos};
use crate::tables::{Decl, Kind, LabelId, LoopId, NO_LOOP, Tables};

impl Description {
    /// A label's declaration, its place and the `for` body round it, unless it leads nowhere.
    #[inline]
    fn label(self, tables: &Tables) -> Option<(&Decl, LabelId, LoopId)> {
        let decl = tables.decls.get(self.decl()).filter(|_| self.0 != 0)?;
        let Kind::Label(label, body) = decl.kind else { return None };
        Some((decl, label, body))
    }

    /// The label, if a jump to it from `frame` has no call, array or loop to leave.
    #[inline]
    pub fn near_label(self, tables: &Tables, arrays: &[Array], frame: usize) -> Option<LabelId> {
        let (decl, label, _) = self.label(tables).filter(|_| self.place() == frame)?;
        let is_near = tables.routine(decl.routine).running_loop.is_none()
            && !must_release(arrays, tables, frame, tables.block(decl.block).array_depth);
        is_near.then_some(label)
    }
}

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
        let Some((decl, label, body)) = target.label(self.tables) else { return Ok(None) };
        let frame = target.place();
        if let Some(running) = self.tables.routine(decl.routine).running_loop {
            // A body still counts as running while its clause finds the next value.
            let called = self.callers(from).take_while(|&it| it != frame).last();
            let clause = self.tables.loops[body].at..self.tables.loops[body].body_at;
            let is_in_clause =
                called.is_some_and(|it| clause.contains(&call_site(self.resume(it))));
            let cell = &mut self.store[frame + self.tables.decl(running).cell as usize];
            if body != NO_LOOP
                && (is_in_clause || !self.tables.is_within(LoopId::from_raw(*cell as u32), body))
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
