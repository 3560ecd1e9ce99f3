//! The address of a variable or of an array element, and loading and storing through an address.

use super::parameter::not_assignable;
use super::{Array, Outcome, Passage, Runtime};
use crate::arithmetic::{Fault, Type, Word};
use crate::source::Code;

/// An address in one word. From the top bit down, it holds the variable's own type (3 bits), the
/// `Passage` to the variable (2), the array or 0 for the store (27), and the cell (32). For an
/// element of an `own` array, the array's field names a shape (see `shapes.rs`).
///
/// The thunk of an actual parameter `t[k]` gives an address. If `t` turns out to be a switch, that address
/// has the type `Label`, which no variable has, and holds the label itself.
#[derive(Clone, Copy)]
pub(crate) struct Address(pub Word);

impl Address {
    const PASSAGE_SHIFT: u32 = 59;

    pub fn cell(ty: Type, cell: usize) -> Address {
        Address::element(ty, 0, cell)
    }

    pub fn element(ty: Type, array: usize, offset: usize) -> Address {
        Address((ty as Word) << 61 | (array as Word) << 32 | offset as Word)
    }

    /// Wraps a label as an address. The type fits because the top three bits of a label are zero.
    pub fn of_label(label: Word) -> Address {
        Address((Type::Label as Word) << 61 | label)
    }

    pub fn label(self) -> Option<Word> {
        (self.ty() == Type::Label).then_some(self.0 << 3 >> 3)
    }

    pub fn ty(self) -> Type {
        Type::from_bits(self.0 >> 61)
    }

    /// Whether the variable has the type `ty`, and its values need no conversion on the way.
    #[inline(always)]
    pub fn is_directly_of(self, ty: Type) -> bool {
        self.0 >> Address::PASSAGE_SHIFT == (ty as Word) << 2
    }

    #[inline(always)]
    pub fn passage(self) -> Passage {
        Passage::from_bits(self.0 >> Address::PASSAGE_SHIFT)
    }

    #[inline(always)]
    pub fn with_passage(self, passage: Passage) -> Address {
        let others = self.0 & !(3 << Address::PASSAGE_SHIFT);
        Address(others | (passage as Word) << Address::PASSAGE_SHIFT)
    }

    /// The type that the variable has for the statement that uses this address.
    pub fn seen_type(self) -> Type {
        self.passage().types().last().copied().unwrap_or(self.ty())
    }

    /// The address as seen through one more formal parameter, of type `specified`.
    #[inline(always)]
    pub fn through(self, specified: Type) -> Address {
        self.with_passage(self.passage().through(self.ty(), specified))
    }

    pub fn array(self) -> usize {
        (self.0 >> 32) as usize & ((1 << 27) - 1)
    }

    pub fn offset(self) -> usize {
        self.0 as u32 as usize
    }
}

impl Runtime<'_> {
    /// Returns the variable's present address. An element moves if its `own` array gets new bounds
    /// after the address was computed.
    #[inline(always)]
    pub(super) fn current(&self, address: Address) -> Outcome<Address> {
        match self.shapes.array_in(address, &self.arrays) {
            Some(number) => Ok(Address::element(address.ty(), number, address.offset())),
            None => self.within_new_bounds(address),
        }
    }

    #[cold]
    fn within_new_bounds(&self, address: Address) -> Outcome<Address> {
        let shape = self.shapes.of(address).ok_or_else(Self::gone)?;
        let old = Array { bounds: shape.bounds.clone().into(), ..Array::default() };
        let subscripts = old.subscripts(address.offset());
        let offset = self.arrays[shape.array].offset(subscripts.len(), |number| subscripts[number]);
        Ok(Address::element(address.ty(), shape.array, offset.ok_or_else(Self::gone)?))
    }

    fn gone() -> Box<Fault> {
        Fault::new(Code::Index, "the array got new bounds while this element was in use")
    }

    /// Returns the value at an address, converted to the type `ty`.
    #[inline]
    pub fn load_at(&self, address: Address, ty: Type) -> Outcome<Word> {
        if let Some(label) = address.label() {
            return self.convert(label, Type::Label, ty);
        }
        let passage = address.passage();
        let address = self.current(address)?;
        let cells =
            if address.array() == 0 { &self.store } else { &self.arrays[address.array()].cells };
        let word = *cells.get(address.offset()).ok_or_else(Self::gone)?;
        self.convert_through(word, address.ty(), passage, ty)
    }

    /// Stores a value of type `ty` at an address.
    #[inline(always)]
    pub fn store_at(&mut self, address: Address, word: Word, ty: Type) -> Outcome<()> {
        if address.label().is_some() {
            return Err(not_assignable("an element of a switch"));
        }
        let passage = if address.passage().rounds() { Passage::Rounded } else { Passage::Direct };
        let word = self.convert_through(word, ty, passage, address.ty())?;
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
