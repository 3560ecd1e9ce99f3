//! What an operator or a delimiter needs of an operand.

use crate::arithmetic::{Binary, Class, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Number,
    Exactly(Type),
}

impl Need {
    /// Naur's table of consistency: numbers for arithmetic and relations, Booleans for logic.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn of(op: Binary) -> Need {
        match op.class() {
            Class::Numbers | Class::Reals | Class::Power | Class::Relation(_) => Need::Number,
            Class::Integers => Need::Exactly(Type::Integer),
            Class::Booleans => Need::Exactly(Type::Boolean),
            // `shift` needs a different type on each side. No operand meets this need, so each goes
            // on to `operand_of_bits`, which knows the side.
            Class::Bits => Need::Exactly(Type::None),
        }
    }

    /// What an operator needs of its left operand, and of its right.
    pub fn of_sides(op: Binary) -> [Need; 2] {
        if op.class() == Class::Bits {
            [Need::Exactly(Type::Boolean), Need::Exactly(Type::Integer)]
        } else {
            [Need::of(op); 2]
        }
    }

    /// What can be assigned or passed to a variable of type `ty`.
    pub fn for_variable(ty: Type) -> Need {
        if ty.is_arithmetic() { Need::Number } else { Need::Exactly(ty) }
    }

    /// The type to assume for an undeclared name that must meet this need.
    pub fn assumed(self) -> Type {
        match self {
            Need::Number => Type::Real,
            Need::Exactly(ty) => ty,
        }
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
