//! The handlers that call and return.
//!
//! The running system is slow to work out which call a formal parameter leads to. So each slot
//! caches the last call that it made, and repeats that call for a description that differs only in
//! its frame.

use std::ops::ControlFlow::{Break, Continue};

use super::handlers::{Flow, Handler, handlers};
use super::runner::{ANYWHERE, Runner, SideExit};
use super::superblock::Slot;
use crate::arithmetic::{Type, Value, Word};
use crate::machine::Opcode;
use crate::runtime::frame::{Conversion, Entry};
use crate::runtime::{Address, Description, Fetched, Frames, Passage};
use crate::tables::{FIRST_PARAMETER, RoutineId};

/// A cached call. It lacks only the static link.
#[derive(Clone, Copy)]
pub(super) struct KnownCall {
    /// Identifies the descriptions that led to this call.
    key: u64,
    routine: RoutineId,
    conversion: Conversion,
    /// The routine's first order, and the size of its frame.
    first: u32,
    size: u32,
}

impl KnownCall {
    /// No descriptions have this key.
    const NO_KEY: u64 = u64::MAX;

    pub fn new(routine: RoutineId, first: u32, size: u32) -> KnownCall {
        KnownCall { key: KnownCall::NO_KEY, routine, conversion: Conversion::NONE, first, size }
    }

    #[inline(always)]
    fn enter(self, link: usize, slot: &Slot, runner: &mut Runner) -> Option<()> {
        let entry = Entry { routine: self.routine, link, conversion: self.conversion };
        runner.enter(entry.header(runner.registers.p(), slot.index as usize + 1), self.size)
    }
}

handlers! {
    /// The superblock continues with the first order of the routine.
    Call(slot, runner, r) {
        slot.callee.get().enter(runner.frame_of(slot.parent, runner.registers.p()), slot, runner)?;
        Some(Continue(r))
    }

    NameValue(slot, runner, r) {
        let actual = formal(slot, runner);
        // Assumes that the cell needs no conversion.
        if actual.is_cell_of(slot.ty()) {
            return Some(Continue(runner.word(actual.place())));
        }
        call_through(actual, actual.identity(), slot, runner, r)
    }

    NameAddress(slot, runner, r) {
        let actual = slot.order.as_specified(formal(slot, runner));
        match actual.variable() {
            Some(address) => Some(Continue(address.0)),
            None => call_through(actual, actual.identity(), slot, runner, r),
        }
    }

    CallFormal(slot, runner, r) {
        const MOST_IN_KEY: usize = 5;
        let actual = formal(slot, runner);
        let list = &runner.list()[..MOST_IN_KEY];
        let key = list.get(..slot.order.count.into()).and_then(|list| {
            list.iter().try_fold(actual.identity(), |key, it| Some(key << 6 | Description(it.get()).sort()?))
        });
        match key {
            Some(key) => call_through(actual, key, slot, runner, r),
            None => Some(Break(ask_the_system(slot, runner, r, KnownCall::NO_KEY))),
        }
    }

    /// Assumes that the result needs no conversion, unless the frame asks for a conversion.
    Return(slot, runner, r) {
        if runner.conversion(runner.registers.p()) != Conversion::NONE {
            return Some(Break(convert_and_return(slot, runner, r)));
        }
        leave_routine(slot, runner, r).map(Break)
    }
}

#[inline(always)]
fn formal(slot: &Slot, runner: &Runner) -> Description {
    Description(runner.operand::<ANYWHERE>(slot))
}

#[inline(always)]
fn call_through(
    actual: Description,
    key: u64,
    slot: &Slot,
    runner: &mut Runner,
    r: Word,
) -> Option<Flow> {
    let callee = slot.callee.get();
    // Assumes that the key holds all that decides the call: the routine, and the sort of each parameter.
    if callee.key != key {
        return Some(Break(ask_the_system(slot, runner, r, key)));
    }
    callee.enter(actual.place(), slot, runner)?;
    Some(Break(SideExit::after(slot, r, callee.first)))
}

/// The slow path: uses a parameter as the simulator would, and caches any call under `key`.
#[inline(never)]
fn ask_the_system(slot: &Slot, runner: &mut Runner, r: Word, key: u64) -> SideExit {
    let actual = formal(slot, runner);
    let list = runner.registers.q() + FIRST_PARAMETER as usize;
    let fetched = match slot.order.opcode {
        Opcode::NameValue => actual.value(runner, slot.ty()),
        Opcode::NameAddress => slot.order.as_specified(actual).address(runner.tables),
        _ => actual.call(runner, slot.ty(), list, slot.order.count.into()).map(Fetched::Call),
    };
    let exit = fetched.ok().and_then(|fetched| match fetched {
        Fetched::Word(word, conversion) => {
            Some(SideExit::after(slot, converted(runner, word, conversion)?, slot.index + 1))
        }
        Fetched::Call(Entry { routine, link, conversion }) => {
            let first = runner.code.entries[routine];
            let size = runner.sizes[routine];
            slot.callee.set(KnownCall { key, routine, conversion, first, size });
            slot.callee.get().enter(link, slot, runner).map(|()| SideExit::after(slot, r, first))
        }
    });
    exit.unwrap_or(SideExit::before(slot, r))
}

#[inline(always)]
fn leave_routine(slot: &Slot, runner: &mut Runner, result: Word) -> Option<SideExit> {
    let p = runner.registers.p();
    let resume = runner.resume(p);
    let caller = runner.caller(p);
    runner.return_to(caller).map(|()| SideExit::after(slot, result, resume as u32))
}

#[inline(never)]
fn convert_and_return(slot: &Slot, runner: &mut Runner, r: Word) -> SideExit {
    converted(runner, r, runner.conversion(runner.registers.p()))
        .and_then(|result| leave_routine(slot, runner, result))
        .unwrap_or(SideExit::before(slot, r))
}

/// Converts a result, if it only needs to be loaded, made real, packed or unpacked. Returns `None`
/// for any other conversion.
#[inline(always)]
pub(super) fn converted(runner: &mut Runner, word: Word, conversion: Conversion) -> Option<Word> {
    if conversion.passage() != Passage::Direct {
        return None;
    }
    let (word, from, to) = match conversion.types() {
        (Type::Address, _) if Address(word).label().is_some() => return None,
        (Type::Address, _) if Address(word).passage() != Passage::Direct => return None,
        (Type::Address, to) => (runner.variable(Address(word))?.get(), Address(word).ty(), to),
        (from, to) => (word, from, to),
    };
    if from == to {
        return Some(word);
    }
    let value = Value::unpacked(from, word)?;
    match (value.ty, to) {
        (Type::Integer, Type::Real) => Some(runner.machine().float(value.word)),
        (Type::Integer | Type::Real | Type::Boolean, Type::Any) => value.packed(),
        _ => (value.ty == to).then_some(value.word),
    }
}
