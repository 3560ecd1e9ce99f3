//! The quick way to run orders, for when no one watches them.
//!
//! A *stretch* is the way that the orders take from one of them on, for as long as no conditional jump
//! is taken (`stretch`). It is cut into *strides* of a few orders (`join`), and each stride is one host
//! function, put together from a part for each order (`parts`). A stride goes straight on to the next,
//! so orders are counted only where a stretch is left.
//!
//! A part that cannot finish its order changes nothing and leaves the stretch, and the simulator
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

/// With more orders than this, a stretch is made only where the run has come `HOT` times.
const SMALL_PROGRAM: usize = 1 << 12;
const HOT: u8 = 32;
/// Stretches overlap. Once they have so many slots, a new one ends at the first order that may leave it.
const MANY_SLOTS: usize = 1 << 18;
/// Once they have so many, which is about 100 MB, no more are made. Other orders are then taken one by one.
const MOST_SLOTS: usize = 1 << 20;

pub(super) struct Stretches<'a> {
    code: &'a ObjectCode,
    /// The stretch from each order on. It has no slots until it is made.
    all: Vec<Box<[Slot]>>,
    slots: usize,
    /// For each order, how often the run has come there outside a stretch, up to `HOT`.
    heat: Vec<u8>,
    /// For each stretch, how often it was left after each number of orders, if that is wanted.
    exits: Option<Vec<Vec<u64>>>,
}

impl<'a> Stretches<'a> {
    pub fn new(code: &'a ObjectCode, is_counted: bool) -> Stretches<'a> {
        let heat =
            vec![if code.orders.len() <= SMALL_PROGRAM { HOT } else { 0 }; code.orders.len()];
        Stretches { code, all: Vec::new(), slots: 0, heat, exits: is_counted.then(Vec::new) }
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

    /// Says whether it stopped only for want of the next stretch.
    #[inline(never)]
    fn run_those_made(&mut self, registers: &mut Registers, runtime: &mut Runtime) -> bool {
        // Assumes that no limit on steps is reached within the longest stretch.
        let (until, all) = (runtime.free_until(LONGEST as u64), &self.all[..]);
        let (mut r, mut next, mut steps) = (registers.r, registers.next, runtime.steps);
        let mut runner = Runner::new(self.code, registers, runtime);
        let wants_more = loop {
            let Some(slots @ [first, ..]) = all.get(next).map(Box::as_ref) else { break true };
            if steps >= until {
                break false;
            }
            let exit = (first.stride)(slots, &mut runner, r);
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

    /// Adds to the count of each order the times that a stretch has taken it.
    pub fn count(&self, counts: &mut [u64]) {
        for (first, exits) in self.exits.iter().flatten().enumerate() {
            for (done, &times) in exits.iter().enumerate().filter(|&(_, &times)| times > 0) {
                superblock::way(self.code, first)
                    .take(done)
                    .for_each(|order| counts[order] += times);
            }
        }
    }
}
