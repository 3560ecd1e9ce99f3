//! What happens to a number that passes through formal parameters of another type than its own.
//!
//! In `p(a)`, let `a` be real and the formal `f` of `p` be specified `integer`. Each value that goes
//! through `f` is rounded, in either direction. That stays so when `p` hands `f` on to other
//! procedures. So the description of a parameter, and the address of a variable, both carry a
//! `Passage`, which sums up all the specifications between the variable and its use.

use super::Runtime;
use crate::arithmetic::{Outcome, Type, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passage {
    /// The number keeps its own type.
    Direct,
    /// A real is seen as an integer.
    Rounded,
    /// An integer is seen as a real.
    Floated,
    /// A real is seen as an integer, and that integer as a real again.
    RoundedAndFloated,
}

impl Passage {
    /// The passage whose number is in the lowest two bits.
    #[inline(always)]
    pub fn from_bits(bits: u64) -> Passage {
        match bits & 3 {
            0 => Passage::Direct,
            1 => Passage::Rounded,
            2 => Passage::Floated,
            _ => Passage::RoundedAndFloated,
        }
    }

    /// The passage of a quantity of type `own`, after one more formal parameter of type `specified`.
    #[inline(always)]
    pub fn through(self, own: Type, specified: Type) -> Passage {
        match (own, specified) {
            (Type::Integer, Type::Integer) => Passage::Direct,
            (Type::Real | Type::Any, Type::Integer) => Passage::Rounded,
            (Type::Real | Type::Any, Type::Real) if self.rounds() => Passage::RoundedAndFloated,
            (Type::Integer | Type::Any, Type::Real) => Passage::Floated,
            _ => self,
        }
    }

    #[inline(always)]
    pub fn rounds(self) -> bool {
        matches!(self, Passage::Rounded | Passage::RoundedAndFloated)
    }

    /// The types that a value takes in turn, on its way from the variable to the use.
    pub fn types(self) -> &'static [Type] {
        match self {
            Passage::Direct => &[],
            Passage::Rounded => &[Type::Integer],
            Passage::Floated => &[Type::Real],
            Passage::RoundedAndFloated => &[Type::Integer, Type::Real],
        }
    }
}

impl Runtime<'_> {
    /// Converts a value from the type `from` to the type `to`, by way of the types of a passage.
    #[inline(always)]
    pub(super) fn convert_through(
        &self,
        mut word: Word,
        mut from: Type,
        passage: Passage,
        to: Type,
    ) -> Outcome<Word> {
        for &next in passage.types() {
            word = self.convert(word, from, next)?;
            from = next;
        }
        self.convert(word, from, to)
    }
}
