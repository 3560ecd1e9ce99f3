//! What a name is declared as, and how that is put in words.

use super::{BlockId, DeclId, LabelId, LoopId, NameId, RoutineId, Tables};
use crate::arithmetic::{Function, Type};
use crate::source::{Diagnostic, Pos};
use crate::standard::Standard;

/// How a formal parameter is specified, or what an actual parameter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// A single value of any type, labels and strings included.
    Simple,
    Array,
    Procedure,
    Switch,
}

impl Class {
    /// `a real array`, `a procedure`, `an integer`.
    pub fn describe(self, ty: Type) -> String {
        match self {
            Class::Simple => ty.with_article(),
            Class::Array => format!("{} array", ty.with_article()),
            Class::Procedure if ty == Type::None => "a procedure with no type".into(),
            Class::Procedure => format!("{} procedure", ty.with_article()),
            Class::Switch => "a switch".into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A simple variable, or a simple parameter called by value.
    Variable,
    /// `segment` counts the arrays that share these bounds, from this one on: in `array a, b[1:9]`
    /// it is 2 for `a`. Most arrays live on a stack. A `fixed` array does not, because it outlives
    /// its block or is made anew each time its declaration is reached. `fixed` holds its index in
    /// the running system's list of arrays.
    Array {
        dimensions: u16,
        segment: u32,
        fixed: Option<u32>,
    },
    /// A parameter whose cell holds a description of the actual parameter.
    Formal(Class),
    Procedure(RoutineId),
    Switch(RoutineId),
    /// A label, and the innermost `for` body that contains it.
    Label(LabelId, LoopId),
    Function(Function),
    Standard(Standard),
    /// A name with an error that is reported elsewhere. Its uses cause no further errors.
    Faulty,
}

/// Where a declaration comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Declared,
    Own,
    ByValue,
    ByName,
    /// An undeclared name in an expression file with no declarations.
    Assumed,
    /// Made by the compiler, or standard.
    Hidden,
}

#[derive(Clone, Debug)]
pub(crate) struct Decl {
    pub name: NameId,
    pub at: Pos,
    pub kind: Kind,
    /// For an assumed name, `None` until pass 6 has seen its first use.
    pub ty: Type,
    pub origin: Origin,
    pub block: BlockId,
    /// The routine whose frame holds the cell, and the cell's place in it.
    pub routine: RoutineId,
    pub cell: u32,
    /// Where the variable is first read, and whether anything can give it a value.
    pub first_read: Option<Pos>,
    pub written: bool,
}

impl Decl {
    /// Whether this is a real formal parameter, called by name and not an array. If its actual
    /// parameter is an integer, a procedure to which it is passed on still sees a real.
    pub fn hands_on_a_real(&self) -> bool {
        self.ty == Type::Real && matches!(self.kind, Kind::Formal(Class::Simple | Class::Procedure))
    }

    /// Whether this is a formal parameter with no specification. It counts as simple, of type `any`.
    pub fn is_unspecified(&self) -> bool {
        self.ty == Type::Any
    }

    pub fn class(&self) -> Class {
        match self.kind {
            Kind::Variable | Kind::Label(..) | Kind::Faulty => Class::Simple,
            Kind::Array { .. } => Class::Array,
            Kind::Formal(class) => class,
            Kind::Procedure(_) | Kind::Function(_) | Kind::Standard(_) => Class::Procedure,
            Kind::Switch(_) => Class::Switch,
        }
    }

    /// `a real array`, `an integer variable`, `a label`.
    pub fn describe(&self) -> String {
        match self.kind {
            Kind::Variable | Kind::Formal(Class::Simple) if self.origin != Origin::Declared => {
                self.ty.with_article()
            }
            Kind::Variable => format!("{} variable", self.ty.with_article()),
            _ => self.class().describe(self.ty),
        }
    }

    /// Whether this formal parameter can take an actual one of the given class and type.
    pub fn accepts(&self, class: Class, ty: Type) -> bool {
        match (self.class(), class) {
            _ if self.is_unspecified() => true,
            (Class::Procedure, Class::Procedure) if self.ty == Type::None => true,
            // A function with no parameters is an expression too.
            (Class::Simple, Class::Procedure) => self.ty.accepts(ty),
            (formal, actual) => formal == actual && self.ty.accepts(ty),
        }
    }
}

impl Tables {
    /// Returns a remark on an `own` or generated variable, to append to the reason for a step in a
    /// trace. The remark begins with `;`. For an ordinary variable it is empty.
    pub fn remark(&self, id: DeclId) -> String {
        let what = match self.decl(id).origin {
            Origin::Own => {
                "is own, so it lies in the main frame and keeps its value when its block is left"
            }
            Origin::Hidden if let Some(purpose) = self.hidden.get(&id) => purpose,
            _ => return String::new(),
        };
        format!("; `{}` {what}", self.name_of(id))
    }

    /// Adds to `error` a secondary span that points to the declaration `id`.
    pub fn with_declaration(&self, error: Diagnostic, id: DeclId) -> Diagnostic {
        let decl = self.decl(id);
        let span = self.span(decl.at);
        match decl.origin {
            Origin::Hidden => error,
            Origin::Assumed if span == error.span() => error,
            Origin::Assumed => {
                error.also(span, format!("assumed to be {} here", decl.ty.with_article()))
            }
            Origin::ByName if decl.is_unspecified() => error.also(span, "it has no specification"),
            Origin::ByName | Origin::ByValue => {
                error.also(span, format!("specified as {}", decl.describe()))
            }
            _ => error.also(span, format!("declared as {}", decl.describe())),
        }
    }
}
