//! The binary operators and the standard functions, with their reference spellings.

use super::Type;

/// It is as wide as a name's number, for the sake of `Token`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    /// GIER Algol 4's `mod`: what `÷` leaves over.
    Modulo,
    Power,
    Less,
    NotGreater,
    Equal,
    NotLess,
    Greater,
    NotEqual,
    /// GIER Algol 4's `shift`: a Boolean's 40 bits, turned left.
    Shift,
    And,
    Or,
    Implies,
    Equivalent,
}

impl Binary {
    /// The operators of Algol 60.
    pub const ALL: [Binary; 16] = {
        use Binary::*;
        [
            Add, Subtract, Multiply, Divide, Quotient, Power, Less, NotGreater, Equal, NotLess,
            Greater, NotEqual, And, Or, Implies, Equivalent,
        ]
    };

    pub fn symbol(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "×",
            Binary::Divide => "/",
            Binary::Quotient => "÷",
            Binary::Modulo => "mod",
            Binary::Power => "↑",
            Binary::Less => "<",
            Binary::NotGreater => "≤",
            Binary::Equal => "=",
            Binary::NotLess => "≥",
            Binary::Greater => ">",
            Binary::NotEqual => "≠",
            Binary::Shift => "shift",
            Binary::And => "∧",
            Binary::Or => "∨",
            Binary::Implies => "⊃",
            Binary::Equivalent => "≡",
        }
    }

    #[inline]
    pub fn is_relation(self) -> bool {
        (Binary::Less as u8..=Binary::NotEqual as u8).contains(&(self as u8))
    }

    /// A relation's operands, as the GIER subtracted them: the minuend first.
    pub fn as_subtraction<T>(self, left: T, right: T) -> (T, T) {
        if matches!(self, Binary::Less | Binary::NotLess) { (left, right) } else { (right, left) }
    }

    /// Whether a relation holds, if that difference has this sign.
    pub fn holds_of(self, sign: i64) -> bool {
        match self {
            Binary::Less | Binary::Greater => sign < 0,
            Binary::Equal => sign == 0,
            Binary::NotEqual => sign != 0,
            _ => sign >= 0,
        }
    }

    #[inline]
    pub fn is_logical(self) -> bool {
        self as u8 >= Binary::And as u8
    }

    pub fn is_arithmetic(self) -> bool {
        self as u8 <= Binary::Power as u8
    }

    /// Whether the operator exists both for integers and for reals, as `integer+` and `real+`.
    pub fn is_typed(self) -> bool {
        matches!(self, Binary::Add | Binary::Subtract | Binary::Multiply) || self.is_relation()
    }

    /// Whether the operands may change places.
    #[inline]
    pub fn commutes(self) -> bool {
        use Binary::*;
        matches!(self, Add | Multiply | And | Or | Equivalent | Equal | NotEqual)
    }
}

/// A standard function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Abs,
    Iabs,
    Sign,
    Entier,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Ln,
    Exp,
}

impl Function {
    pub const ALL: [Function; 10] = {
        use Function::*;
        [Abs, Iabs, Sign, Entier, Sqrt, Sin, Cos, Arctan, Ln, Exp]
    };

    pub fn name(self) -> &'static str {
        ["abs", "iabs", "sign", "entier", "sqrt", "sin", "cos", "arctan", "ln", "exp"]
            [self as usize]
    }

    /// The type in which the function takes an argument of type `given`.
    pub fn argument(self, given: Type) -> Type {
        match self {
            Function::Iabs => Type::Integer,
            Function::Sign | Function::Entier => given,
            _ => Type::Real,
        }
    }

    pub fn result(self) -> Type {
        match self {
            Function::Iabs | Function::Sign | Function::Entier => Type::Integer,
            _ => Type::Real,
        }
    }
}
