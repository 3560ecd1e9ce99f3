//! The bounds that `own` arrays have had.
//!
//! An `own` array may get new bounds while the address of one of its elements waits on a stack, as in
//! `v[4] := p(1)`, where `p` declares `v` again. So such an address names a *shape*: the array together
//! with the bounds that it had then. A shape that no address names any more is used again.

use super::array::Bound;
use super::{Address, Array};
use crate::arithmetic::Word;

/// In an address, numbers below this are arrays, and the others are shapes.
pub(super) const FIRST_SHAPE: usize = 1 << 26;
/// The cells that a shape takes besides its bounds.
const SHAPE_CELLS: usize = 6;

#[derive(Default)]
pub(super) struct Shape {
    /// The number of the array.
    pub array: usize,
    pub bounds: Vec<Bound>,
}

#[derive(Default)]
pub(crate) struct Shapes {
    /// Each shape from `FIRST_SHAPE` on.
    all: Vec<Shape>,
    /// The indices in `all` that are free.
    free: Vec<usize>,
    /// How many cells the shapes have taken since the last search for unused ones.
    new_cells: usize,
}

impl Shapes {
    /// The number of the array in an address. It is `None` if an `own` array has got new bounds since.
    #[inline(always)]
    pub fn array_in(&self, address: Address, arrays: &[Array]) -> Option<usize> {
        let Some(index) = address.array().checked_sub(FIRST_SHAPE) else {
            return Some(address.array());
        };
        let number = self.all.get(index)?.array;
        (arrays[number].shape == address.array()).then_some(number)
    }

    /// The shape in the address of an element of an `own` array.
    pub(super) fn of(&self, address: Address) -> Option<&Shape> {
        self.all.get(address.array().checked_sub(FIRST_SHAPE)?)
    }

    /// Keeps a shape, and returns the number that addresses hold for it.
    pub(super) fn add(&mut self, shape: Shape, store: &[Word], arrays: &[Array]) -> usize {
        // A search takes time in proportion to the store, so it waits until the new shapes take as
        // many cells as the store.
        if self.new_cells > store.len() {
            self.free_unused(store, arrays);
        }
        self.new_cells += SHAPE_CELLS + 2 * shape.bounds.len();
        let index = self.free.pop().unwrap_or(self.all.len());
        if index == self.all.len() {
            self.all.push(Shape::default());
        }
        self.all[index] = shape;
        FIRST_SHAPE + index
    }

    /// Frees each shape that no array has and no word of the store names. A word that only looks like
    /// such an address keeps a shape for longer, which does no harm.
    fn free_unused(&mut self, store: &[Word], arrays: &[Array]) {
        let mut is_used = vec![false; self.all.len()];
        let in_addresses = store.iter().map(|&word| Address(word).array());
        let in_arrays = arrays.iter().map(|array| array.shape);
        for number in in_addresses.chain(in_arrays) {
            if let Some(is_used) = is_used.get_mut(number.wrapping_sub(FIRST_SHAPE)) {
                *is_used = true;
            }
        }
        self.free = (0..is_used.len()).filter(|&index| !is_used[index]).collect();
        for &index in &self.free {
            self.all[index] = Shape::default();
        }
        self.new_cells = 0;
    }
}
