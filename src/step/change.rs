//! How a step has changed a stack, so that no front end has to compare two stacks to find out.
//!
//! When `+` turns the stack `a b c` into `a b+c`, it has taken two entries and given one.

use std::ops::{Deref, DerefMut};

/// What a step has done to one stack.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Change {
    /// How many entries the step took from the top.
    pub taken: usize,
    /// How many entries it then put on the top.
    pub given: usize,
    /// The other entries that it changed in place. Each is counted from the top, which is 0.
    pub altered: Vec<usize>,
}

impl Change {
    pub fn new(taken: usize, given: usize) -> Change {
        Change { taken, given, altered: Vec::new() }
    }
}

/// A stack that counts the entries which leave it and enter it after a mark.
#[derive(Debug)]
pub(crate) struct Tracked<T> {
    entries: Vec<T>,
    /// The height of the stack at the mark.
    marked: usize,
    /// The least height that the stack has had since the mark.
    lowest: usize,
}

impl<T> Tracked<T> {
    pub fn new() -> Tracked<T> {
        Tracked { entries: Vec::new(), marked: 0, lowest: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, entry: T) {
        self.entries.push(entry);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let entry = self.entries.pop();
        self.lowest = self.lowest.min(self.entries.len());
        entry
    }

    pub fn pop_if(&mut self, is_due: impl FnOnce(&T) -> bool) -> Option<T> {
        if self.entries.last().is_some_and(is_due) { self.pop() } else { None }
    }

    pub fn truncate(&mut self, height: usize) {
        self.entries.truncate(height);
        self.lowest = self.lowest.min(height);
    }

    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// What has been done to the stack since the mark.
    pub fn change(&self) -> Change {
        Change::new(self.marked - self.lowest, self.entries.len() - self.lowest)
    }

    pub fn mark(&mut self) {
        self.marked = self.entries.len();
        self.lowest = self.entries.len();
    }
}

impl<T> Deref for Tracked<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.entries
    }
}

impl<T> DerefMut for Tracked<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}
