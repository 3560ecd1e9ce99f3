//! The standard procedures: their names, parameters and types.

use super::Kind;
use crate::arithmetic::{Function, Type};

/// How a standard procedure takes one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Value(Type),
    /// A variable that is to be given a number of this type.
    Variable(Type),
}

const INTEGER: Takes = Takes::Value(Type::Integer);
const REAL: Takes = Takes::Value(Type::Real);
const STRING: Takes = Takes::Value(Type::String);
const TO_INTEGER: Takes = Takes::Variable(Type::Integer);
const TO_REAL: Takes = Takes::Variable(Type::Real);

macro_rules! standard {
    ($($variant:ident $name:literal [$($takes:expr),*] $ty:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Standard { $($variant,)* }

        const TABLE: &[(Standard, &str, &[Takes], Type)] =
            &[$((Standard::$variant, $name, &[$($takes),*], Type::$ty),)*];
    };
}

standard! {
    MaxInt         "maxint"         []                             Integer;
    MaxReal        "maxreal"        []                             Real;
    MinReal        "minreal"        []                             Real;
    Epsilon        "epsilon"        []                             Real;
    Length         "length"         [STRING]                       Integer;
    Stop           "stop"           []                             None;
    Fault          "fault"          [STRING, REAL]                 None;
    OutInteger     "outinteger"     [INTEGER, INTEGER]             None;
    OutReal        "outreal"        [INTEGER, REAL]                None;
    OutString      "outstring"      [INTEGER, STRING]              None;
    OutChar        "outchar"        [INTEGER, STRING, INTEGER]     None;
    OutTerminator  "outterminator"  [INTEGER]                      None;
    InInteger      "ininteger"      [INTEGER, TO_INTEGER]          None;
    InReal         "inreal"         [INTEGER, TO_REAL]             None;
    InChar         "inchar"         [INTEGER, STRING, TO_INTEGER]  None;
}

impl Standard {
    pub fn from_number(number: u32) -> Standard {
        TABLE[number as usize].0
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn parameters(self) -> &'static [Takes] {
        TABLE[self as usize].2
    }

    pub fn ty(self) -> Type {
        TABLE[self as usize].3
    }

    /// How a call is written: `outreal(integer, real)`.
    pub fn form(self) -> String {
        let words = self.parameters().iter().map(|takes| match takes {
            Takes::Value(ty) => ty.name(),
            Takes::Variable(_) => "variable",
        });
        match words.collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => self.name().into(),
            list => format!("{}({list})", self.name()),
        }
    }

    /// Every standard name, with what it stands for and its type.
    pub fn all() -> impl Iterator<Item = (&'static str, Kind, Type)> {
        let functions =
            Function::ALL.into_iter().map(|f| (f.name(), Kind::Function(f), f.result()));
        functions.chain(TABLE.iter().map(|&(it, name, _, ty)| (name, Kind::Standard(it), ty)))
    }

    /// What a standard name stands for, in any letter case.
    pub fn find(name: &str) -> Option<(Kind, Type)> {
        let found = Standard::all().find(|(standard, ..)| standard.eq_ignore_ascii_case(name));
        found.map(|(_, kind, ty)| (kind, ty))
    }
}
