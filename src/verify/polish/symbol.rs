//! The symbols of a Polish string, as the judge sees them, and the spellings that each accepts.

use crate::arithmetic::{Type, Value};

/// What a symbol is, apart from its spelling and its types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Word {
    Name(String),
    Constant(Value),
    /// An operator or a standard function, by the name that `translate` gives it, with the number
    /// of its operands. `real×` and `*` are both `Operator("×", 2)`.
    Operator(String, usize),
    /// `round`, `float` or `float2`.
    Conversion(&'static str),
    /// `jump(L1)`, `unless(L1)` or `L1:`. The label's name is in `Symbol::label`.
    Control(Control),
    /// The end of a bare expression. A trace shows it, and a listing leaves it out.
    Print,
    /// Any other symbol of pass 6, such as `index(A)`. It has only one spelling.
    Other(String),
    /// Text in an answer that is no symbol at all.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Jump,
    Unless,
    Label,
}

/// A symbol as pass 6 or the user has written it.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub word: Word,
    pub text: String,
    /// The type before an operator, as in `real+`.
    pub ty: Option<Type>,
    /// The type after a power, as in `↑i`.
    pub exponent: Option<Type>,
    pub label: Option<String>,
}

impl Symbol {
    pub fn new(word: Word, text: impl Into<String>) -> Symbol {
        Symbol { word, text: text.into(), ty: None, exponent: None, label: None }
    }

    /// Whether two symbols are the same, if their types and labels are ignored.
    pub fn is_like(&self, other: &Symbol) -> bool {
        // Equal texts settle the case of a variable that is called `round` or `neg`.
        self.word == other.word || self.text == other.text
    }

    pub fn is_operand(&self) -> bool {
        matches!(self.word, Word::Name(_) | Word::Constant(_))
    }

    pub fn is_conversion(&self) -> bool {
        matches!(self.word, Word::Conversion(_))
    }

    pub fn is_operator(&self, name: &str) -> bool {
        matches!(&self.word, Word::Operator(own, _) if own == name)
    }
}

/// A symbol that an answer must have.
#[derive(Clone, Debug)]
pub(crate) struct Expected {
    pub symbol: Symbol,
    /// The types that may stand before an operator that pass 6 prints with none. The operator
    /// stack shows `real/` and `integer:=`, for example.
    pub optional_types: Vec<Type>,
    /// Why the operator has its type, as in "`a` is real". It is empty if there is no short reason.
    pub cause: String,
    /// The index of the statement or expression that the symbol belongs to.
    pub item: usize,
}

/// How well a symbol of an answer spells an expected symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    Complete,
    WithoutType,
    WrongType,
    OtherSymbol,
}

impl Expected {
    pub fn new(symbol: Symbol, item: usize) -> Expected {
        Expected { symbol, optional_types: Vec::new(), cause: String::new(), item }
    }

    /// Judges one symbol of an answer. Any name counts for a label, since only a whole string can
    /// show whether its labels are used consistently.
    pub fn spelling(&self, given: &Symbol) -> Spelling {
        let own = &self.symbol;
        if !own.is_like(given) {
            return Spelling::OtherSymbol;
        }
        let type_fits = |ty| own.ty == Some(ty) || self.optional_types.contains(&ty);
        let exponent_fits = |ty| own.exponent == Some(ty);
        if !given.ty.is_none_or(type_fits) || !given.exponent.is_none_or(exponent_fits) {
            return Spelling::WrongType;
        }
        let lacks_type = own.ty.is_some() && given.ty.is_none();
        let lacks_exponent = own.exponent.is_some() && given.exponent.is_none();
        if lacks_type || lacks_exponent { Spelling::WithoutType } else { Spelling::Complete }
    }
}
