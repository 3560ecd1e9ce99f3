//! Threaded code: the fast way to run orders, used when the run is not traced. It is fastest if the
//! Rust compiler makes tail calls. Without them the native stack is still safe, since a superblock
//! is short.
//!
//! A *superblock* is the sequence of orders that run from a given order on, as long as no
//! conditional jump is taken (`superblock.rs`). It is cut into *superinstructions* of a few orders
//! each (`superinstruction.rs`). A superinstruction is one Rust function, built from a *handler*
//! for each order (`handlers.rs`). For example, these three orders become one function:
//!
//! ```text
//! arn i; ar 1; gr i      Load, Add, Store
//! ```
//!
//! Each superinstruction calls the next directly, so steps are counted only when a superblock is
//! left.
//!
//! A handler that cannot finish its order changes nothing and leaves the superblock. The simulator
//! then carries out that order, so the simulator alone reports faults and their places.
//!
//! Each shortcut has a comment that begins "Assumes". `tests/suite/shortcuts.rs` has programs that
//! go wrong if the conditions which guard them are dropped.

mod calls;
mod handlers;
mod runner;
mod superblock;
mod superinstruction;

use super::ObjectCode;
use super::processor::Registers;
use crate::runtime::Runtime;
use runner::Runner;
use superblock::{LONGEST, Slot};

/// In a program with more orders than this, a superblock is made only at an order that the run has
/// reached `HOT` times.
const SMALL_PROGRAM: usize = 1 << 12;
const HOT: u8 = 32;
/// Superblocks overlap. Once they have this many slots in total, each new superblock ends at its
/// first order that may branch.
const MANY_SLOTS: usize = 1 << 18;
/// Once the superblocks have this many slots (about 100 MB), no more are made. The simulator then
/// carries out the remaining orders one at a time.
const MOST_SLOTS: usize = 1 << 20;

pub(super) struct Superblocks<'a> {
    code: &'a ObjectCode,
    /// The superblock that starts at each order. It is empty until it is made.
    all: Vec<Box<[Slot]>>,
    slots: usize,
    /// For each order, how often the run has reached it outside a superblock, up to `HOT`.
    heat: Vec<u8>,
    /// For each superblock, how often it was left after each number of orders. It is `None` unless
    /// orders are being counted.
    exits: Option<Vec<Vec<u64>>>,
}

impl<'a> Superblocks<'a> {
    pub fn new(code: &'a ObjectCode, is_counted: bool) -> Superblocks<'a> {
        let heat =
            vec![if code.orders.len() <= SMALL_PROGRAM { HOT } else { 0 }; code.orders.len()];
        Superblocks { code, all: Vec::new(), slots: 0, heat, exits: is_counted.then(Vec::new) }
    }

    /// Runs superblocks until it reaches an order that the simulator must carry out.
    #[inline]
    pub fn run(&mut self, registers: &mut Registers, runtime: &mut Runtime) {
        while self.is_hot(registers.next) && runtime.steps < runtime.free_until(LONGEST as u64) {
            if self.all.get(registers.next).is_none_or(|slots| slots.is_empty()) {
                if self.slots >= MOST_SLOTS {
                    break;
                }
                self.make(registers, runtime);
            }
            if !self.run_those_made(registers, runtime) {
                break;
            }
        }
    }

    /// Counts a visit to an order, and returns whether the order already had `HOT` visits.
    fn is_hot(&mut self, order: usize) -> bool {
        let is_hot = self.heat[order] == HOT;
        self.heat[order] += u8::from(!is_hot);
        is_hot
    }

    #[cold]
    fn make(&mut self, registers: &Registers, runtime: &Runtime) {
        let first = registers.next;
        let length = self.all.len().max(first + 1);
        self.all.resize_with(length, Box::default);
        let is_in_main = registers.p() == runtime.main;
        let is_short = self.slots > MANY_SLOTS;
        self.all[first] = superblock::slots(self.code, runtime, first, is_in_main, is_short);
        self.slots += self.all[first].len();
        if let Some(exits) = &mut self.exits {
            exits.resize_with(length, Vec::new);
            exits[first] =
                vec![0; self.all[first].last().map_or(0, |last| last.position as usize + 2)];
        }
    }

    /// Runs the superblocks that exist. Returns true if it stopped only because the next superblock
    /// has not been made yet.
    #[inline(never)]
    fn run_those_made(&mut self, registers: &mut Registers, runtime: &mut Runtime) -> bool {
        // Assumes that no limit on steps is reached within the longest superblock.
        let until = runtime.free_until(LONGEST as u64);
        let all = &self.all[..];
        let mut r = registers.r;
        let mut next = registers.next;
        let mut steps = runtime.steps;
        let mut runner = Runner::new(self.code, registers, runtime);
        let wants_more = loop {
            let Some(slots @ [first, ..]) = all.get(next).map(Box::as_ref) else { break true };
            if steps >= until {
                break false;
            }
            let exit = (first.superinstruction)(slots, &mut runner, r);
            if exit.done() == 0 {
                break false;
            }
            if let Some(exits) = &mut self.exits {
                exits[next][exit.done()] += 1;
            }
            r = exit.r;
            next = exit.next();
            steps += exit.done() as u64;
        };
        *registers = Registers { r, next, ..runner.registers };
        runtime.steps = steps;
        wants_more
    }

    /// Adds to each order's count the number of times that superblocks carried it out.
    pub fn count(&self, counts: &mut [u64]) {
        for (first, exits) in self.exits.iter().flatten().enumerate() {
            for (done, &times) in exits.iter().enumerate().filter(|&(_, &times)| times > 0) {
                superblock::path(self.code, first)
                    .take(done)
                    .for_each(|order| counts[order] += times);
            }
        }
    }
}
