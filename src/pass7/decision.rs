//! What pass 7 decides, as data. In a trace, each decision is recorded where it is taken, and
//! `reason.rs` puts it into words afterwards. An operand is given by its index in the stack.

use super::Pass7;
use crate::arithmetic::Binary;
use crate::tables::RoutineId;

/// Why the value in the accumulator must be stored in a working cell.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    /// This operand is to be loaded.
    Operand(usize),
    /// The next order needs the value itself in a cell, as its address.
    Address,
    /// The value is the base of a square or a cube, and the multiplications need it in a cell.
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
    /// The left part at this index of the stack.
    LeftPart(usize),
}

/// Most decisions are the reason for the order that follows them. An order with no decision simply
/// does what its Polish symbol says.
#[derive(Clone, Copy)]
pub(super) enum Decision {
    Load(usize),
    /// A load that also negates or takes the absolute value, for a sign, `abs` or a relation.
    LoadNegative(usize),
    LoadAbsolute(usize),
    Convert(usize),
    /// A value of type `any` is made real, or another value is converted to `any`.
    Fit(usize),
    Spill {
        operand: usize,
        cell: u32,
        claim: Claim,
    },
    /// The truth of a relation is made a Boolean value.
    Settle(usize),
    /// A copy through M: `Fetch` loads M, and `Copy` stores it. A store of the accumulator or of
    /// zero has only a `Copy`.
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
    /// A difference is negated, since its operands were swapped.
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
