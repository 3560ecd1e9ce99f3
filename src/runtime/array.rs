//! Arrays: allocating them, finding their elements, and freeing them. Every subscript is checked
//! against the bounds of its own dimension.

use std::ops::Deref;

use super::any::misuse;
use super::shapes::{FIRST_SHAPE, Shape};
use super::store::refused;
use super::{ActualKind, Address, Description, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word, integer};
use crate::source::{Code, can_allocate, count};
use crate::tables::{DeclId, Kind, Origin, Tables};

/// How many cells the operating system must be able to supply in addition to a new array.
const SPARE_CELLS: usize = 1 << 19;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bound {
    pub lower: i64,
    pub length: u64,
}

impl Bound {
    /// Returns the lower and the upper bound.
    pub fn limits(&self) -> (i64, i64) {
        (self.lower, self.lower.wrapping_add_unsigned(self.length).wrapping_sub(1))
    }

    /// Returns the distance of a subscript from the lower bound, or `None` if it is out of bounds.
    #[inline(always)]
    pub fn offset(self, subscript: Word) -> Option<usize> {
        let offset = subscript.wrapping_sub(self.lower as u64);
        (offset < self.length).then_some(offset as usize)
    }
}

/// The bounds of an array. The first three are also copied inline, so that most arrays can be
/// indexed without following a pointer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bounds {
    all: Vec<Bound>,
    first: [Bound; 3],
}

impl From<Vec<Bound>> for Bounds {
    fn from(all: Vec<Bound>) -> Bounds {
        Bounds { first: std::array::from_fn(|it| all.get(it).copied().unwrap_or_default()), all }
    }
}

impl Deref for Bounds {
    type Target = [Bound];

    #[inline(always)]
    fn deref(&self) -> &[Bound] {
        self.first.get(..self.all.len()).unwrap_or(&self.all)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Array {
    /// The elements, with the last subscript running fastest.
    pub cells: Vec<Word>,
    /// Empty until the array is made.
    pub bounds: Bounds,
    /// For an `own` array, the number of its current shape, which the addresses of its elements
    /// hold in place of the array's number. It is 0 for other arrays.
    pub shape: usize,
    pub(super) decl: DeclId,
    /// The frame and the depth of the block that owns the array. Leaving that block frees the
    /// array.
    pub(super) owner: (usize, u32),
}

impl Array {
    /// Returns the address of the element at `offset`. `description` must describe this array.
    #[inline(always)]
    pub fn address(&self, description: Description, offset: usize) -> Address {
        Address::element(description.ty(), self.shape.max(description.place()), offset)
    }

    /// How many cells the array counts for against the memory limit, including its bookkeeping.
    pub(super) fn weight(&self) -> usize {
        if self.bounds.is_empty() { 0 } else { self.cells.len() + 2 * self.bounds.len() + 12 }
    }

    /// Returns the index of an element in `cells`, or `None` if `rank` is wrong or a subscript is
    /// out of bounds. `subscript(n)` gives subscript number `n`, counted from 0.
    #[inline(always)]
    pub fn offset(&self, rank: usize, subscript: impl Fn(usize) -> Word) -> Option<usize> {
        if self.bounds.all.len() != rank {
            return None;
        }
        let bounds: &[Bound] = &self.bounds;
        let mut offset = 0usize;
        for (number, bound) in bounds.iter().enumerate() {
            // The product can wrap only if a later dimension is empty, and then there is no result.
            offset = offset
                .wrapping_mul(bound.length as usize)
                .wrapping_add(bound.offset(subscript(number))?);
        }
        Some(offset)
    }

    pub(super) fn subscripts(&self, mut offset: usize) -> Vec<Word> {
        let mut subscripts = vec![0; self.bounds.len()];
        for (subscript, bound) in subscripts.iter_mut().zip(self.bounds.iter()).rev() {
            let length = bound.length.max(1) as usize;
            *subscript = (bound.lower as Word).wrapping_add((offset % length) as Word);
            offset /= length;
        }
        subscripts
    }
}

fn bound_pairs(mut words: impl Iterator<Item = Word>) -> impl Iterator<Item = Bound> {
    std::iter::from_fn(move || {
        let lower = integer(words.next()?);
        let upper = integer(words.next()?);
        let length = i128::from(upper) - i128::from(lower) + 1;
        Some(Bound { lower, length: length.clamp(0, u64::MAX.into()) as u64 })
    })
}

/// Whether the arrays of the segment that starts at `first` are `own`, and already have these
/// bounds. A segment is a group of arrays that share their bounds, as in `a, b[1:n]`.
#[inline]
pub(crate) fn are_kept(
    arrays: &[Array],
    tables: &Tables,
    first: DeclId,
    bounds: impl Iterator<Item = Word> + Clone,
) -> bool {
    tables.segment(first).all(|id| {
        let Kind::Array { fixed: Some(number), .. } = tables.decl(id).kind else { return false };
        let array = &arrays[number as usize];
        array.shape != 0 && bound_pairs(bounds.clone()).eq(array.bounds.iter().copied())
    })
}

/// Whether the last array belongs to a later frame, or to a block of `frame` deeper than `depth`.
#[inline]
pub(super) fn must_release(arrays: &[Array], tables: &Tables, frame: usize, depth: u32) -> bool {
    arrays[1 + tables.fixed_arrays as usize..].last().is_some_and(|it| it.owner > (frame, depth))
}

pub(super) fn list(subscripts: &[Word]) -> String {
    subscripts.iter().map(|&word| integer(word).to_string()).collect::<Vec<_>>().join(", ")
}

impl Runtime<'_> {
    #[inline]
    fn array(&self, description: Description) -> Outcome<&Array> {
        match description.kind() {
            ActualKind::Array => Ok(&self.arrays[description.place()]),
            _ => Err(misuse("an array", &description.in_words())),
        }
    }

    /// Returns the description in `cell` of the main frame, if that cell belongs to a fixed array.
    pub fn fixed_array_in(&self, cell: u32) -> Option<Description> {
        let description = Description(self.store[self.main + cell as usize]);
        if !description.is_array() {
            return None;
        }
        let decl = self.tables.decl(self.arrays.get(description.place())?.decl);
        let is_fixed = matches!(decl.kind, Kind::Array { fixed: Some(_), .. });
        (is_fixed && decl.cell == cell).then_some(description)
    }

    /// Finds the element whose `given` subscripts start at cell `first`. Returns its address if
    /// `ty` is `Type::Address`, and otherwise its value converted to `ty`.
    #[inline]
    pub fn element(
        &self,
        description: Word,
        first: usize,
        given: usize,
        ty: Type,
    ) -> Outcome<Word> {
        let description = Description(description);
        let array = self.array(description)?;
        let subscripts = &self.store[first..first + given];
        let Some(offset) = array.offset(subscripts.len(), |number| subscripts[number]) else {
            return Err(self.why_no_element(array, subscripts));
        };
        let address = array.address(description, offset);
        if ty == Type::Address { Ok(address.0) } else { self.load_at(address, ty) }
    }

    #[cold]
    fn why_no_element(&self, array: &Array, subscripts: &[Word]) -> Box<Fault> {
        let name = self.tables.name_of(array.decl);
        if array.bounds.is_empty() {
            let message = format!("the array `{name}` is used before its declaration is reached");
            return Fault::new(Code::Index, message)
                .hint("an array is made where it is declared; move that up");
        }
        if array.bounds.len() != subscripts.len() {
            let message = format!(
                "`{name}` takes {}, but has {} here",
                count(array.bounds.len(), "subscript"),
                subscripts.len()
            );
            return Fault::new(Code::SubscriptCount, message);
        }
        let pair = |bound: &Bound| {
            format!("{}:{}", bound.lower, i128::from(bound.lower) + i128::from(bound.length) - 1)
        };
        let bounds: Vec<_> = array.bounds.iter().map(pair).collect();
        Fault::new(
            Code::Index,
            format!("{name}[{}] is outside the bounds [{}]", list(subscripts), bounds.join(", ")),
        )
    }

    /// Allocates the arrays of the segment that starts at the declaration `first`. The `given`
    /// bounds are in the cells that start at `from`.
    pub fn make_arrays(
        &mut self,
        first: DeclId,
        from: usize,
        given: usize,
        frame: usize,
    ) -> Outcome<()> {
        let words = &self.store[from..from + given];
        self.demand(words, "a bound")?;
        if are_kept(&self.arrays, self.tables, first, words.iter().copied()) {
            return Ok(());
        }
        let bounds: Vec<_> = bound_pairs(words.iter().copied()).collect();
        for id in self.tables.segment(first) {
            let decl = self.tables.decl(id);
            let Kind::Array { fixed: Some(number), .. } = decl.kind else {
                let array = self.new_array(id, bounds.clone(), frame)?;
                self.push_array(array, id, frame);
                continue;
            };
            let number = number as usize;
            let is_own = decl.origin == Origin::Own;
            let old = std::mem::take(&mut self.arrays[number]);
            self.arrays[number].decl = id;
            self.array_cells -= old.weight();
            let mut array = self.new_array(id, bounds.clone(), frame)?;
            if is_own {
                let shape = Shape { array: number, bounds: bounds.clone() };
                let fixed_arrays = &self.arrays[..=self.tables.fixed_arrays as usize];
                array.shape = self.shapes.add(shape, &self.store, fixed_arrays);
            }
            // An own array keeps the elements that lie within both its old and its new bounds.
            let kept = if is_own { &old.cells[..] } else { &[] };
            for (offset, &word) in kept.iter().enumerate() {
                let subscripts = old.subscripts(offset);
                if let Some(offset) = array.offset(subscripts.len(), |number| subscripts[number]) {
                    array.cells[offset] = word;
                }
            }
            self.arrays[number] = array;
        }
        Ok(())
    }

    /// Replaces the description of an array called by value with that of a copy.
    pub fn copy_array(&mut self, formal: DeclId, frame: usize) -> Outcome<()> {
        let decl = self.tables.decl(formal);
        let actual = Description(self.store[frame + decl.cell as usize]);
        let mut copy = self.new_array(formal, self.array(actual)?.bounds.to_vec(), frame)?;
        for (to, &from) in copy.cells.iter_mut().zip(&self.arrays[actual.place()].cells) {
            *to = self.convert(from, actual.ty(), decl.ty)?;
        }
        self.push_array(copy, formal, frame);
        Ok(())
    }

    fn new_array(&mut self, decl: DeclId, bounds: Vec<Bound>, frame: usize) -> Outcome<Array> {
        let size = bounds.iter().fold(1u64, |size, bound| size.saturating_mul(bound.length));
        let owner = (frame, self.tables.block(self.tables.decl(decl).block).array_depth);
        let mut array = Array { cells: Vec::new(), bounds: bounds.into(), shape: 0, decl, owner };
        let used = self.end_of(frame) - self.main + self.array_cells + array.weight();
        let tables = self.tables;
        let subject = || {
            let at_least = if size == u64::MAX { "at least " } else { "" };
            format!("`{}`, with {at_least}{size} elements, would need", tables.name_of(decl))
        };
        if size.saturating_add(used as u64) > self.capacity() as u64 {
            return Err(self.out_of_memory(&subject(), "make the array smaller"));
        }
        // `vec!` aborts if the operating system refuses memory, so ask first and report an error.
        // The check is repeated each time the arrays have grown by half of `SPARE_CELLS`.
        let total = self.array_cells + array.weight() + size as usize;
        let is_new_ground = total / (SPARE_CELLS / 2) > self.array_cells / (SPARE_CELLS / 2);
        if self.arrays.len() >= FIRST_SHAPE
            || self.arrays.try_reserve(1).is_err()
            || is_new_ground && !can_allocate(8 * (size as usize + SPARE_CELLS))
        {
            return Err(refused(&subject(), "make the arrays smaller, or fewer"));
        }
        array.cells = vec![0; size as usize];
        // One step that makes a large array takes as long as many others, so ask sooner to stop.
        self.next_asking = self.next_asking.saturating_sub(size);
        self.array_cells += array.weight();
        self.set_store_limit();
        Ok(array)
    }

    fn push_array(&mut self, array: Array, decl: DeclId, frame: usize) {
        let decl = self.tables.decl(decl);
        self.store[frame + decl.cell as usize] = Description::array(decl.ty, self.arrays.len()).0;
        self.arrays.push(array);
    }

    /// Frees the arrays of later frames, and the arrays of `frame` in blocks deeper than `depth`.
    pub fn release(&mut self, frame: usize, depth: u32) {
        while must_release(&self.arrays, self.tables, frame, depth)
            && let Some(array) = self.arrays.pop()
        {
            self.array_cells -= array.weight();
        }
        self.set_store_limit();
    }
}
