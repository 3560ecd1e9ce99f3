//! What pass 7 decides, as data. Each decision is recorded where it is taken, if anyone watches, and
//! `describe.rs` words it afterwards. An operand is known by its place on the stack.

use super::Pass7;
use crate::arithmetic::Binary;
use crate::tables::RoutineId;

/// What takes the accumulator from the value in it.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    /// This operand is to be loaded.
    Operand(usize),
    /// The value itself must be the address of an order: of the next, or of those of a power.
    Address,
    Power,
    Call,
    Label,
    /// What follows ends in a jump.
    Jump,
}

/// Where a copy goes.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    /// A working cell, in which a variable is safe from what follows.
    Saved,
    /// The parameter cell with this number, from 1.
    Parameter(usize),
    /// The left part at this place.
    LeftPart(usize),
}

/// Most decisions are the reason for the order that follows them. An order with none is the symbol's own.
#[derive(Clone, Copy)]
pub(super) enum Decision {
    Load(usize),
    /// A load that does the symbol's work too, or turns a sign for a relation.
    LoadNegative(usize),
    LoadAbsolute(usize),
    Convert(usize),
    /// A value of type `any` is made real, or a value is given that type.
    Fit(usize),
    Spill {
        operand: usize,
        cell: u32,
        claim: Claim,
    },
    /// The truth of a relation is made a Boolean value.
    Settle(usize),
    /// The two halves of a copy through M. A store from the accumulator has only the second.
    Fetch(usize, Destination),
    Copy(usize, Destination),
    /// The copy has gone to this working cell.
    Save {
        operand: usize,
        cell: u32,
    },
    SetFrame(RoutineId),
    /// The operation, with one operand in the accumulator and the other at the order's address.
    Operate {
        op: Binary,
        inside: usize,
        other: usize,
    },
    Compare {
        inside: usize,
        other: usize,
    },
    /// The sign of a difference is turned, since its operands have changed places.
    TurnSign,
    /// One factor of a power whose exponent is 2 or 3.
    Factor,

    // These need no order.
    Fold,
    ConvertConstant(usize),
    TurnTest,
    DeferAbsolute,
    /// A relation with zero is the sign of this operand.
    CompareWithZero(usize),
    KeptInM,
}

impl Decision {
    /// The operand that is the address of the order.
    pub fn address(self) -> Option<usize> {
        use Decision::*;
        match self {
            Load(it) | LoadNegative(it) | LoadAbsolute(it) | Fetch(it, _) => Some(it),
            Operate { other, .. } | Compare { other, .. } => Some(other),
            Copy(_, Destination::LeftPart(it)) => Some(it),
            _ => None,
        }
    }

    /// The operand that is in another place, or has another type, after the decision.
    pub fn moved_operand(self) -> Option<usize> {
        use Decision::*;
        match self {
            Load(it) | LoadNegative(it) | LoadAbsolute(it) | Settle(it) => Some(it),
            Convert(it) | ConvertConstant(it) | Fit(it) => Some(it),
            Spill { operand, .. } | Save { operand, .. } => Some(operand),
            _ => None,
        }
    }

    pub fn has_order(self) -> bool {
        use Decision::*;
        !matches!(
            self,
            Fold | ConvertConstant(_) | TurnTest | DeferAbsolute | CompareWithZero(_) | KeptInM
        )
    }
}

impl Pass7 {
    #[inline(always)]
    pub(super) fn decide(&mut self, decision: Decision) {
        if let Some(decisions) = &mut self.decisions {
            record(decisions, self.code.orders.len(), decision);
        }
    }
}

#[cold]
#[inline(never)]
fn record(decisions: &mut Vec<(usize, Decision)>, next_order: usize, decision: Decision) {
    decisions.push((next_order, decision));
}
