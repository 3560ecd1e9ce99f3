//! Frames. Each call has one in the store, so recursion never touches the native stack.
//!
//! | Cell | Holds |
//! |---|---|
//! | 0 | where to resume, and the caller's frame |
//! | 1 | the static link, and the routine |
//! | 2 | how to convert the result, and the height of the evaluator's operand stack |
//! | 3 | a function's value |
//! | 4… | the parameters, the variables, and the operand stack or the working cells |

use crate::arithmetic::{Type, Word};
use crate::tables::{FIRST_PARAMETER, RoutineId};

/// What the caller wants done to a routine's result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Conversion(u8);

impl Conversion {
    pub const NONE: Conversion = Conversion(0);
    /// As `to`, this asks for a real that has been rounded on the way.
    pub const WHOLE_REAL: Type = Type::Parameter;
    /// And this, for a value of type `any` that has.
    pub const WHOLE_ANY: Type = Type::Faulty;

    /// A `from` of `Type::Address` asks for the value at that address.
    pub fn new(from: Type, to: Type) -> Conversion {
        if from == to { Conversion::NONE } else { Conversion((from as u8) << 4 | to as u8) }
    }

    pub fn types(self) -> (Type, Type) {
        (Type::from_bits(u64::from(self.0 >> 4)), Type::from_bits(u64::from(self.0 & 15)))
    }
}

/// A routine to be called, with the frame that it sees round it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub routine: RoutineId,
    pub link: usize,
    pub conversion: Conversion,
}

impl Entry {
    pub fn of(routine: RoutineId, link: usize) -> Entry {
        Entry { routine, link, conversion: Conversion::NONE }
    }
}

fn pair(low: usize, high: usize) -> Word {
    low as Word | (high as Word) << 32
}

#[inline(always)]
pub(crate) fn enter(store: &mut [Word], at: usize, entry: Entry, caller: usize, resume: usize) {
    let header = [
        pair(resume, caller),
        pair(entry.link, entry.routine.index()),
        entry.conversion.0.into(),
        0,
    ];
    store[at..at + FIRST_PARAMETER as usize].copy_from_slice(&header);
}

pub(crate) fn resume(store: &[Word], frame: usize) -> usize {
    store[frame] as u32 as usize
}

pub(crate) fn caller(store: &[Word], frame: usize) -> usize {
    (store[frame] >> 32) as usize
}

pub(crate) fn routine(store: &[Word], frame: usize) -> RoutineId {
    RoutineId::from_raw((store[frame + 1] >> 32) as u32)
}

pub(crate) fn link(store: &[Word], frame: usize) -> usize {
    store[frame + 1] as u32 as usize
}

pub(crate) fn conversion(store: &[Word], frame: usize) -> Conversion {
    Conversion(store[frame + 2] as u8)
}

pub(crate) fn set_height(store: &mut [Word], frame: usize, height: usize) {
    store[frame + 2] |= pair(0, height);
}

pub(crate) fn height(store: &[Word], frame: usize) -> usize {
    (store[frame + 2] >> 32) as usize
}

/// The frame of `wanted` as seen from `frame`, along the static links.
#[inline(always)]
pub(crate) fn find(store: &[Word], mut frame: usize, wanted: RoutineId) -> usize {
    while routine(store, frame) != wanted {
        frame = link(store, frame);
    }
    frame
}

/// The frames of the calls in progress, from `frame` outward, without the main one.
pub(crate) fn callers(store: &[Word], frame: usize, main: usize) -> impl Iterator<Item = usize> {
    let outward = move |&frame: &usize| (frame != main).then(|| caller(store, frame));
    std::iter::successors(Some(frame), outward).take_while(move |&frame| frame != main)
}
