//! The input of pass 6: symbols in a legal order, with the many uses of each delimiter told apart.

use crate::arithmetic::{Binary, Type};
use crate::source::Pos;
use crate::tables::{BlockId, ConstantId, DeclId, LoopId, NameId, RoutineId};

/// An operator of GIER Algol 4 that takes one primary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordOperator {
    /// The same bits, with this type.
    As(Type),
    Abs,
    Entier,
    Round,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// A name as the parser finds it. `resolve` makes it a `Name`.
    Identifier(NameId),
    /// The same in a procedure statement. `resolve` makes it a `Perform`.
    ProcedureIdentifier(NameId),
    /// A name, by the declaration that it stands for.
    Name(DeclId),
    /// The name in a procedure statement.
    Perform(DeclId),
    Integer(ConstantId),
    Real(ConstantId),
    String(ConstantId),
    Logical(bool),
    Binary(Binary),
    Negative,
    Positive,
    Not,
    /// It follows the primary that it stands before in the source.
    WordOperator(WordOperator),
    /// `(` round an expression.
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
        bare: bool,
        semicolon: bool,
    },
    /// The next entry of an interactive session, which has a scope of its own.
    Entry(BlockId),
    /// The source ends, and the declarations from libraries follow.
    Imports,
    /// The statement breaks off at a mistake, which is reported.
    Abandon,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub symbol: Symbol,
    pub at: Pos,
}

impl Symbol {
    /// What the symbol adds to the depth of brackets in an expression.
    pub fn deepens(self) -> i32 {
        match self {
            Symbol::Open | Symbol::OpenCall | Symbol::OpenIndex | Symbol::Of { .. } => 1,
            Symbol::Close => -1,
            _ => 0,
        }
    }

    /// The reference spelling of a delimiter. A name or a constant has its own.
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
