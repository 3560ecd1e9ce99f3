//! Threaded code: the quick way to run orders, for when no one watches them. It is fast if the host's compiler
//! makes tail calls, and safe if it does not, since a superblock is short.
//!
//! A *superblock* is the path that the orders take from one of them on, for as long as no conditional jump
//! is taken (`superblock`). It is cut into *superinstructions* of a few orders (`superinstruction`), and each superinstruction is one host
//! function, put together from a handler for each order (`handlers`). A superinstruction goes straight on to the next,
//! so orders are counted only where a superblock is left.
//!
//! A handler that cannot finish its order changes nothing and leaves the superblock, and the simulator
//! takes that order. So every fault is the simulator's, and so is its place.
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

/// With more orders than this, a superblock is made only where the run has come `HOT` times.
const SMALL_PROGRAM: usize = 1 << 12;
const HOT: u8 = 32;
/// Superblocks overlap. Once they have so many slots, a new one ends at the first order that may leave it.
const MANY_SLOTS: usize = 1 << 18;
/// Once they have so many, which is about 100 MB, no more are made. Other orders are then taken one by one.
const MOST_SLOTS: usize = 1 << 20;

pub(super) struct Superblocks<'a> {
    code: &'a ObjectCode,
    /// The superblock from each order on. It has no slots until it is made.
    all: Vec<Box<[Slot]>>,
    slots: usize,
    /// For each order, how often the run has come there outside a superblock, up to `HOT`.
    heat: Vec<u8>,
    /// For each superblock, how often it was left after each number of orders, if that is wanted.
    exits: Option<Vec<Vec<u64>>>,
}

impl<'a> Superblocks<'a> {
    pub fn new(code: &'a ObjectCode, is_counted: bool) -> Superblocks<'a> {
        let heat =
            vec![if code.orders.len() <= SMALL_PROGRAM { HOT } else { 0 }; code.orders.len()];
        Superblocks { code, all: Vec::new(), slots: 0, heat, exits: is_counted.then(Vec::new) }
    }

    /// Runs on, up to an order that the simulator must take.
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

    /// Counts that the run has come to an order, and says whether it had often before.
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
        self.all[first] = superblock::slots(
            self.code,
            runtime,
            first,
            registers.p() == runtime.main,
            self.slots > MANY_SLOTS,
        );
        self.slots += self.all[first].len();
        if let Some(exits) = &mut self.exits {
            exits.resize_with(length, Vec::new);
            exits[first] =
                vec![0; self.all[first].last().map_or(0, |last| last.position as usize + 2)];
        }
    }

    /// Says whether it stopped only for want of the next superblock.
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
            (r, next, steps) = (exit.r, exit.next(), steps + exit.done() as u64);
        };
        *registers = Registers { r, next, ..runner.registers };
        runtime.steps = steps;
        wants_more
    }

    /// Adds to the count of each order the times that a superblock has taken it.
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
