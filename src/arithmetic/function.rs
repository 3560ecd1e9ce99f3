//! The table of the standard functions, with one row for each.
//!
//! A function's value is in `Machine::function`, and its faults are in `Machine::why_no_function`.
//! Both are a `match` with no wildcard, so the compiler points them out when a row is added.

#![deny(clippy::wildcard_enum_match_arm)]

use super::Type;
use super::operator::Forth::{self, ByType, Words};
use super::rows::enum_with_rows;
use Argument::{Either, Integer, Real};

pub(crate) struct FunctionRow {
    pub name: &'static str,
    pub argument: Argument,
    pub result: Type,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub forth: Forth,
}

enum_with_rows! {
    /// A standard function of one number.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    enum Function: FunctionRow
              (name,     argument, result,        forth);

    Abs    => ("abs",    Real,     Type::Real,    Words("fabs")),
    Iabs   => ("iabs",   Integer,  Type::Integer, Words("iabs")),
    Sign   => ("sign",   Either { is_real_in_gier4: false, through_formal: Type::Real },
                                   Type::Integer, ByType("integer-sign", "real-sign")),
    Entier => ("entier", Either { is_real_in_gier4: true, through_formal: Type::Any },
                                   Type::Integer, ByType("", "entier")),
    Sqrt   => ("sqrt",   Real,     Type::Real,    Words("real-sqrt")),
    Sin    => ("sin",    Real,     Type::Real,    Words("fsin")),
    Cos    => ("cos",    Real,     Type::Real,    Words("fcos")),
    Arctan => ("arctan", Real,     Type::Real,    Words("fatan")),
    Ln     => ("ln",     Real,     Type::Real,    Words("real-ln")),
    Exp    => ("exp",    Real,     Type::Real,    Words("fexp finite")),
}

/// The type in which a function takes its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    Real,
    Integer,
    /// An integer or a real, with no conversion.
    Either {
        /// Whether GIER Algol 4 converts an integer argument to real first.
        is_real_in_gier4: bool,
        /// The argument's type when the function is called through a formal procedure. It is `any`
        /// if converting a large integer to real would lose digits that the result needs.
        through_formal: Type,
    },
}

impl Function {
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// The type in which the function takes an argument of type `given`.
    #[inline]
    pub const fn argument(self, given: Type) -> Type {
        match self.row().argument {
            Real => Type::Real,
            Integer => Type::Integer,
            Either { .. } => given,
        }
    }

    /// Whether the function takes only integers.
    pub fn needs_integer(self) -> bool {
        self.row().argument == Integer
    }

    /// The type of the argument when the function is called through a formal procedure.
    pub const fn argument_through_formal(self) -> Type {
        match self.row().argument {
            Real => Type::Real,
            Integer => Type::Integer,
            Either { through_formal, .. } => through_formal,
        }
    }

    #[inline]
    pub const fn result(self) -> Type {
        self.row().result
    }
}
