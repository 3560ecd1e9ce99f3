//! The store for frames: how it grows, and its memory limit.

use super::Runtime;
use super::frame::{Entry, Frames};
use crate::arithmetic::{Fault, Outcome, Word};
use crate::source::{Code, Remedy};
use crate::tables::{FIRST_PARAMETER, Tables};

/// Addresses have 32 bits.
const MOST_CELLS: u64 = 0xF000_0000;
/// The store always has at least this many cells after the end of the last frame.
pub(crate) const WINDOW: usize = 1 << 16;
/// The store grows by at least this many cells at a time.
const GROWTH: usize = 1 << 10;

impl Frames for Runtime<'_> {
    fn tables(&self) -> &Tables {
        self.tables
    }

    fn main(&self) -> usize {
        self.main
    }

    #[inline]
    fn word(&self, cell: usize) -> Word {
        self.store[cell]
    }
}

impl Runtime<'_> {
    /// Uses the store of an earlier run, which spares allocating and clearing the margin. Call it
    /// before `start`. Returns how many cells it has prepared: the constants and the main frame.
    pub fn take_over(&mut self, mut store: Vec<Word>) -> usize {
        let end = self.main + self.sizes[crate::tables::MAIN] as usize;
        store.resize(store.len().max(end), 0);
        store[..self.main].copy_from_slice(&self.store);
        store[self.main..end].fill(0);
        self.store = store;
        self.set_store_limit();
        end
    }

    /// Where the frame at `frame` ends, and the next would begin.
    pub fn end_of(&self, frame: usize) -> usize {
        frame + self.sizes[self.routine(frame)] as usize
    }

    /// Makes a frame at cell `at`. The caller has already stored the parameters there.
    #[inline(always)]
    pub fn enter(&mut self, at: usize, entry: Entry, caller: usize, resume: usize) -> Outcome<()> {
        let end = at + self.sizes[entry.routine] as usize;
        if end > self.store_limit {
            self.grow(end)?;
        }
        self.store[at..][..FIRST_PARAMETER as usize].copy_from_slice(&entry.header(caller, resume));
        Ok(())
    }

    /// Whether many calls have been under way at once, as in a recursion that never ends.
    #[cfg(feature = "cli")]
    pub fn has_been_deep(&self) -> bool {
        self.store.len() > self.main + self.sizes[crate::tables::MAIN] as usize + 4 * self.margin()
            || self.arrays.len() > self.tables.fixed_arrays as usize + 32
    }

    /// How many cells the frames and the arrays may take together.
    pub(super) fn capacity(&self) -> usize {
        (self.limits.memory / 8).min(MOST_CELLS) as usize
    }

    /// How many cells are kept after the last frame, so that the next call's parameters always fit.
    fn margin(&self) -> usize {
        WINDOW.max((FIRST_PARAMETER + self.tables.longest_list + 3) as usize)
    }

    pub(super) fn set_store_limit(&mut self) {
        let allowed = (self.main + self.capacity()).saturating_sub(self.array_cells);
        self.store_limit = allowed.min(self.store.len().saturating_sub(self.margin()));
    }

    #[cold]
    fn grow(&mut self, end: usize) -> Outcome<()> {
        let length = (end + self.margin() + GROWTH).max(self.store.len());
        let subject = "the calls in progress need";
        let fix = "look for a recursion that never ends";
        if end - self.main + self.array_cells > self.capacity() {
            return Err(self.out_of_memory(subject, fix));
        }
        if self.store.try_reserve(length - self.store.len()).is_err() {
            return Err(refused(subject, fix));
        }
        self.store.resize_with(length, || 0);
        self.set_store_limit();
        Ok(())
    }

    pub(super) fn out_of_memory(&self, subject: &str, fix: &str) -> Box<Fault> {
        let bytes = self.capacity() * 8;
        let units = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB"), (1, "bytes")];
        let (size, unit) = units
            .into_iter()
            .find(|&(size, _)| bytes >= size && bytes.is_multiple_of(size))
            .unwrap_or(units[3]);
        let fault = Fault::new(
            Code::MemoryLimit,
            format!("out of memory: {subject} more than the store of {} {unit}", bytes / size),
        );
        if self.capacity() < MOST_CELLS as usize {
            fault.advise(format!("{fix}, or "), Remedy::MaxMemory)
        } else {
            fault.hint(fix)
        }
    }
}

/// Returns the fault for memory that the operating system refuses, within the run's own limit.
pub(super) fn refused(subject: &str, fix: &str) -> Box<Fault> {
    Fault::new(Code::MemoryLimit, format!("out of memory: {subject} more than the system gives"))
        .hint(fix)
}
