//! The table of the binary operators, with one row for each.
//!
//! Three facts are elsewhere, each in a `match` with no wildcard: an operator's priority in
//! `pass6/naur.rs`, its value in `Machine::binary`, and its orders in `machine/operators.rs`.
//! Other code reads the row, and names a particular operator only for a rule that applies to no
//! other.

#![deny(clippy::wildcard_enum_match_arm)]

use super::rows::enum_with_rows;
use Class::{Bits, Booleans, Integers, Numbers, Power, Reals};
use Difference::{LeftLessRight, RightLessLeft};
use Forth::{ByType, Refused, Words};
use Language::{Algol60, Gier4};
use Sign::{Negative, NotNegative, NotZero, Zero};

pub(crate) struct OperatorRow {
    /// The reference spelling: a mark, or a word that is a symbol only when quoted or underlined.
    pub symbol: &'static str,
    pub class: Class,
    /// Whether the operands may change places.
    pub commutes: bool,
    pub language: Language,
    /// The other marks, separated by blanks. `--ascii` writes the first mark that is in ASCII.
    pub marks: &'static str,
    /// The Flexowriter's marks. Its `_` and `|` overprint the next character.
    pub tape_marks: &'static str,
    /// The words that spell the operator. A word in quotes here is an operator only where the
    /// source quotes or underlines it.
    pub words: &'static str,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub forth: Forth,
}

enum_with_rows! {
    /// A binary operator. It is 32 bits wide to match the id of a name, the other usual content of
    /// a `Token`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[repr(u32)]
    enum Binary: OperatorRow
                  (symbol,  class,                                commutes, language,
                   marks,               tape_marks, words,             forth);

    Add        => ("+",     Numbers,                              true,     Algol60,
                   "＋",                "",         "",                ByType("integer+", "real+")),
    Subtract   => ("-",     Numbers,                              false,    Algol60,
                   "− – －",            "",         "",                ByType("integer-", "real-")),
    Multiply   => ("×",     Numbers,                              true,     Algol60,
                   "* · ⨯ ⋅ ∗ ∙ ✕ ＊",  "",         "",                ByType("integer*", "real*")),
    Divide     => ("/",     Reals,                                false,    Algol60,
                   "∕ ⁄ ／",            "",         "",                Words("real/")),
    Quotient   => ("÷",     Integers,                             false,    Algol60,
                   "% // '/'",          "_:",       "div",             Words("div")),
    /// The remainder of `÷`.
    Modulo     => ("mod",   Integers,                             false,    Gier4,
                   "",                  "",         "'mod'",           Words("remainder")),
    Power      => ("↑",     Power,                                false,    Algol60,
                   "^ ** ＾",           "|&",       "'power'",         Words("real^r")),
    Less       => ("<",     relation(LeftLessRight, Negative),    false,    Algol60,
                   "＜",                "",         "less 'lt'",       ByType("<", "f<")),
    NotGreater => ("≤",     relation(RightLessLeft, NotNegative), false,    Algol60,
                   "<= ⩽ ≦",            "_<",       "notgreater 'le'", ByType("<=", "f<=")),
    Equal      => ("=",     relation(RightLessLeft, Zero),        true,     Algol60,
                   "＝",                "",         "equal 'eq'",      ByType("=", "f=")),
    NotLess    => ("≥",     relation(LeftLessRight, NotNegative), false,    Algol60,
                   ">= ⩾ ≧",            "_>",       "notless 'ge'",    ByType(">=", "f>=")),
    Greater    => (">",     relation(RightLessLeft, Negative),    false,    Algol60,
                   "＞",                "",         "greater 'gt'",    ByType(">", "f>")),
    NotEqual   => ("≠",     relation(RightLessLeft, NotZero),     true,     Algol60,
                   r"!= <> \= ^= ¬=",   "|=",       "notequal 'ne'",   ByType("<>", "f<>")),
    And        => ("∧",     Booleans,                             true,     Algol60,
                   r"& && /\",          "",         "and",             Words("and")),
    /// Rotates the 40 bits of a Boolean to the left.
    Shift      => ("shift", Bits,                                 false,    Gier4,
                   "",                  "",         "'shift'",         Refused),
    Or         => ("∨",     Booleans,                             true,     Algol60,
                   r"| || \/",          "£",        "or",              Words("or")),
    Implies    => ("⊃",     Booleans,                             false,    Algol60,
                   "-> =>",             "",         "impl implies",    Words("swap invert or")),
    Equivalent => ("≡",     Booleans,                             true,     Algol60,
                   "==",                "_=",       "equiv 'eqv'",     Words("=")),
}

/// The types of an operator's operands and result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Two integers give an integer, and any other two numbers a real.
    Numbers,
    /// Two numbers give a real.
    Reals,
    /// Two integers give an integer.
    Integers,
    /// The class of `↑` alone. The exponent keeps its own type.
    Power,
    /// Two numbers give a Boolean.
    Relation(Relation),
    /// A Boolean and an integer give a Boolean.
    Bits,
    /// Two Booleans give a Boolean.
    Booleans,
}

/// The language that introduced an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Algol60,
    Gier4,
}

/// An operation in the Forth output. Each word is gforth's own, or is in `polish/forth/prelude.fs`.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) enum Forth {
    Words(&'static str),
    /// The Forth words for integer operands, and the words for real operands.
    ByType(&'static str, &'static str),
    Refused,
}

/// A relation as the GIER decided it: by the sign of a difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation {
    difference: Difference,
    holds_if: Sign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Difference {
    LeftLessRight,
    RightLessLeft,
}

/// The signs that the machine can test for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sign {
    Negative,
    NotNegative,
    Zero,
    NotZero,
}

const fn relation(difference: Difference, holds_if: Sign) -> Class {
    Class::Relation(Relation { difference, holds_if })
}

impl Relation {
    /// Returns the operands in the order in which they are subtracted: (minuend, subtrahend).
    #[inline]
    pub fn as_subtraction<T>(self, left: T, right: T) -> (T, T) {
        match self.difference {
            LeftLessRight => (left, right),
            RightLessLeft => (right, left),
        }
    }

    /// Whether the relation holds when the difference from `as_subtraction` has this sign.
    #[inline]
    pub fn holds_of(self, sign: i64) -> bool {
        match self.holds_if {
            Negative => sign < 0,
            NotNegative => sign >= 0,
            Zero => sign == 0,
            NotZero => sign != 0,
        }
    }

    /// Whether the relation is `=` or `≠`, for which the order of subtraction does not matter.
    #[inline]
    pub fn is_equality(self) -> bool {
        self.holds_of(-1) == self.holds_of(1)
    }

    /// Whether the relation must be computed as the right operand minus the left.
    #[inline]
    pub fn is_reversed(self) -> bool {
        self.difference == RightLessLeft && !self.is_equality()
    }
}

impl Binary {
    #[inline]
    pub const fn symbol(self) -> &'static str {
        self.row().symbol
    }

    #[inline]
    pub const fn class(self) -> Class {
        self.row().class
    }

    #[inline]
    pub const fn commutes(self) -> bool {
        self.row().commutes
    }

    /// Whether the reference spelling is a word, as `mod` is.
    pub const fn is_word(self) -> bool {
        self.symbol().as_bytes()[0].is_ascii_alphabetic()
    }

    /// The operator whose reference spelling is this word, in any letter case.
    pub fn named(word: &str) -> Option<Binary> {
        Binary::ALL.into_iter().find(|op| op.is_word() && op.symbol().eq_ignore_ascii_case(word))
    }

    #[inline]
    pub const fn relation(self) -> Option<Relation> {
        match self.class() {
            Class::Relation(relation) => Some(relation),
            Numbers | Reals | Integers | Power | Bits | Booleans => None,
        }
    }

    #[inline]
    pub const fn is_relation(self) -> bool {
        self.relation().is_some()
    }

    /// Whether the operator takes two Booleans.
    pub fn is_logical(self) -> bool {
        self.class() == Booleans
    }

    /// Whether the result is a number.
    pub const fn is_arithmetic(self) -> bool {
        match self.class() {
            Numbers | Reals | Integers | Power => true,
            Class::Relation(_) | Bits | Booleans => false,
        }
    }

    /// Whether the operator exists both for integers and for reals, as `integer+` and `real+`.
    pub const fn is_typed(self) -> bool {
        match self.class() {
            Numbers | Class::Relation(_) => true,
            Reals | Integers | Power | Bits | Booleans => false,
        }
    }
}

// Compile-time checks of what the passes assume about every row.
const _: () = {
    let mut index = 0;
    while index < Binary::ALL.len() {
        let op = Binary::ALL[index];
        let has_class_of_power = matches!(op.class(), Power);
        assert!(has_class_of_power == matches!(op, Binary::Power), "only `↑` has the class Power");
        assert!(!(op.is_typed() && op.is_word()), "a type is joined to a mark, as in `real+`");
        index += 1;
    }
};
