//! Decides which orders are joined into one superinstruction. Each method of `Fuser` is a rule of
//! the grammar below. Its type parameter `S` lists the handlers of the orders matched so far.
//!
//! ```text
//! superinstruction      copy | [load] operation | parameter result | any other one order
//! copy        [pm | pd | pa] [gm]
//! operation   arithmetic result | [comparison] sign | logic truth | element | return | result
//! element     value (result | truth) | address stored
//! sign        [test stored | jump | times sign]
//! truth       jump | stored
//! result      [store | store through an address]
//! stored      [store in the frame]
//! ```

use std::ops::ControlFlow::{Break, Continue};

use super::calls::{Call, CallFormal, NameAddress, NameValue, Return};
use super::handlers::*;
use super::runner::{ANYWHERE, CONSTANT, LOCAL, NEXT, NOWHERE, Runner, SideExit};
use super::superblock::{Slot, Superinstruction, enquiry};
use crate::arithmetic::{Machine, Word};
use crate::machine::{Base, Condition, Opcode as Op, Written};

/// Groups the slots into superinstructions, and stores each function in the first slot of its
/// group. The last slot keeps the function `leave`.
pub(super) fn fuse_all(mut slots: Vec<Slot>, machine: Machine) -> Box<[Slot]> {
    let mut first = 0;
    loop {
        let (superinstruction, count) =
            Fuser { slots: &slots[first..slots.len() - 1], machine }.superinstruction();
        if count == 0 {
            slots.truncate(first + 1);
            return slots.into();
        }
        slots[first].superinstruction = superinstruction;
        first += count;
    }
}

/// The function of a superblock's last slot: it leaves the superblock before that slot's order.
pub(super) fn leave(slots: &[Slot], _: &mut Runner, r: Word) -> SideExit {
    SideExit::before(&slots[0], r)
}

fn take<These: Orders>(slots: &[Slot], runner: &mut Runner, r: Word) -> SideExit {
    let next = slots[These::COUNT].superinstruction;
    match These::take(slots, runner, r) {
        Continue(r) => next(&slots[These::COUNT..], runner, r),
        Break(exit) => exit,
    }
}

/// A superinstruction, and the number of its orders.
type Fused = (Superinstruction, usize);

const LT: u8 = Condition::NEGATIVE.0;
const LZ: u8 = Condition::ZERO.0;
const NT: u8 = Condition::NEGATIVE.opposite().0;
const NZ: u8 = Condition::NOT_ZERO.0;

#[derive(Clone, Copy)]
struct Fuser<'a> {
    slots: &'a [Slot],
    machine: Machine,
}

/// Appends to `S` the handler for the next order, specialised for the base of its operand, and
/// continues with `$rule`. `in cell` means that constants get no specialised handler. `to cell` is
/// like `in cell`, with an extra handler for parameters in the next frame.
macro_rules! fuse {
    ($fuser:ident, $S:ty, $handler:ident to cell => $rule:ident) => {
        match $fuser.slots[<$S>::COUNT].order.base {
            Base::Next => $fuser.$rule::<($S, $handler<NEXT>)>(),
            _ => fuse!($fuser, $S, $handler in cell => $rule),
        }
    };
    ($fuser:ident, $S:ty, $handler:ident $(<$rank:tt>)? in cell => $rule:ident) => {
        match $fuser.slots[<$S>::COUNT].order.base {
            Base::Local => $fuser.$rule::<($S, $handler<LOCAL $(, $rank)?>)>(),
            _ => $fuser.$rule::<($S, $handler<ANYWHERE $(, $rank)?>)>(),
        }
    };
    ($fuser:ident, $S:ty, $handler:ident $(<$rank:tt>)? => $rule:ident) => {
        match $fuser.slots[<$S>::COUNT].order.base {
            Base::Constants => $fuser.$rule::<($S, $handler<CONSTANT $(, $rank)?>)>(),
            _ => fuse!($fuser, $S, $handler $(<$rank>)? in cell => $rule),
        }
    };
}

impl Fuser<'_> {
    /// Returns the opcode that follows the orders in `S`.
    fn after<S: Orders>(self) -> Op {
        self.slots.get(S::COUNT).map_or(Op::Stop, |slot| slot.order.opcode)
    }

    fn is_local<S: Orders>(self) -> bool {
        self.slots[S::COUNT].order.base == Base::Local
    }

    fn end<S: Orders>(self) -> Fused {
        (take::<S>, S::COUNT)
    }

    fn superinstruction(self) -> Fused {
        match self.after::<()>() {
            Op::Load => fuse!(self, (), Load in cell => operation),
            Op::LoadM if self.slots[0].order.written != Written::AsItIs => {
                self.copy::<((), HandOn)>()
            }
            Op::LoadM => fuse!(self, (), LoadM => copy),
            Op::LoadAddress => self.copy::<((), LoadAddress)>(),
            Op::Describe(_) => self.copy::<((), Describe)>(),
            Op::StoreM => self.copy::<()>(),
            Op::StoreZero => self.end::<((), StoreZero)>(),
            Op::Begin => self.end::<((), Begin)>(),
            Op::SetFrame => self.end::<((), SetFrame)>(),
            Op::Choose => self.end::<((), Choose)>(),
            Op::LoadLabel => self.end::<((), LoadLabel)>(),
            Op::Standard if enquiry(&self.slots[0].order, self.machine).is_some() => {
                self.end::<((), Enquiry)>()
            }
            Op::Go => self.end::<((), Go)>(),
            Op::MakeArrays => self.end::<((), KeepArrays)>(),
            Op::Call => self.end::<((), Call)>(),
            Op::CallFormal => self.end::<((), CallFormal)>(),
            Op::NameValue => self.result::<((), NameValue)>(),
            Op::NameAddress => self.result::<((), NameAddress)>(),
            Op::Dynamic => self.end::<((), Untyped)>(),
            Op::Power { .. } => self.end::<((), Power)>(),
            Op::Not => self.logic::<((), Not<NOWHERE>)>(),
            _ => self.operation::<()>(),
        }
    }

    fn copy<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::StoreM => fuse!(self, S, StoreM to cell => end),
            _ => self.end::<S>(),
        }
    }

    fn operation<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::Compare => fuse!(self, S, Compare => sign),
            Op::CompareReversed => fuse!(self, S, CompareReversed => sign),
            Op::CompareReal => fuse!(self, S, CompareReal => sign),
            Op::CompareRealReversed => fuse!(self, S, CompareRealReversed => sign),
            Op::Test(_) | Op::Jump(_) | Op::TimesSign => self.sign::<S>(),
            Op::Element | Op::ElementAddress => self.element::<S>(),
            Op::And | Op::Or | Op::Not => self.logic::<S>(),
            Op::Return => self.end::<(S, Return)>(),
            Op::Load => self.end::<S>(),
            // Assumes, in the arms below this one, the arithmetic of the default machine.
            op if op.is_operation() && self.machine != Machine::Modern => {
                self.result::<(S, Operate)>()
            }
            Op::Add => fuse!(self, S, Add => result),
            Op::Subtract => fuse!(self, S, Subtract => result),
            Op::Multiply => fuse!(self, S, Multiply => result),
            Op::Divide => fuse!(self, S, Divide => result),
            Op::AddReal => fuse!(self, S, AddReal => result),
            Op::SubtractReal => fuse!(self, S, SubtractReal => result),
            Op::MultiplyReal => fuse!(self, S, MultiplyReal => result),
            Op::DivideReal => fuse!(self, S, DivideReal => result),
            Op::Float => self.result::<(S, Float<NOWHERE>)>(),
            op if op.is_operation() => self.result::<(S, Operate)>(),
            _ => self.result::<S>(),
        }
    }

    fn element<S: Orders>(self) -> Fused {
        match (self.after::<S>(), self.slots[S::COUNT].order.count) {
            (Op::Element, 1) => fuse!(self, S, Element<1> => value),
            (Op::Element, 2) => fuse!(self, S, Element<2> => value),
            (Op::Element, 3) => fuse!(self, S, Element<3> => value),
            (Op::Element, _) => fuse!(self, S, Element<ANY_RANK> => end),
            (_, 1) => fuse!(self, S, ElementAddress<1> => stored),
            (_, 2) => fuse!(self, S, ElementAddress<2> => stored),
            (_, 3) => fuse!(self, S, ElementAddress<3> => stored),
            _ => fuse!(self, S, ElementAddress<ANY_RANK> => end),
        }
    }

    /// Matches the order that uses the value of an array element.
    fn value<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::Jump(_) => self.truth::<S>(),
            _ => self.result::<S>(),
        }
    }

    fn logic<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::And => fuse!(self, S, And in cell => truth),
            Op::Or => fuse!(self, S, Or in cell => truth),
            Op::Not => self.truth::<(S, Not<NOWHERE>)>(),
            _ => self.truth::<S>(),
        }
    }

    /// Matches the order that uses a Boolean.
    fn truth<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::Jump(Condition(NT)) => self.end::<(S, JumpIf<NT>)>(),
            _ => self.stored::<S>(),
        }
    }

    /// Matches the order that uses the sign from a comparison.
    fn sign<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::TimesSign => self.end::<(S, TimesSign<ANYWHERE>)>(),
            Op::Test(Condition(LT)) => self.stored::<(S, Test<LT>)>(),
            Op::Test(Condition(LZ)) => self.stored::<(S, Test<LZ>)>(),
            Op::Test(Condition(NT)) => self.stored::<(S, Test<NT>)>(),
            Op::Test(Condition(NZ)) => self.stored::<(S, Test<NZ>)>(),
            Op::Jump(Condition(LT)) => self.end::<(S, JumpIf<LT>)>(),
            Op::Jump(Condition(LZ)) => self.end::<(S, JumpIf<LZ>)>(),
            Op::Jump(Condition(NT)) => self.end::<(S, JumpIf<NT>)>(),
            Op::Jump(Condition(NZ)) => self.end::<(S, JumpIf<NZ>)>(),
            _ => self.end::<S>(),
        }
    }

    fn result<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::Store => fuse!(self, S, Store to cell => end),
            Op::StoreIndirect if self.is_local::<S>() => self.end::<(S, StoreIndirect<LOCAL>)>(),
            _ => self.end::<S>(),
        }
    }

    /// Matches a store in a working cell or a local variable.
    fn stored<S: Orders>(self) -> Fused {
        match self.after::<S>() {
            Op::Store if self.is_local::<S>() => self.end::<(S, Store<LOCAL>)>(),
            _ => self.end::<S>(),
        }
    }
}
