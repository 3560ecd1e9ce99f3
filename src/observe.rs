//! How a pass or an engine reports its steps. A trace is the real work, observed.
//!
//! Each pass is generic over an [`Observer`]. With [`Unobserved`] the reporting compiles to nothing.

use std::fmt::{self, Write};
use std::ops::Range;

use crate::source::Pos;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stage {
    #[default]
    Pass6,
    Eval,
    Pass7,
    Machine,
}

/// A list of short texts in one buffer, so that a step allocates nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct List {
    text: String,
    ends: Vec<usize>,
    /// How many members at the bottom are left out.
    pub omitted: usize,
}

impl List {
    pub fn push_str(&mut self, member: &str) {
        self.push_with(|text| text.push_str(member));
    }

    /// Adds the member that `write` writes, unless it writes nothing.
    pub fn push_with(&mut self, write: impl FnOnce(&mut String)) {
        write(&mut self.text);
        if self.text.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.text.len());
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.text[start..end])
    }

    fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.omitted = 0;
    }
}

/// Appends to a string, which cannot fail.
pub(crate) fn say(text: &mut String, words: fmt::Arguments) {
    let _ = text.write_fmt(words);
}

/// One step, and the state after it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Step {
    pub stage: Stage,
    /// The source symbol that the step comes from.
    pub at: Pos,
    /// The symbol or the order.
    pub symbol: String,
    pub why: String,
    /// | stage   | 0              | 1             | 2         |
    /// |---------|----------------|---------------|-----------|
    /// | pass 6  | operators      | types         | output    |
    /// | eval    | values         | what they are | variables |
    /// | pass 7  | operands       |               | orders    |
    /// | machine | register names | their values  | variables |
    pub lists: [List; 3],
    /// The name and the value of the cell that a run changed.
    pub stored: List,
    /// What a run printed.
    pub printed: String,
    /// The Polish symbols and the orders that the step makes or carries out.
    pub polish: Range<u32>,
    pub orders: Range<u32>,
    pub ends_item: bool,
}

impl Step {
    /// The cell that a run changed, and its new value.
    pub fn stored(&self) -> Option<(&str, &str)> {
        let mut parts = self.stored.iter();
        parts.next().zip(parts.next())
    }
}

/// How steps are to be worded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    /// Operators as printed in 1962, with no types.
    pub plain: bool,
    /// Naur's first method, in which the type stack mirrors the operand stack.
    pub mirrored_types: bool,
    /// So many members at the top of a stack are shown.
    pub depth: usize,
    /// Whether each step of a run lists the variables in sight.
    pub variables: bool,
}

impl View {
    /// The top of a stack. The rest is counted in `list`.
    pub fn top<'s, T>(&self, stack: &'s [T], list: &mut List) -> &'s [T] {
        list.omitted = stack.len().saturating_sub(self.depth);
        &stack[list.omitted..]
    }
}

/// Takes steps, and says whether it wants more.
pub(crate) type Sink<'a> = dyn FnMut(&Step) -> bool + 'a;

pub(crate) struct Watch<'a> {
    pub view: View,
    /// Only steps from this part of the source are reported.
    pub part: Range<Pos>,
    /// Whether the sink has had enough.
    pub is_done: bool,
    step: Step,
    sink: &'a mut Sink<'a>,
}

impl<'a> Watch<'a> {
    pub fn new(view: View, part: Range<Pos>, sink: &'a mut Sink<'a>) -> Watch<'a> {
        Watch { view, part, is_done: false, step: Step::default(), sink }
    }

    /// Lets `describe` fill in a step, and hands it on.
    pub fn report(&mut self, stage: Stage, at: Pos, describe: impl FnOnce(&mut Step, &View)) {
        if self.is_done || !self.part.contains(&at) {
            return;
        }
        let step = &mut self.step;
        (step.stage, step.at, step.polish, step.orders, step.ends_item) =
            (stage, at, 0..0, 0..0, false);
        [&mut step.symbol, &mut step.why, &mut step.printed].into_iter().for_each(String::clear);
        step.lists.iter_mut().chain([&mut step.stored]).for_each(List::clear);
        describe(step, &self.view);
        self.is_done = !(self.sink)(step);
    }
}

pub(crate) trait Observer<'a> {
    const WATCHING: bool;

    fn watch(&mut self) -> Option<&mut Watch<'a>>;
}

pub(crate) struct Unobserved;

impl<'a> Observer<'a> for Unobserved {
    const WATCHING: bool = false;

    #[inline(always)]
    fn watch(&mut self) -> Option<&mut Watch<'a>> {
        None
    }
}

impl<'a> Observer<'a> for &mut Watch<'a> {
    const WATCHING: bool = true;

    fn watch(&mut self) -> Option<&mut Watch<'a>> {
        Some(self)
    }
}
