//! Which orders join in one stride. Each function is a rule of this grammar, and takes the orders
//! so far as a type.
//!
//! ```text
//! stride      copy | [load] operation | parameter result | any other one order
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
use super::runner::{ANYWHERE, CONSTANT, Departure, LOCAL, NEXT, NOWHERE, Runner};
use super::superblock::{Slot, Stride, enquiry};
use crate::arithmetic::{Machine, Word};
use crate::machine::{Base, Condition, Opcode as Op};

/// Gives the first slot of each stride its function. The last slot stays as it is.
pub(super) fn strides(mut slots: Vec<Slot>, machine: Machine) -> Box<[Slot]> {
    let mut first = 0;
    loop {
        let (stride, count) = Joiner { slots: &slots[first..slots.len() - 1], machine }.stride();
        if count == 0 {
            slots.truncate(first + 1);
            return slots.into();
        }
        slots[first].stride = stride;
        first += count;
    }
}

/// The end of a stretch.
pub(super) fn leave(slots: &[Slot], _: &mut Runner, r: Word) -> Departure {
    Departure::before(&slots[0], r)
}

fn take<These: Orders>(slots: &[Slot], runner: &mut Runner, r: Word) -> Departure {
    let next = slots[These::COUNT].stride;
    match These::take(slots, runner, r) {
        Continue(r) => next(&slots[These::COUNT..], runner, r),
        Break(exit) => exit,
    }
}

/// A stride, and the number of its orders.
type Joined = (Stride, usize);

const LT: u8 = Condition::NEGATIVE.0;
const LZ: u8 = Condition::ZERO.0;
const NT: u8 = Condition::NEGATIVE.opposite().0;
const NZ: u8 = Condition::NOT_ZERO.0;

#[derive(Clone, Copy)]
struct Joiner<'a> {
    slots: &'a [Slot],
    machine: Machine,
}

/// Adds to the orders `S` the part for the next one, as its operand lies, and goes on by a rule. The
/// operand of a part that is marked `in cell` is never a constant, and one `to cell` is often a parameter.
macro_rules! join {
    ($joiner:ident, $S:ty, $part:ident to cell => $rule:ident) => {
        match $joiner.slots[<$S>::COUNT].order.base {
            Base::Next => $joiner.$rule::<($S, $part<NEXT>)>(),
            _ => join!($joiner, $S, $part in cell => $rule),
        }
    };
    ($joiner:ident, $S:ty, $part:ident $(<$rank:tt>)? in cell => $rule:ident) => {
        match $joiner.slots[<$S>::COUNT].order.base {
            Base::Local => $joiner.$rule::<($S, $part<LOCAL $(, $rank)?>)>(),
            _ => $joiner.$rule::<($S, $part<ANYWHERE $(, $rank)?>)>(),
        }
    };
    ($joiner:ident, $S:ty, $part:ident $(<$rank:tt>)? => $rule:ident) => {
        match $joiner.slots[<$S>::COUNT].order.base {
            Base::Constants => $joiner.$rule::<($S, $part<CONSTANT $(, $rank)?>)>(),
            _ => join!($joiner, $S, $part $(<$rank>)? in cell => $rule),
        }
    };
}

impl Joiner<'_> {
    /// The opcode that follows those orders.
    fn after<S: Orders>(self) -> Op {
        self.slots.get(S::COUNT).map_or(Op::Stop, |slot| slot.order.opcode)
    }

    fn is_local<S: Orders>(self) -> bool {
        self.slots[S::COUNT].order.base == Base::Local
    }

    fn end<S: Orders>(self) -> Joined {
        (take::<S>, S::COUNT)
    }

    fn stride(self) -> Joined {
        match self.after::<()>() {
            Op::Load => join!(self, (), Load in cell => operation),
            Op::LoadM => join!(self, (), LoadM => copy),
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

    fn copy<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::StoreM => join!(self, S, StoreM to cell => end),
            _ => self.end::<S>(),
        }
    }

    fn operation<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::Compare => join!(self, S, Compare => sign),
            Op::CompareReversed => join!(self, S, CompareReversed => sign),
            Op::CompareReal => join!(self, S, CompareReal => sign),
            Op::CompareRealReversed => join!(self, S, CompareRealReversed => sign),
            Op::Test(_) | Op::Jump(_) | Op::TimesSign => self.sign::<S>(),
            Op::Element | Op::ElementAddress => self.element::<S>(),
            Op::And | Op::Or | Op::Not => self.logic::<S>(),
            Op::Return => self.end::<(S, Return)>(),
            Op::Load => self.end::<S>(),
            // Assumes below this the default machine's arithmetic.
            op if op.is_operation() && self.machine != Machine::Modern => {
                self.result::<(S, Operate)>()
            }
            Op::Add => join!(self, S, Add => result),
            Op::Subtract => join!(self, S, Subtract => result),
            Op::Multiply => join!(self, S, Multiply => result),
            Op::Divide => join!(self, S, Divide => result),
            Op::AddReal => join!(self, S, AddReal => result),
            Op::SubtractReal => join!(self, S, SubtractReal => result),
            Op::MultiplyReal => join!(self, S, MultiplyReal => result),
            Op::DivideReal => join!(self, S, DivideReal => result),
            Op::Float => self.result::<(S, Float<NOWHERE>)>(),
            op if op.is_operation() => self.result::<(S, Operate)>(),
            _ => self.result::<S>(),
        }
    }

    fn element<S: Orders>(self) -> Joined {
        match (self.after::<S>(), self.slots[S::COUNT].order.count) {
            (Op::Element, 1) => join!(self, S, Element<1> => value),
            (Op::Element, 2) => join!(self, S, Element<2> => value),
            (Op::Element, 3) => join!(self, S, Element<3> => value),
            (Op::Element, _) => join!(self, S, Element<ANY_RANK> => end),
            (_, 1) => join!(self, S, ElementAddress<1> => stored),
            (_, 2) => join!(self, S, ElementAddress<2> => stored),
            (_, 3) => join!(self, S, ElementAddress<3> => stored),
            _ => join!(self, S, ElementAddress<ANY_RANK> => end),
        }
    }

    /// What is done with an element.
    fn value<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::Jump(_) => self.truth::<S>(),
            _ => self.result::<S>(),
        }
    }

    fn logic<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::And => join!(self, S, And in cell => truth),
            Op::Or => join!(self, S, Or in cell => truth),
            Op::Not => self.truth::<(S, Not<NOWHERE>)>(),
            _ => self.truth::<S>(),
        }
    }

    /// What is done with a Boolean.
    fn truth<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::Jump(Condition(NT)) => self.end::<(S, JumpIf<NT>)>(),
            _ => self.stored::<S>(),
        }
    }

    /// What is done with the sign that a comparison leaves.
    fn sign<S: Orders>(self) -> Joined {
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

    fn result<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::Store => join!(self, S, Store to cell => end),
            Op::StoreIndirect if self.is_local::<S>() => self.end::<(S, StoreIndirect<LOCAL>)>(),
            _ => self.end::<S>(),
        }
    }

    /// A value on its way to a working cell or a local variable.
    fn stored<S: Orders>(self) -> Joined {
        match self.after::<S>() {
            Op::Store if self.is_local::<S>() => self.end::<(S, Store<LOCAL>)>(),
            _ => self.end::<S>(),
        }
    }
}
