//! The input of pass 6: symbols in a legal order. A delimiter with several uses, such as `(`, has a
//! different symbol for each use.

use crate::arithmetic::{Binary, Type};
use crate::source::Pos;
use crate::tables::{BlockId, ConstantId, DeclId, LoopId, NameId, RoutineId};

/// An operator of GIER Algol 4 that takes one primary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordOperator {
    /// A type used as an operator, as in `integer b`. It keeps the operand's bits and changes their
    /// type.
    As(Type),
    Abs,
    Entier,
    Round,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// A name as the parser finds it. `resolve` replaces it with a `Name`.
    Identifier(NameId),
    /// The name in a procedure statement, as the parser finds it. `resolve` replaces it with a
    /// `Perform`.
    ProcedureIdentifier(NameId),
    /// A name, resolved to its declaration.
    Name(DeclId),
    /// The name in a procedure statement, resolved to its declaration.
    Perform(DeclId),
    Integer(ConstantId),
    Real(ConstantId),
    String(ConstantId),
    Logical(bool),
    Binary(Binary),
    Negative,
    Positive,
    Not,
    /// A word operator. It precedes its operand in the source, but is emitted after the operand.
    WordOperator(WordOperator),
    /// `(` around an expression.
    Open,
    /// `(` before actual parameters.
    OpenCall,
    /// `[` before subscripts.
    OpenIndex,
    /// `[` before the bounds of the array segment that begins with this declaration.
    OpenBounds(DeclId),
    /// `)` or `]`.
    Close,
    /// Between parameters, subscripts, bounds, `for` elements or a switch's labels.
    Comma,
    If,
    Then,
    Else {
        of_expression: bool,
    },
    Case,
    /// `of` and its bracket, with the number of choices.
    Of {
        count: u32,
        is_expression: bool,
    },
    Assign,
    Goto,
    Label(DeclId),
    For(LoopId),
    /// The `:=` after a controlled variable.
    ForAssign,
    Step,
    Until,
    While,
    Do,
    /// `begin` of a compound statement.
    Compound,
    /// `begin` of a block.
    Block(BlockId),
    End,
    /// A procedure's heading. Its body follows.
    Procedure(RoutineId),
    /// A switch's heading. Its list follows.
    Switch(RoutineId),
    /// The end of a statement, a declaration or an item.
    Finish {
        /// Whether the item is a bare expression, such as `a + b`.
        bare: bool,
        /// Whether the source has a `;` here.
        semicolon: bool,
    },
    /// The next entry of an interactive session, which has a scope of its own.
    Entry(BlockId),
    /// The source ends, and the declarations from libraries follow.
    Imports,
    /// The rest of the statement is skipped because of a mistake, which has been reported.
    Abandon,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub symbol: Symbol,
    pub at: Pos,
}

impl Symbol {
    /// How the symbol changes the depth of brackets in an expression: by 1, -1 or 0.
    pub fn deepens(self) -> i32 {
        match self {
            Symbol::Open | Symbol::OpenCall | Symbol::OpenIndex | Symbol::Of { .. } => 1,
            Symbol::Close => -1,
            _ => 0,
        }
    }

    /// The reference spelling of a delimiter. It is empty for a symbol with no fixed spelling, such
    /// as a name or a number.
    pub fn spelling(self) -> &'static str {
        match self {
            Symbol::Logical(true) => "true",
            Symbol::Logical(false) => "false",
            Symbol::Binary(op) => op.symbol(),
            Symbol::Negative => "-",
            Symbol::Positive => "+",
            Symbol::Not => "¬",
            Symbol::Open | Symbol::OpenCall => "(",
            Symbol::OpenIndex | Symbol::OpenBounds(_) => "[",
            Symbol::Close => ")",
            Symbol::Comma => ",",
            Symbol::If => "if",
            Symbol::Then => "then",
            Symbol::Else { .. } => "else",
            Symbol::Assign | Symbol::ForAssign => ":=",
            Symbol::WordOperator(WordOperator::As(ty)) => ty.name(),
            Symbol::WordOperator(WordOperator::Abs) => "abs",
            Symbol::WordOperator(WordOperator::Entier) => "entier",
            Symbol::WordOperator(WordOperator::Round) => "round",
            Symbol::Case => "case",
            Symbol::Of { .. } => "of",
            Symbol::Goto => "goto",
            Symbol::For(_) => "for",
            Symbol::Step => "step",
            Symbol::Until => "until",
            Symbol::While => "while",
            Symbol::Do => "do",
            Symbol::Compound | Symbol::Block(_) => "begin",
            Symbol::End => "end",
            Symbol::Finish { .. } | Symbol::Entry(_) | Symbol::Abandon => ";",
            _ => "",
        }
    }
}
