//! What an operator or a delimiter needs of an operand.

use crate::arithmetic::{Binary, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Number,
    Exactly(Type),
}

impl Need {
    /// Naur's table of consistency: numbers for arithmetic and relations, Booleans for logic.
    pub fn of(op: Binary) -> Need {
        match op {
            Binary::Quotient | Binary::Modulo => Need::Exactly(Type::Integer),
            // Its two sides need different types, so each operand is looked at more closely.
            Binary::Shift => Need::Exactly(Type::None),
            _ if op.is_logical() => Need::Exactly(Type::Boolean),
            _ => Need::Number,
        }
    }

    /// What can be assigned or passed to a variable of type `ty`.
    pub fn for_variable(ty: Type) -> Need {
        if ty.is_arithmetic() { Need::Number } else { Need::Exactly(ty) }
    }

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
