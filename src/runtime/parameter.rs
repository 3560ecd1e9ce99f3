//! Call by name. A formal parameter's cell holds a one-word description of the actual parameter.

use super::frame::{self, Conversion, Entry};
use super::{Address, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word};
use crate::source::{Code, count};
use crate::tables::{Class, Kind, MAIN, Purpose, RoutineId, Tables};

/// What an actual parameter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Actual {
    Label,
    Variable,
    Constant,
    /// A thunk that gives a value.
    Expression,
    /// A thunk that gives the address of a subscripted variable.
    Element,
    Procedure,
    Switch,
    Array,
}

impl Actual {
    #[inline(always)]
    pub fn from_bits(bits: u64) -> Actual {
        use Actual::*;
        match bits & 7 {
            0 => Label,
            1 => Variable,
            2 => Constant,
            3 => Expression,
            4 => Element,
            5 => Procedure,
            6 => Switch,
            _ => Array,
        }
    }

    /// The name of the declaration, constant or routine that has the number `id`.
    pub fn name(self, id: u32, tables: &Tables) -> String {
        match self {
            Actual::Label | Actual::Variable | Actual::Array => tables.name_of(id).into(),
            Actual::Constant => tables.pools.show(tables.pools.constants.get(id)),
            _ => tables.routine_name(id),
        }
    }
}

/// From the top: what the actual is (3 bits), its type (3), whether it is `rounded` (1), its routine
/// or declaration (25), and its cell, frame or array (32).
#[derive(Clone, Copy)]
pub(crate) struct Description(pub Word);

impl Description {
    pub const MOST_IDS: usize = (1 << 25) - 1;
    const ROUNDED: Word = 1 << 57;

    fn new(actual: Actual, ty: Type, id: u32, place: usize) -> Description {
        Description(
            (actual as Word) << 61 | (ty as Word) << 58 | Word::from(id) << 32 | place as Word,
        )
    }

    pub fn array(ty: Type, number: usize) -> Description {
        Description::new(Actual::Array, ty, 0, number)
    }

    #[inline(always)]
    pub fn actual(self) -> Actual {
        Actual::from_bits(self.0 >> 61)
    }

    #[inline(always)]
    pub fn ty(self) -> Type {
        if self.0 == 0 { Type::Label } else { Type::from_bits(self.0 >> 58) }
    }

    pub fn id(self) -> u32 {
        (self.0 >> 32) as u32 & Description::MOST_IDS as u32
    }

    #[inline(always)]
    pub fn place(self) -> usize {
        self.0 as u32 as usize
    }

    /// The cell of an actual parameter that is a variable or a constant of type `ty`.
    #[inline(always)]
    pub fn variable(self, ty: Type) -> Option<usize> {
        (matches!(self.actual(), Actual::Variable | Actual::Constant)
            && self.ty() == self.seen_as(ty))
        .then_some(self.place())
    }

    /// The description as a formal parameter that is specified `integer` passes it on. A real
    /// actual parameter is then rounded, even where it is read as a real.
    fn rounded(self) -> Description {
        Description(if self.ty() == Type::Real { self.0 | Description::ROUNDED } else { self.0 })
    }

    /// What the value is converted to for a formal parameter of type `ty`.
    #[inline(always)]
    fn seen_as(self, ty: Type) -> Type {
        if self.0 & Description::ROUNDED != 0 && ty == Type::Real {
            Conversion::WHOLE_REAL
        } else {
            ty
        }
    }

    fn class(self) -> Class {
        match self.actual() {
            Actual::Procedure => Class::Procedure,
            Actual::Switch => Class::Switch,
            Actual::Array => Class::Array,
            _ => Class::Simple,
        }
    }

    fn entry(self, from: Type, to: Type) -> Entry {
        Entry {
            routine: self.id(),
            link: self.place(),
            conversion: Conversion::new(from, self.seen_as(to)),
        }
    }
}

/// A word that is at hand, or a routine that will give it.
pub(crate) enum Fetched {
    Word(Word),
    Call(Entry),
}

impl Runtime<'_> {
    /// The frame of `routine` as seen from `frame`.
    #[inline(always)]
    pub fn frame_of(&self, routine: RoutineId, frame: usize) -> usize {
        if routine == MAIN { self.main } else { frame::find(&self.store, frame, routine) }
    }

    /// Describes the declaration, constant or routine `id` as seen from `frame`.
    pub fn describe(&self, actual: Actual, id: u32, frame: usize) -> Word {
        let tables = self.tables;
        let description = match actual {
            Actual::Constant => {
                Description::new(actual, tables.pools.constants.get(id).ty, 0, id as usize)
            }
            Actual::Variable if matches!(tables.decl(id).kind, Kind::Formal(_)) => {
                let decl = tables.decl(id);
                Description(self.store[self.frame_of(decl.routine, frame) + decl.cell as usize])
                    .rounded()
            }
            Actual::Variable | Actual::Label | Actual::Array => {
                let decl = tables.decl(id);
                Description::new(
                    actual,
                    decl.ty,
                    id,
                    self.frame_of(decl.routine, frame) + decl.cell as usize,
                )
            }
            _ => Description::new(
                actual,
                tables.routine(id).ty,
                id,
                self.frame_of(tables.routine(id).parent, frame),
            ),
        };
        description.0
    }

    /// The value of a parameter that is specified as `ty`.
    #[inline]
    pub fn name_value(&self, description: Word, ty: Type) -> Outcome<Fetched> {
        let actual = Description(description);
        Ok(match actual.actual() {
            Actual::Variable | Actual::Constant => Fetched::Word(self.converted(
                self.store[actual.place()],
                Conversion::new(actual.ty(), actual.seen_as(ty)),
            )?),
            Actual::Element => Fetched::Call(actual.entry(Type::Address, ty)),
            Actual::Expression => Fetched::Call(actual.entry(actual.ty(), ty)),
            Actual::Procedure => Fetched::Call(self.formal_call(description, ty, 0, 0)?),
            _ => Fetched::Word(description),
        })
    }

    /// The address of a parameter that is to be given a value.
    pub fn name_address(&self, description: Word) -> Outcome<Fetched> {
        let actual = Description(description);
        let what = match actual.actual() {
            Actual::Variable => {
                return Ok(Fetched::Word(Address::cell(actual.ty(), actual.place()).0));
            }
            Actual::Element => return Ok(Fetched::Call(Entry::of(actual.id(), actual.place()))),
            Actual::Constant => {
                format!(
                    "the constant {}",
                    Actual::Constant.name(actual.place() as u32, self.tables)
                )
            }
            Actual::Procedure => "a procedure".into(),
            _ => "an expression".into(),
        };
        let message =
            format!("this parameter cannot be given a value: the actual parameter is {what}");
        Err(Fault::new(Code::NotAssignable, message)
            .hint("pass a variable, or call the parameter by value"))
    }

    /// Checks a call of a formal procedure or switch, with its parameters from cell `first` on.
    pub fn formal_call(
        &self,
        description: Word,
        ty: Type,
        first: usize,
        given: usize,
    ) -> Outcome<Entry> {
        let callee = Description(description);
        let routine = self.tables.routine(callee.id());
        let (Purpose::Procedure(decl) | Purpose::Adapter(decl)) = routine.purpose else {
            return Ok(callee.entry(ty, ty));
        };
        let name = || self.tables.name_of(decl);
        if routine.formals.len() != given {
            let message = format!(
                "`{}` takes {}, but has {given} here",
                name(),
                count(routine.formals.len(), "parameter")
            );
            return Err(Fault::new(Code::ParameterCount, message));
        }
        for (index, formal) in routine.formals.clone().enumerate() {
            let (formal, actual) =
                (self.tables.decl(formal), Description(self.store[first + index]));
            if !formal.accepts(actual.class(), actual.ty()) {
                let found = actual.class().describe(actual.ty());
                let message = format!(
                    "parameter {} of `{}` must be {}, but is {found}",
                    index + 1,
                    name(),
                    formal.describe()
                );
                return Err(Fault::new(Code::ParameterType, message));
            }
        }
        Ok(callee.entry(routine.ty, ty))
    }

    /// Does to a routine's result what its caller asked for.
    pub fn converted(&self, result: Word, conversion: Conversion) -> Outcome<Word> {
        match conversion.types() {
            (from, Conversion::WHOLE_REAL) => Ok(self
                .machine()
                .float(self.converted(result, Conversion::new(from, Type::Integer))?)),
            (Type::Address, to) => self.load_at(Address(result), to),
            (from, to) => self.machine().convert(result, from, to),
        }
    }
}
