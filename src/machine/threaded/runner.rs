//! The machine as superinstructions see it.
//!
//! Each base register has a window of 2↑16 cells on the store. A 16-bit address is always inside
//! the window, so reading an operand needs neither a bounds check nor `unsafe`.

use std::cell::Cell;

use index_vec::IndexVec;

use super::superblock::Slot;
use crate::arithmetic::{Machine, Word};
use crate::machine::processor::Registers;
use crate::machine::{Base, ObjectCode};
use crate::runtime::{Address, Array, Frames, Runtime, Shapes, WINDOW};
use crate::tables::{FIRST_PARAMETER, RoutineId, Tables};

type Window = [Cell<Word>; WINDOW];

// The values of a handler's parameter `AT`, which says where the operand is.
pub(super) const ANYWHERE: u8 = 0;
pub(super) const LOCAL: u8 = 1;
pub(super) const NEXT: u8 = 2;
pub(super) const CONSTANT: u8 = 3;
/// For an order that has no operand.
pub(super) const NOWHERE: u8 = CONSTANT;

/// The state in which a superblock is left. It is small enough to be returned in two registers.
#[derive(Clone, Copy)]
pub(super) struct SideExit {
    pub r: Word,
    next_and_done: u64,
}

impl SideExit {
    /// Leaves the superblock without carrying out the slot's order.
    #[inline(always)]
    pub fn before(slot: &Slot, r: Word) -> SideExit {
        SideExit { r, next_and_done: u64::from(slot.position) << 32 | u64::from(slot.index) }
    }

    /// Leaves the superblock after the slot's order. The run continues at the order `next`.
    #[inline(always)]
    pub fn after(slot: &Slot, r: Word, next: u32) -> SideExit {
        SideExit { r, next_and_done: u64::from(slot.position + 1) << 32 | u64::from(next) }
    }

    pub fn next(self) -> usize {
        self.next_and_done as u32 as usize
    }

    /// How many orders were carried out.
    pub fn done(self) -> usize {
        (self.next_and_done >> 32) as usize
    }
}

pub(super) struct Runner<'a> {
    /// `r` and `next` are out of date here: superinstructions pass those two as arguments and
    /// results.
    pub registers: Registers,
    windows: [&'a Window; 5],
    store: &'a [Cell<Word>],
    pub arrays: &'a mut [Array],
    shapes: &'a Shapes,
    /// A frame that ends at or below this address fits in the store without growing it.
    store_limit: usize,
    pub sizes: &'a IndexVec<RoutineId, u32>,
    pub tables: &'a Tables,
    pub code: &'a ObjectCode,
}

#[inline(always)]
fn window(store: &[Cell<Word>], first: usize) -> Option<&Window> {
    let first = first as u32 as usize;
    store.get(first..first + WINDOW)?.try_into().ok()
}

impl Frames for Runner<'_> {
    fn tables(&self) -> &Tables {
        self.tables
    }

    fn main(&self) -> usize {
        self.registers.bases[Base::Main as usize]
    }

    #[inline(always)]
    fn word(&self, cell: usize) -> Word {
        self.store[cell].get()
    }
}

impl<'a> Runner<'a> {
    #[inline(always)]
    pub fn new(code: &'a ObjectCode, registers: &Registers, runtime: &'a mut Runtime) -> Self {
        let store = Cell::from_mut(&mut runtime.store[..]).as_slice_of_cells();
        let at_base = |base| window(store, registers.bases[base]).expect("the store has a margin");
        Runner {
            registers: *registers,
            windows: std::array::from_fn(at_base),
            store,
            arrays: &mut runtime.arrays,
            shapes: &runtime.shapes,
            store_limit: runtime.store_limit,
            sizes: &runtime.sizes,
            tables: runtime.tables,
            code,
        }
    }

    pub fn machine(&self) -> Machine {
        self.tables.machine
    }

    /// The cell at the address of the slot's order.
    #[inline(always)]
    pub fn cell<const AT: u8>(&self, slot: &Slot) -> &'a Cell<Word> {
        let base = match AT {
            LOCAL => Base::Local,
            NEXT => Base::Next,
            _ => slot.order.base,
        };
        &self.window(base)[usize::from(slot.order.address as u16)]
    }

    #[inline(always)]
    pub fn operand<const AT: u8>(&self, slot: &Slot) -> Word {
        if AT == CONSTANT { slot.constant } else { self.cell::<AT>(slot).get() }
    }

    #[inline(always)]
    pub fn window(&self, base: Base) -> &'a Window {
        self.windows[base as usize]
    }

    /// The list in the next frame: q1, q2 and so on.
    #[inline(always)]
    pub fn list(&self) -> &'a [Cell<Word>] {
        &self.window(Base::Next)[FIRST_PARAMETER as usize..]
    }

    #[inline(always)]
    pub fn set_base(&mut self, base: Base, first: usize) -> Option<()> {
        self.windows[base as usize] = window(self.store, first)?;
        self.registers.bases[base as usize] = first;
        Some(())
    }

    /// Points the base `to` at the frame that the base `from` points at.
    #[inline(always)]
    fn hand_on(&mut self, from: Base, to: Base) {
        self.windows[to as usize] = self.windows[from as usize];
        self.registers.bases[to as usize] = self.registers.bases[from as usize];
    }

    /// Makes the frame for a call. Assumes that the store need not grow, and that no limit is passed.
    #[inline(always)]
    pub fn enter(&mut self, header: [Word; FIRST_PARAMETER as usize], size: u32) -> Option<()> {
        let end = self.registers.q() + size as usize;
        if end > self.store_limit {
            return None;
        }
        let frame = self.window(Base::Next);
        window(self.store, end)?;
        self.hand_on(Base::Next, Base::Local);
        self.set_base(Base::Next, end)?;
        for (cell, &word) in header.iter().enumerate() {
            frame[cell].set(word);
        }
        Some(())
    }

    #[inline(always)]
    pub fn return_to(&mut self, caller: usize) -> Option<()> {
        window(self.store, caller)?;
        self.hand_on(Base::Local, Base::Next);
        self.set_base(Base::Local, caller)
    }

    /// The variable at an address.
    #[inline(always)]
    pub fn variable(&mut self, address: Address) -> Option<&Cell<Word>> {
        match self.shapes.array_in(address, self.arrays)? {
            0 => self.store.get(address.offset()),
            array => {
                let element = self.arrays.get_mut(array)?.cells.get_mut(address.offset())?;
                Some(Cell::from_mut(element))
            }
        }
    }
}
