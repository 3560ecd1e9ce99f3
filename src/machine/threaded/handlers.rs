//! A handler for the usual case of each order. Each handler is a type, so that the Rust compiler
//! can inline several handlers into one superinstruction. The computations themselves are in
//! `processor` and in the running system.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};

use super::calls::converted;
use super::runner::{ANYWHERE, Runner, SideExit};
use super::superblock::Slot;
use crate::arithmetic::{Binary, Machine, Type, Value, Word, integer};
use crate::machine::processor::operate;
use crate::machine::{Base, Condition, Opcode};
use crate::runtime::frame::Conversion;
use crate::runtime::{
    Address, Array, Description, Dynamic, Frames, JumpTarget, are_kept, on_numbers,
};

/// Either continue to the next order with this accumulator, or leave the superblock.
pub(super) type Flow = ControlFlow<SideExit, Word>;

/// A sequence of handlers, as nested pairs such as `(((), Load<LOCAL>), Add<CONSTANT>)`.
pub(super) trait Orders {
    const COUNT: usize;

    fn take(slots: &[Slot], runner: &mut Runner, r: Word) -> Flow;
}

impl Orders for () {
    const COUNT: usize = 0;

    #[inline(always)]
    fn take(_: &[Slot], _: &mut Runner, r: Word) -> Flow {
        Continue(r)
    }
}

/// The orders in `Before`, followed by the order `Last`.
impl<Before: Orders, Last: Handler> Orders for (Before, Last) {
    const COUNT: usize = Before::COUNT + 1;

    #[inline(always)]
    fn take(slots: &[Slot], runner: &mut Runner, r: Word) -> Flow {
        let r = Before::take(slots, runner, r)?;
        let slot = &slots[Before::COUNT];
        match Last::take(slot, runner, r) {
            Some(flow) => flow,
            None => Break(unusual(slot, r)),
        }
    }
}

#[cold]
#[inline(never)]
fn unusual(slot: &Slot, r: Word) -> SideExit {
    SideExit::before(slot, r)
}

/// Carries out one order. In an unusual case, `take` changes nothing and returns `None`.
pub(super) trait Handler {
    fn take(slot: &Slot, runner: &mut Runner, r: Word) -> Option<Flow>;
}

macro_rules! handlers {
    ($($(#[$doc:meta])* $name:ident $(<$($number:ident),*>)?
        ($slot:pat, $runner:pat, $r:pat) $body:block)*) => {$(
        $(#[$doc])*
        pub(super) struct $name $(<$(const $number: u8),*>)?;

        impl $(<$(const $number: u8),*>)? Handler for $name $(<$($number),*>)? {
            #[inline(always)]
            fn take($slot: &Slot, $runner: &mut Runner, $r: Word) -> Option<Flow> $body
        }
    )*};
}

pub(super) use handlers;

/// Defines a handler for each of these opcodes, with the default machine's arithmetic. Where the
/// GIER's arithmetic differs, `superinstruction` must choose `Operate` instead.
macro_rules! operations {
    ($($name:ident)*) => {
        handlers! {$(
            $name<AT>(slot, runner, r) {
                let c = Some(runner.operand::<AT>(slot));
                operate(Machine::Modern, Opcode::$name, slot.ty(), r, c).map(Continue)
            }
        )*}
    };
}

operations! {
    Load Add Subtract Multiply Divide AddReal SubtractReal MultiplyReal DivideReal Float
    And Or Not Compare CompareReversed CompareReal CompareRealReversed TimesSign
}

handlers! {
    /// Any other operation, on either machine.
    Operate(slot, runner, r) {
        let c = Some(runner.operand::<ANYWHERE>(slot));
        operate(runner.machine(), slot.order.opcode, slot.ty(), r, c).map(Continue)
    }

    Power(slot, runner, r) {
        let Opcode::Power { exponent } = slot.order.opcode else { return None };
        let base = Value::new(slot.ty(), runner.list()[0].get());
        let exponent = Value::new(exponent, r);
        runner.machine().apply(Binary::Power, slot.ty(), base, exponent).ok().map(Continue)
    }

    /// An operator with an operand of type `any`, or a check of such a value's type. Assumes numbers
    /// that fit in a word, and a check that converts nothing.
    Untyped(slot, runner, r) {
        let operation = runner.code.dynamic[slot.order.address as usize];
        let number = |ty, word| Value::unpacked(ty, word).filter(|it| it.ty.is_arithmetic());
        let value = match operation {
            Dynamic::Binary { op, ty, left, right } => {
                let a = number(left, runner.list()[0].get())?;
                let b = number(right, r)?;
                on_numbers(runner.machine(), op, ty, a, b).ok()?
            }
            Dynamic::Fit { from, to, .. } => Value::unpacked(from, r).filter(|it| it.ty == to)?,
            _ => return None,
        };
        if operation.result() == Type::Any { value.packed() } else { Some(value.word) }.map(Continue)
    }

    Test<CONDITION>(_, _, r) {
        operate(Machine::Modern, Opcode::Test(Condition(CONDITION)), Type::Boolean, r, None).map(Continue)
    }

    /// Assumes that pass 7 never reads the accumulator after a conditional jump. So the handler
    /// leaves 0 there, and the Rust compiler can omit computing the sign.
    JumpIf<CONDITION>(slot, _, r) {
        let holds = Condition(CONDITION).holds(integer(r));
        Some(if holds { Break(SideExit::after(slot, 0, slot.order.address)) } else { Continue(0) })
    }

    Choose(slot, runner, r) {
        Some(match runner.tables.choose(slot.order.case(), r) {
            Some(label) => Break(SideExit::after(slot, r, runner.code.labels[label])),
            None => Continue(r),
        })
    }

    LoadLabel(slot, runner, _) {
        Some(Continue(slot.template.seen_from(runner, runner.registers.p())))
    }

    /// Assumes that the jump stays in its frame, leaves no array and enters no `for` body.
    Go(slot, runner, r) {
        let target = JumpTarget::of(r, runner.tables).filter(|it| it.frame == runner.registers.p())?;
        if target.is_in_idle_body(runner) || target.leaves_arrays(runner.arrays, runner.tables) {
            return None;
        }
        if let Some(running) = target.running {
            runner.variable(Address::cell(Type::Integer, running))?.set(target.body.raw().into());
        }
        Some(Break(SideExit::after(slot, r, runner.code.labels[target.label])))
    }

    Enquiry(slot, _, _) {
        Some(Continue(slot.constant))
    }

    Store<AT>(slot, runner, r) {
        runner.cell::<AT>(slot).set(r);
        Some(Continue(r))
    }

    StoreZero(slot, runner, r) {
        runner.cell::<ANYWHERE>(slot).set(0);
        Some(Continue(r))
    }

    /// Assumes that the variable has the type of the value, and that its array has kept its shape.
    StoreIndirect<AT>(slot, runner, r) {
        let address = Address(runner.operand::<AT>(slot));
        if !address.is_directly_of(slot.ty()) {
            return None;
        }
        runner.variable(address)?.set(r);
        Some(Continue(r))
    }

    LoadM<AT>(slot, runner, r) {
        runner.registers.m = runner.operand::<AT>(slot);
        Some(Continue(r))
    }

    /// `LoadM` of a real formal parameter that is passed on to another procedure.
    HandOn(slot, runner, r) {
        runner.registers.m = slot.order.as_specified(Description(runner.operand::<ANYWHERE>(slot))).0;
        Some(Continue(r))
    }

    StoreM<AT>(slot, runner, r) {
        runner.cell::<AT>(slot).set(runner.registers.m);
        Some(Continue(r))
    }

    LoadAddress(slot, runner, r) {
        runner.registers.m = Address::cell(slot.ty(), runner.registers.cell(&slot.order)).0;
        Some(Continue(r))
    }

    Describe(slot, runner, r) {
        runner.registers.m = slot.template.seen_from(runner, runner.registers.p());
        Some(Continue(r))
    }

    Begin(slot, runner, r) {
        let cells = runner.window(Base::Local).get(slot.order.address as usize..)?;
        cells.get(..slot.order.count.into())?.iter().for_each(|cell| cell.set(0));
        Some(Continue(r))
    }

    /// Assumes that the arrays are `own`, and already exist with these bounds.
    KeepArrays(slot, runner, r) {
        let bounds = runner.list().get(..slot.order.count.into())?.iter().map(Cell::get);
        are_kept(runner.arrays, runner.tables, slot.order.decl(), bounds).then_some(Continue(r))
    }

    SetFrame(slot, runner, r) {
        runner.set_base(Base::Outer, runner.frame_of(slot.order.routine(), runner.registers.p()))?;
        Some(Continue(r))
    }

    /// Assumes that the array has the type of the order.
    Element<AT, RANK>(slot, runner, r) {
        let number = usize::try_from(runner.operand::<AT>(slot).wrapping_sub(slot.no_array));
        let Some(array) = number.ok().and_then(|number| runner.arrays.get(number)) else {
            return Some(Break(element_of_other_type::<AT>(slot, runner, r)));
        };
        array.cells.get(offset::<RANK>(array, slot, runner, r)?).copied().map(Continue)
    }

    ElementAddress<AT, RANK>(slot, runner, r) {
        let address = Address(element_address::<AT, RANK>(slot, runner, r)?);
        Some(Continue(slot.order.as_specified_place(address).0))
    }
}

#[inline(always)]
fn element_address<const AT: u8, const RANK: u8>(
    slot: &Slot,
    runner: &Runner,
    r: Word,
) -> Option<Word> {
    let description = Description(runner.operand::<AT>(slot));
    if !description.is_array() {
        return None;
    }
    let array = runner.arrays.get(description.place())?;
    Some(array.address(description, offset::<RANK>(array, slot, runner, r)?).0)
}

#[inline(never)]
fn element_of_other_type<const AT: u8>(slot: &Slot, runner: &mut Runner, r: Word) -> SideExit {
    element_address::<AT, ANY_RANK>(slot, runner, r)
        .and_then(|address| converted(runner, address, Conversion::new(Type::Address, slot.ty())))
        .map_or(SideExit::before(slot, r), |value| SideExit::after(slot, value, slot.index + 1))
}

/// A `RANK` that means: read the number of subscripts from the order.
pub(super) const ANY_RANK: u8 = 0;

/// Returns the index of an element in its array. The last subscript is in the accumulator, and the
/// others are in the next frame.
#[inline(always)]
fn offset<const RANK: u8>(
    array: &Array,
    slot: &Slot,
    runner: &Runner,
    last: Word,
) -> Option<usize> {
    let rank = if RANK == ANY_RANK { slot.order.count.into() } else { usize::from(RANK) };
    let list = runner.list();
    array.offset(rank, |number| if number + 1 == rank { last } else { list[number].get() })
}
