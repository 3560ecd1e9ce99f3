//! The syntax tree of an Algol program. A name is only its spelling, as in the text.

use std::rc::Rc;

pub type Name = Rc<str>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Power,
    Less,
    NotGreater,
    Equal,
    NotLess,
    Greater,
    NotEqual,
    And,
    Or,
    Implies,
    Equivalent,
}

/// An expression of any sort, designational ones too, or an actual parameter.
#[derive(Clone)]
pub enum Expr {
    /// Never negative. It may be a label.
    Integer(i64),
    Real(f64),
    Logical(bool),
    String(&'static str),
    Name(Name),
    /// Of an array or of a switch.
    Element(Name, Vec<Expr>),
    Call(Name, Vec<Expr>),
    Negative(Box<Expr>),
    Not(Box<Expr>),
    Binary(Box<Expr>, Op, Box<Expr>),
    If(Box<[Expr; 3]>),
}

#[derive(Clone)]
pub enum Statement {
    Dummy,
    /// A dummy statement with a label.
    Label(Name),
    Assign(Vec<Expr>, Expr),
    Call(Name, Vec<Expr>),
    GoTo(Expr),
    If(Expr, Box<[Statement; 2]>),
    For(Expr, Vec<ForElement>, Box<Statement>),
    /// With no declarations it is a compound statement.
    Block(Vec<Declaration>, Vec<Statement>),
}

#[derive(Clone)]
pub enum ForElement {
    Once(Expr),
    Step(Expr, Expr, Expr),
    While(Expr, Expr),
}

#[derive(Clone)]
pub enum Declaration {
    Variable { name: Name, ty: Type, is_own: bool },
    Array { name: Name, ty: Type, is_own: bool, bounds: Vec<[Expr; 2]> },
    Switch(Name, Vec<Expr>),
    Procedure(Procedure),
}

#[derive(Clone)]
pub struct Procedure {
    pub name: Name,
    pub result: Option<Type>,
    pub formals: Vec<Formal>,
    pub body: Statement,
}

#[derive(Clone)]
pub struct Formal {
    pub name: Name,
    pub is_value: bool,
    pub specifier: Option<Specifier>,
}

#[derive(Clone, Copy)]
pub enum Specifier {
    Simple(Type),
    Array(Type),
    Procedure(Option<Type>),
    Label,
    Switch,
    String,
}

impl Expr {
    pub fn name(name: &str) -> Expr {
        Expr::Name(name.into())
    }

    pub fn signed(number: i64) -> Expr {
        if number < 0 { Expr::Integer(-number).negative() } else { Expr::Integer(number) }
    }

    pub fn conditional(condition: Expr, yes: Expr, no: Expr) -> Expr {
        Expr::If(Box::new([condition, yes, no]))
    }

    pub fn negative(self) -> Expr {
        Expr::Negative(Box::new(self))
    }

    pub fn with(self, op: Op, right: Expr) -> Expr {
        Expr::Binary(Box::new(self), op, Box::new(right))
    }

    /// The call of a function with this one parameter.
    pub fn under(self, function: &str) -> Expr {
        Expr::Call(function.into(), vec![self])
    }
}

impl Statement {
    pub fn assign(name: &str, value: Expr) -> Statement {
        Statement::Assign(vec![Expr::name(name)], value)
    }

    pub fn conditional(condition: Expr, yes: Statement, no: Statement) -> Statement {
        Statement::If(condition, Box::new([yes, no]))
    }

    pub fn compound(statements: Vec<Statement>) -> Statement {
        Statement::Block(Vec::new(), statements)
    }

    /// The labels in it that belong to the block round it (RR 4.1.3).
    pub fn labels(&self) -> Vec<&Name> {
        match self {
            Statement::Label(name) => vec![name],
            Statement::If(_, branches) => branches.iter().flat_map(Statement::labels).collect(),
            Statement::For(_, _, body) => body.labels(),
            Statement::Block(declarations, statements) if declarations.is_empty() => {
                statements.iter().flat_map(Statement::labels).collect()
            }
            _ => Vec::new(),
        }
    }
}
