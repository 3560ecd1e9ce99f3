//! The basic symbols, with names and numbers already gathered.

use crate::arithmetic::Binary;
use crate::source::Pos;
use crate::tables::{ConstantId, NameId};

/// A basic symbol. Every payload is 32 bits wide, so that a token can be passed in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Name(NameId),
    Integer(ConstantId),
    Real(ConstantId),
    /// A string. On a tape it can also be a layout or a bit pattern, whose constants are Booleans.
    String(ConstantId),
    True,
    False,
    Binary(Binary),
    Not,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Comma,
    /// `) letters :(`, which is a comma between parameters.
    LetterComma,
    Colon,
    Semicolon,
    Assign,
    Key(Key),
    /// Something unreadable, which the scanner has reported.
    Bad,
    /// Text that the scanner has consumed without producing a symbol. The parser never sees this.
    Passed,
    Eof,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Key {
    Begin,
    End,
    If,
    Then,
    Else,
    For,
    Step,
    Until,
    While,
    Do,
    Goto,
    Case,
    Of,
    Comment,
    /// `"CODE"` and its number: the body of a procedure is in a library.
    Code,
    Own,
    Integer,
    Real,
    Boolean,
    Array,
    Switch,
    Procedure,
    Label,
    String,
    Value,
    /// On a tape, these three are prefix operators that apply to one primary.
    Abs,
    Entier,
    Round,
}

impl Key {
    /// Whether a declaration can begin with this keyword.
    pub fn declares(self) -> bool {
        use Key::*;
        matches!(self, Own | Integer | Real | Boolean | Array | Switch | Procedure)
    }

    /// Whether a value part or a specification can begin with this keyword.
    pub fn specifies(self) -> bool {
        self != Key::Own && self.declares() || matches!(self, Key::Label | Key::String | Key::Value)
    }
}

impl Token {
    pub fn ends_operand(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name(_) | Integer(_) | Real(_) | String(_) | True | False | Close | CloseSquare
        )
    }

    /// Whether an operand can begin with this token. Signs and `if` are not counted.
    pub fn begins_operand(self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Integer(_) | Real(_) | String(_) | True | False | Open | Not)
    }

    pub fn is_sign(self) -> bool {
        matches!(self, Token::Binary(Binary::Add | Binary::Subtract))
    }
}

/// A token at its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub at: Pos,
    pub first_on_line: bool,
}
