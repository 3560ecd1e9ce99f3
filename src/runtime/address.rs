//! The address of a variable or of an element, and what is found or stored there.

use rustc_hash::FxHashMap;

use super::array::Bound;
use super::parameter::not_assignable;
use super::{Array, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word};
use crate::source::Code;

/// From the top: the variable's own type (3 bits), its array or 0 for the store (29), its cell (32).
///
/// The thunk of an actual parameter `t[k]` gives an address. If `t` turns out to be a switch, that address
/// has the type `Label`, which no variable has, and holds the label itself.
#[derive(Clone, Copy)]
pub(crate) struct Address(pub Word);

impl Address {
    pub fn cell(ty: Type, cell: usize) -> Address {
        Address::element(ty, 0, cell)
    }

    pub fn element(ty: Type, array: usize, offset: usize) -> Address {
        Address((ty as Word) << 61 | (array as Word) << 32 | offset as Word)
    }

    /// The top three bits of a label are zero.
    pub fn of_label(label: Word) -> Address {
        Address((Type::Label as Word) << 61 | label)
    }

    pub fn label(self) -> Option<Word> {
        (self.ty() == Type::Label).then_some(self.0 << 3 >> 3)
    }

    pub fn ty(self) -> Type {
        Type::from_bits(self.0 >> 61)
    }

    pub fn array(self) -> usize {
        (self.0 >> 32) as usize & ((1 << 29) - 1)
    }

    pub fn offset(self) -> usize {
        self.0 as u32 as usize
    }
}

/// An `own` array may get new bounds while the address of an element waits. So such an address names
/// the array together with the bounds that it had then: a shape.
#[derive(Default)]
pub(crate) struct Shapes {
    /// The array's number and its bounds, for each shape from `FIRST_SHAPE` on.
    all: Vec<(usize, Vec<Bound>)>,
    numbers: FxHashMap<(usize, Vec<Bound>), usize>,
}

const FIRST_SHAPE: usize = 1 << 28;

impl Shapes {
    /// The number of the array in an address. For an `own` one, its bounds must be as they were.
    #[inline(always)]
    pub fn array_in(&self, address: Address, arrays: &[Array]) -> Option<usize> {
        let Some(shape) = address.array().checked_sub(FIRST_SHAPE) else {
            return Some(address.array());
        };
        let number = self.all[shape].0;
        (arrays[number].shape == address.array()).then_some(number)
    }

    pub(super) fn of(&mut self, array: usize, bounds: &[Bound]) -> usize {
        *self.numbers.entry((array, bounds.into())).or_insert_with_key(|shape| {
            self.all.push(shape.clone());
            FIRST_SHAPE + self.all.len() - 1
        })
    }
}

impl Runtime<'_> {
    /// Where the variable is now, which had this address when it was found.
    #[inline(always)]
    pub(super) fn current(&self, address: Address) -> Outcome<Address> {
        match self.shapes.array_in(address, &self.arrays) {
            Some(number) => Ok(Address::element(address.ty(), number, address.offset())),
            None => self.within_new_bounds(address),
        }
    }

    #[cold]
    fn within_new_bounds(&self, address: Address) -> Outcome<Address> {
        let (number, bounds) = &self.shapes.all[address.array() - FIRST_SHAPE];
        let old = Array { bounds: bounds.clone().into(), ..Array::default() };
        let subscripts = old.subscripts(address.offset());
        let offset = self.arrays[*number].offset(subscripts.len(), |number| subscripts[number]);
        Ok(Address::element(address.ty(), *number, offset.ok_or_else(Self::gone)?))
    }

    fn gone() -> Box<Fault> {
        Fault::new(Code::Index, "the array got new bounds while this element was in use")
    }

    /// The value at an address, as a value of type `ty`.
    #[inline]
    pub fn load_at(&self, address: Address, ty: Type) -> Outcome<Word> {
        if let Some(label) = address.label() {
            return self.convert(label, Type::Label, ty);
        }
        let address = self.current(address)?;
        let cells =
            if address.array() == 0 { &self.store } else { &self.arrays[address.array()].cells };
        self.convert(*cells.get(address.offset()).ok_or_else(Self::gone)?, address.ty(), ty)
    }

    /// Stores a value of type `ty` at an address.
    #[inline(always)]
    pub fn store_at(&mut self, address: Address, word: Word, ty: Type) -> Outcome<()> {
        if address.label().is_some() {
            return Err(not_assignable("an element of a switch"));
        }
        let word = self.convert(word, ty, address.ty())?;
        let address = self.current(address)?;
        let cells = if address.array() == 0 {
            &mut self.store
        } else {
            &mut self.arrays[address.array()].cells
        };
        *cells.get_mut(address.offset()).ok_or_else(Self::gone)? = word;
        self.last_stored = Some(address);
        Ok(())
    }
}
