//! Naur's priority numbers. Everything that needs a priority reads it here.
//!
//! | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 |
//! |---|---|---|---|---|---|---|---|---|---|---|---|
//! | `begin [ ( if for` | `end ] ) then else` | `:=` | `≡` | `⊃` | `∨` | `∧` | `¬` | `< ≤ = ≥ > ≠` | `+ -` | `neg × / ÷` | `↑` |

use crate::arithmetic::{Binary, Machine};

pub(crate) type Priority = u8;

pub(crate) const OPENER: Priority = 0;
pub(crate) const CLOSER: Priority = 1;
pub(crate) const ASSIGN: Priority = 2;
pub(crate) const NOT: Priority = 7;

#[rustfmt::skip]
#[inline(always)]
pub(crate) fn of(op: Binary) -> Priority {
    use Binary::*;
    match op {
        Equivalent                                                =>  3,
        Implies                                                   =>  4,
        Or                                                        =>  5,
        And                                                       =>  6,
        Less | NotGreater | Equal | NotLess | Greater | NotEqual  =>  8,
        Add | Subtract                                            =>  9,
        Multiply | Divide | Quotient | Modulo                     => 10,
        Power                                                     => 11,
    }
}

/// The priority of a sign.
pub(crate) fn sign(machine: Machine) -> Priority {
    match machine {
        Machine::Modern => 10,
        // As in the compiler that shipped.
        Machine::Gier => 9,
    }
}
