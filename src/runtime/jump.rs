//! Jumps to labels, out of whatever blocks and calls lie between.

use super::array::must_release;
use super::{Array, Description, Frames, Runtime};
use crate::arithmetic::{Fault, Outcome, Word};
use crate::source::{Code, Pos};
use crate::tables::{Kind, LabelId, LoopId, NO_LOOP, Tables};

/// Where a jump leads.
pub(crate) struct JumpTarget {
    pub label: LabelId,
    pub frame: usize,
    /// The `for` body that contains the label. `running` is the cell in which the frame records the
    /// body that is running, if the routine has such a cell.
    pub body: LoopId,
    pub running: Option<usize>,
    array_depth: u32,
}

impl JumpTarget {
    /// Returns `None` for the word 0, which a switch gives when its index is out of range.
    #[inline]
    pub fn of(label: Word, tables: &Tables) -> Option<JumpTarget> {
        if label == 0 {
            return None;
        }
        let decl = tables.decls.get(Description(label).decl())?;
        let frame = Description(label).place();
        let array_depth = tables.block(decl.block).array_depth;
        let Kind::Label(label, body) = decl.kind else { return None };
        let running = tables.routine(decl.routine).running_loop;
        let running = running.map(|it| frame + tables.decl(it).cell as usize);
        Some(JumpTarget { label, frame, body, running, array_depth })
    }

    /// Whether the label is in a `for` body that is not running.
    #[inline]
    pub fn is_in_idle_body(&self, frames: &impl Frames) -> bool {
        let running = self.running.filter(|_| self.body != NO_LOOP).map(|cell| frames.word(cell));
        running.is_some_and(|it| !frames.tables().is_within(LoopId::from_raw(it as u32), self.body))
    }

    /// Whether the jump leaves a block that has arrays.
    #[inline]
    pub fn leaves_arrays(&self, arrays: &[Array], tables: &Tables) -> bool {
        must_release(arrays, tables, self.frame, self.array_depth)
    }
}

impl Runtime<'_> {
    /// Leaves the blocks and calls between the frame `from` and a label. Returns the label and its
    /// frame, or `None` if the label leads nowhere. `call_site` maps a return address to the place
    /// of its call.
    pub fn go(
        &mut self,
        label: Word,
        from: usize,
        call_site: impl Fn(usize) -> Pos,
    ) -> Outcome<Option<(LabelId, usize)>> {
        let Some(target) = JumpTarget::of(label, self.tables) else { return Ok(None) };
        if let Some(running) = target.running {
            // The cell marks a body as running even while its `for` clause computes the next value.
            // A jump from a call in that clause still comes from outside the body.
            let called = self.callers(from).take_while(|&it| it != target.frame).last();
            let body = &self.tables.loops[target.body];
            let is_in_clause = target.body != NO_LOOP
                && called.is_some_and(|it| {
                    (body.at..body.body_at).contains(&call_site(self.resume(it)))
                });
            if is_in_clause || target.is_in_idle_body(self) {
                let name = self.tables.name_of(Description(label).decl());
                let message = format!("a jump to `{name}` leads into a `for` body from outside");
                return Err(
                    Fault::new(Code::JumpIntoFor, message).hint("move the label out of the body")
                );
            }
            self.store[running] = target.body.raw().into();
        }
        self.release(target.frame, target.array_depth);
        Ok(Some((target.label, target.frame)))
    }
}
