//! How a pass or an engine reports its steps. Tracing runs the same code as compiling and running.
//!
//! Each pass is generic over an [`Observer`]. With [`Unobserved`] the reporting compiles to nothing.

use std::ops::{ControlFlow, Range};

use super::{Stack, Step};
use crate::source::Pos;

/// How much a step shows, and in which notation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    /// Whether operators are shown as in Naur's paper of 1962, with no types.
    pub plain: bool,
    /// Whether to show Naur's first method, in which the type stack mirrors the operand stack.
    pub mirrored_types: bool,
    /// The largest number of members to show from the top of a stack.
    pub depth: usize,
    /// Whether each step of a run lists the frames of the calls under way.
    pub frames: bool,
    /// Whether each step of a run lists the frames that may have changed since the last reported step.
    pub changed_frames: bool,
    /// Whether each step of a pass or a translation has a row for each of its parts.
    pub rows: bool,
    /// Whether the symbols in a reason stay in backquotes, so that they can be set as code.
    pub marks_symbols: bool,
}

impl View {
    pub const WHOLE: View = View {
        plain: false,
        mirrored_types: false,
        depth: usize::MAX,
        frames: false,
        changed_frames: false,
        rows: false,
        marks_symbols: false,
    };

    /// Removes the backquotes from a reason, unless `marks_symbols` is set.
    pub fn finish(&self, reason: &mut String) {
        if !self.marks_symbols && reason.contains('`') {
            let mut bytes = std::mem::take(reason).into_bytes();
            bytes.retain(|&byte| byte != b'`');
            *reason = String::from_utf8(bytes).unwrap_or_default();
        }
    }

    /// Returns the top `depth` members of a stack, each converted by `show`.
    pub fn top<T, U>(&self, stack: &[T], show: impl FnMut(&T) -> U) -> Stack<U> {
        let omitted = stack.len().saturating_sub(self.depth);
        Stack { omitted, members: stack[omitted..].iter().map(show).collect() }
    }
}

pub(crate) trait Observer {
    const WATCHING: bool;

    fn view(&self) -> View;

    /// Whether the observer takes steps that come from the source symbol at `at`.
    fn wants(&self, at: Pos) -> bool;

    /// Offers the observer a step. `describe` builds the step, and is called only if the observer takes it.
    fn report(&mut self, at: Pos, describe: impl FnOnce(&View) -> Step);

    /// Makes the observer ignore all steps that come from the source at or after `at`.
    fn stop_at(&mut self, at: Pos);

    /// Whether the observer will take no more steps.
    fn is_done(&self) -> bool;
}

pub(crate) struct Unobserved;

impl Observer for Unobserved {
    const WATCHING: bool = false;

    fn view(&self) -> View {
        View::WHOLE
    }

    fn wants(&self, _: Pos) -> bool {
        false
    }

    fn report(&mut self, _: Pos, _: impl FnOnce(&View) -> Step) {}

    fn stop_at(&mut self, _: Pos) {}

    fn is_done(&self) -> bool {
        false
    }
}

/// The observer that hands each step to a function.
pub(crate) struct Watch<'a> {
    pub view: View,
    /// Only steps from this part of the source are reported. An empty range ends the watch.
    pub part: Range<Pos>,
    /// How many steps are still to be skipped before the first is reported.
    pub skip: u64,
    pub take: &'a mut dyn FnMut(Step) -> ControlFlow<()>,
}

impl Observer for Watch<'_> {
    const WATCHING: bool = true;

    fn view(&self) -> View {
        self.view
    }

    fn wants(&self, at: Pos) -> bool {
        self.part.contains(&at)
    }

    fn report(&mut self, at: Pos, describe: impl FnOnce(&View) -> Step) {
        if self.wants(at) && self.skip > 0 {
            self.skip -= 1;
        } else if self.wants(at) && (self.take)(describe(&self.view)).is_break() {
            self.stop_at(0);
        }
    }

    fn stop_at(&mut self, at: Pos) {
        self.part.end = self.part.end.min(at);
    }

    fn is_done(&self) -> bool {
        self.part.is_empty()
    }
}
