//! Frames. Each call has one in the store, so recursion never touches the native stack.
//!
//! | Cell | Holds |
//! |---|---|
//! | 0 | where to resume, and the caller's frame |
//! | 1 | the static link, and the routine |
//! | 2 | how to convert the result, and the height of the evaluator's operand stack |
//! | 3 | a function's value |
//! | 4… | the parameters, the variables, and the operand stack or the working cells |

use super::Passage;
use crate::arithmetic::{Type, Word};
use crate::tables::{DeclId, FIRST_PARAMETER, MAIN, RoutineId, Tables};

/// The conversion that a caller asks for on a routine's result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Conversion(u16);

impl Conversion {
    pub const NONE: Conversion = Conversion(0);

    /// Converts from the type `from` to the type `to`. If `from` is `Type::Address`, the value at
    /// that address is loaded first.
    #[inline]
    pub fn new(from: Type, to: Type) -> Conversion {
        Conversion::through(from, Passage::Direct, to)
    }

    /// Like `new`, for a value that also passes through formal parameters of other types.
    #[inline]
    pub fn through(from: Type, passage: Passage, to: Type) -> Conversion {
        let changes_the_result = match to {
            Type::Real => passage.rounds(),
            Type::Any | Type::Address => true,
            _ => false,
        };
        let passage = if changes_the_result { passage } else { Passage::Direct };
        if from == to && passage == Passage::Direct {
            return Conversion::NONE;
        }
        Conversion((passage as u16) << 8 | (from as u16) << 4 | to as u16)
    }

    /// The types `from` and `to`.
    #[inline]
    pub fn types(self) -> (Type, Type) {
        (Type::from_bits(u64::from(self.0 >> 4 & 15)), Type::from_bits(u64::from(self.0 & 15)))
    }

    #[inline]
    pub fn passage(self) -> Passage {
        Passage::from_bits(u64::from(self.0 >> 8))
    }
}

/// A routine to be called, with its static link: the frame of the routine that encloses it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub routine: RoutineId,
    pub link: usize,
    pub conversion: Conversion,
}

impl Entry {
    #[inline]
    pub fn of(routine: RoutineId, link: usize) -> Entry {
        Entry { routine, link, conversion: Conversion::NONE }
    }
}

fn pair(low: usize, high: usize) -> Word {
    low as Word | (high as Word) << 32
}

impl Entry {
    /// Returns the first four cells of the new frame.
    #[inline]
    pub fn header(self, caller: usize, resume: usize) -> [Word; FIRST_PARAMETER as usize] {
        [pair(resume, caller), pair(self.link, self.routine.index()), self.conversion.0.into(), 0]
    }
}

pub(crate) fn set_height(store: &mut [Word], frame: usize, height: usize) {
    store[frame + 2] |= pair(0, height);
}

/// Reads the frames in a store. A frame is identified by the index of its first cell.
pub(crate) trait Frames {
    fn tables(&self) -> &Tables;

    /// The main frame.
    fn main(&self) -> usize;

    fn word(&self, cell: usize) -> Word;

    #[inline]
    fn resume(&self, frame: usize) -> usize {
        self.word(frame) as u32 as usize
    }

    #[inline]
    fn caller(&self, frame: usize) -> usize {
        (self.word(frame) >> 32) as usize
    }

    #[inline]
    fn link(&self, frame: usize) -> usize {
        self.word(frame + 1) as u32 as usize
    }

    #[inline]
    fn routine(&self, frame: usize) -> RoutineId {
        RoutineId::from_raw_unchecked((self.word(frame + 1) >> 32) as u32)
    }

    #[inline]
    fn conversion(&self, frame: usize) -> Conversion {
        Conversion(self.word(frame + 2) as u16)
    }

    #[inline]
    fn height(&self, frame: usize) -> usize {
        (self.word(frame + 2) >> 32) as usize
    }

    /// The frame of `routine` as seen from `frame`, along the static links.
    #[inline(always)]
    fn frame_of(&self, routine: RoutineId, mut frame: usize) -> usize {
        if routine == MAIN {
            return self.main();
        }
        while self.routine(frame) != routine {
            frame = self.link(frame);
        }
        frame
    }

    /// Returns the call of a declared routine, with the static link as seen from `frame`.
    #[inline(always)]
    fn entry_of(&self, routine: RoutineId, frame: usize) -> Entry {
        Entry::of(routine, self.frame_of(self.tables().routine(routine).parent, frame))
    }

    /// The cell of a variable or a formal parameter, as seen from `frame`.
    #[inline]
    fn cell_of(&self, decl: DeclId, frame: usize) -> usize {
        let decl = self.tables().decl(decl);
        self.frame_of(decl.routine, frame) + decl.cell as usize
    }

    /// The frames of the calls in progress, from `frame` outward, without the main frame.
    #[inline]
    fn callers(&self, frame: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(frame), |&frame| Some(self.caller(frame)))
            .take_while(|&frame| frame != self.main())
    }
}
