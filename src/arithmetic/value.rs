//! Types, and the machine word that holds a value of any of them.

use std::fmt;

/// One cell of the store. The compiler knows its type, so the word does not carry it.
pub(crate) type Word = u64;

/// As on the GIER, a Boolean is true when its word is negative.
pub(crate) const TRUE: Word = Word::MAX;
pub(crate) const FALSE: Word = 0;

pub(crate) fn integer(word: Word) -> i64 {
    word as i64
}

pub(crate) fn real(word: Word) -> f64 {
    f64::from_bits(word)
}

/// Returns the low 40 bits of a word as a signed integer, as the GIER would read them.
pub(crate) fn forty_bits(word: Word) -> Word {
    (integer(word << 24) >> 24) as Word
}

pub(crate) fn truth(condition: bool) -> Word {
    if condition { TRUE } else { FALSE }
}

pub(crate) fn is_true(word: Word) -> bool {
    integer(word) < 0
}

/// The type of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// `integer`
    Integer,
    /// `real`
    Real,
    /// `Boolean`
    Boolean,
    /// A label, with the frame that it lies in.
    Label,
    /// A string, which only a parameter can be.
    String,
    /// The result of a procedure with no type.
    None,
    /// The address of a variable.
    Address,
    /// The description of an actual parameter.
    Parameter,
    /// The type of an operand whose mistake has been reported. It is accepted everywhere, so that
    /// one mistake gives one error.
    Faulty,
    /// A value that carries its type with it at run time, such as the value of a parameter with no
    /// specification.
    Any,
}

impl Type {
    /// The inverse of `ty as u64`.
    #[inline(always)]
    pub(crate) fn from_bits(bits: u64) -> Type {
        use Type::*;
        match bits {
            0 => Integer,
            1 => Real,
            2 => Boolean,
            3 => Label,
            4 => String,
            5 => None,
            6 => Address,
            7 => Parameter,
            8 => Faulty,
            _ => Any,
        }
    }

    pub(crate) fn is_arithmetic(self) -> bool {
        matches!(self, Type::Integer | Type::Real)
    }

    /// The common type of two operands. Equal types stay as they are, and so does a Boolean on the
    /// left. An integer with `any` gives `any`, since both may be integers. Any other pair gives
    /// real.
    pub(crate) fn joined(self, other: Type) -> Type {
        match (self, other) {
            _ if self == other || self == Type::Boolean => self,
            (Type::Any, Type::Integer) | (Type::Integer, Type::Any) => Type::Any,
            _ => Type::Real,
        }
    }

    /// Whether a value of type `other` can stand where this type is expected.
    pub(crate) fn accepts(self, other: Type) -> bool {
        self == other
            || self.is_arithmetic() && other.is_arithmetic()
            || matches!(self, Type::Faulty | Type::Any)
            || matches!(other, Type::Faulty | Type::Any)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Type::Integer => "integer",
            Type::Real => "real",
            Type::Boolean => "Boolean",
            Type::Label => "label",
            Type::String => "string",
            Type::None => "none",
            Type::Address => "address",
            Type::Parameter => "parameter",
            Type::Faulty => "faulty",
            Type::Any => "any",
        }
    }

    /// A value of this type, for a hint.
    pub(crate) fn example(self) -> &'static str {
        match self {
            Type::Integer => "1",
            Type::Real => "1.5",
            _ => "true",
        }
    }

    /// The type's name with its article, such as `an integer` or `a real`.
    pub(crate) fn with_article(self) -> String {
        if self == Type::Any {
            return "a value of any type".into();
        }
        let vowel = matches!(self, Type::Integer | Type::Address);
        format!("{} {self}", if vowel { "an" } else { "a" })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A word with its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value {
    pub ty: Type,
    pub word: Word,
}

impl Value {
    pub fn new(ty: Type, word: Word) -> Value {
        Value { ty, word }
    }

    pub fn integer(n: i64) -> Value {
        Value::new(Type::Integer, n as Word)
    }

    /// The sign of the value: -1, 0 or 1.
    pub fn sign(self) -> i64 {
        super::compare(self.ty, self.word, 0)
    }
}

/// Formats the value as `gier run` prints it. A real gets the shortest form that reads back as the
/// same number.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ty {
            Type::Integer => write!(f, "{}", integer(self.word)),
            Type::Real => write!(f, "{:?}", real(self.word)),
            Type::Boolean => write!(f, "{}", is_true(self.word)),
            Type::Label if self.word == 0 => f.write_str("nowhere"),
            other => f.write_str(other.name()),
        }
    }
}
