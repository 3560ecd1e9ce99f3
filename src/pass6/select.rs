//! The choice of a typed operator from the types of its operands (RR 3.3.4, 3.4.5).

use crate::arithmetic::{Binary, Type};
use crate::polish::Op;

/// What an operator or a delimiter needs of an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Number,
    Exactly(Type),
}

impl Need {
    #[inline(always)]
    pub fn of(op: Binary) -> Need {
        match op {
            Binary::Quotient | Binary::Modulo => Need::Exactly(Type::Integer),
            _ if op.is_logical() => Need::Exactly(Type::Boolean),
            _ => Need::Number,
        }
    }

    /// What can be assigned or passed to a variable of type `ty`.
    pub fn for_variable(ty: Type) -> Need {
        if ty.is_arithmetic() { Need::Number } else { Need::Exactly(ty) }
    }

    #[inline(always)]
    pub fn is_met_by(self, ty: Type) -> bool {
        match self {
            Need::Number => ty.is_arithmetic(),
            Need::Exactly(wanted) => ty == wanted,
        }
    }

    pub fn words(self) -> String {
        match self {
            Need::Number => "a number".into(),
            Need::Exactly(ty) => ty.with_article(),
        }
    }
}

/// The operator for operands of legal types. `last` is the right operand's last Polish symbol.
#[inline(always)]
pub(crate) fn binary(op: Binary, left: Type, right: Type, last: impl FnOnce() -> Option<Op>) -> Op {
    // An exponent that is written with a minus sign makes even a power of integers real.
    let is_real =
        op == Binary::Divide || op == Binary::Power && matches!(last(), Some(Op::Negate(_)));
    let ty = if left == right && !is_real { left } else { Type::Real };
    Op::Binary { op, ty, left, right }
}
