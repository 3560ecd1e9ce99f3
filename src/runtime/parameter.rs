//! Call by name. A formal parameter's cell holds a one-word description of the actual parameter.

use super::any::misuse;
use super::frame::{self, Conversion, Entry};
use super::{Address, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word};
use crate::source::{Code, count};
use crate::tables::{Class, ConstantId, DeclId, Kind, MAIN, Purpose, RoutineId, Tables};

/// An actual parameter that is called by name. An array is passed as the word in its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Actual {
    Label(DeclId),
    /// An unsigned integer that is also this label. Its use decides which it stands for.
    Numeral(DeclId),
    Variable(DeclId),
    Constant(ConstantId),
    /// A thunk that gives a value.
    Expression(RoutineId),
    /// A thunk that gives the address of a subscripted variable.
    Element(RoutineId),
    Procedure(RoutineId),
    Switch(RoutineId),
}

impl Actual {
    /// The two parts that an order or a description has room for.
    pub fn parts(self) -> (ActualKind, u32) {
        match self {
            Actual::Label(id) => (ActualKind::Label, id.raw()),
            Actual::Numeral(id) => (ActualKind::Numeral, id.raw()),
            Actual::Variable(id) => (ActualKind::Variable, id.raw()),
            Actual::Constant(id) => (ActualKind::Constant, id.raw()),
            Actual::Expression(id) => (ActualKind::Expression, id.raw()),
            Actual::Element(id) => (ActualKind::Element, id.raw()),
            Actual::Procedure(id) => (ActualKind::Procedure, id.raw()),
            Actual::Switch(id) => (ActualKind::Switch, id.raw()),
        }
    }

    pub fn from_parts(kind: ActualKind, number: u32) -> Actual {
        let (decl, routine) = (DeclId::from_raw(number), RoutineId::from_raw(number));
        match kind {
            ActualKind::Label => Actual::Label(decl),
            ActualKind::Numeral => Actual::Numeral(decl),
            ActualKind::Variable | ActualKind::Array => Actual::Variable(decl),
            ActualKind::Constant => Actual::Constant(ConstantId::from_raw(number)),
            ActualKind::Expression => Actual::Expression(routine),
            ActualKind::Element => Actual::Element(routine),
            ActualKind::Procedure => Actual::Procedure(routine),
            ActualKind::Switch => Actual::Switch(routine),
        }
    }

    pub fn name(self, tables: &Tables) -> String {
        match self {
            Actual::Label(id) | Actual::Numeral(id) | Actual::Variable(id) => {
                tables.name_of(id).into()
            }
            Actual::Constant(id) => tables.pools.show(tables.pools.constants.get(id)),
            Actual::Expression(id)
            | Actual::Element(id)
            | Actual::Procedure(id)
            | Actual::Switch(id) => tables.routine_name(id),
        }
    }
}

/// What a description says that its actual parameter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActualKind {
    Label,
    Variable,
    Constant,
    Expression,
    Element,
    Procedure,
    Switch,
    Array,
    /// Only an order has this kind. The description that it makes is that of the label.
    Numeral,
}

impl ActualKind {
    pub fn from_bits(bits: u64) -> ActualKind {
        use ActualKind::*;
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
}

/// From the top: what the actual is (3 bits), its type (3), whether it is `rounded` (1), its routine
/// or declaration (25), and its cell, frame or array (32).
#[derive(Clone, Copy)]
pub(crate) struct Description(pub Word);

impl Description {
    pub const MOST_IDS: usize = (1 << 25) - 1;
    const ROUNDED: Word = 1 << 57;
    /// No actual parameter has this type, so its number is free for `any`, which has too large a one.
    const ANY: Type = Type::Address;

    fn new(actual: ActualKind, ty: Type, id: u32, place: usize) -> Description {
        let ty = if ty == Type::Any { Description::ANY } else { ty };
        Description(
            (actual as Word) << 61 | (ty as Word) << 58 | Word::from(id) << 32 | place as Word,
        )
    }

    pub fn array(ty: Type, number: usize) -> Description {
        Description::new(ActualKind::Array, ty, 0, number)
    }

    /// A thunk, a procedure or a switch, with the frame that it sees round it.
    pub fn of_routine(
        kind: ActualKind,
        tables: &Tables,
        id: RoutineId,
        link: usize,
    ) -> Description {
        Description::new(kind, tables.routine(id).ty, id.raw(), link)
    }

    pub fn kind(self) -> ActualKind {
        ActualKind::from_bits(self.0 >> 61)
    }

    pub fn ty(self) -> Type {
        match Type::from_bits(self.0 >> 58 & 7) {
            _ if self.0 == 0 => Type::Label,
            Description::ANY => Type::Any,
            ty => ty,
        }
    }

    /// The declaration of a variable or a label.
    pub fn decl(self) -> DeclId {
        DeclId::from_raw(self.id())
    }

    /// The routine of a thunk, a procedure or a switch.
    pub fn routine(self) -> RoutineId {
        RoutineId::from_raw(self.id())
    }

    /// What is described, unless it is an array.
    pub fn described(self) -> Actual {
        let is_constant = self.kind() == ActualKind::Constant;
        Actual::from_parts(self.kind(), if is_constant { self.place() as u32 } else { self.id() })
    }

    fn id(self) -> u32 {
        (self.0 >> 32) as u32 & Description::MOST_IDS as u32
    }

    pub fn place(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    pub fn is_array(self) -> bool {
        self.0 >> 61 == ActualKind::Array as Word
    }

    /// The array's number if its elements have just that type, and else one that no array has.
    #[inline(always)]
    pub fn array_of(self, ty: Type) -> usize {
        usize::try_from(
            self.0.wrapping_sub((((ActualKind::Array as Word) << 3) + ty as Word) << 58),
        )
        .unwrap_or(usize::MAX)
    }

    /// The address of an actual parameter that is a simple variable.
    #[inline(always)]
    pub fn variable(self) -> Option<Address> {
        (self.kind() == ActualKind::Variable).then(|| Address::cell(self.ty(), self.place()))
    }

    /// Whether it has just that type, and is not rounded.
    #[inline(always)]
    pub fn is_just(self, ty: Type) -> bool {
        self.0 >> 57 & 15 == (ty as Word) << 1
    }

    /// The description as a formal parameter that is specified `integer` passes it on. A real
    /// actual parameter is then rounded, even where it is read as a real.
    fn rounded(self) -> Description {
        Description(if matches!(self.ty(), Type::Real | Type::Any) {
            self.0 | Description::ROUNDED
        } else {
            self.0
        })
    }

    /// What the value is converted to for a formal parameter of type `ty`.
    fn seen_as(self, ty: Type) -> Type {
        // An element of a formal `integer array` may be a real.
        let is_whole = self.0 & Description::ROUNDED != 0
            || self.kind() == ActualKind::Element && self.ty() == Type::Integer;
        match ty {
            Type::Real if is_whole => Conversion::WHOLE_REAL,
            Type::Any if is_whole => Conversion::WHOLE_ANY,
            _ => ty,
        }
    }

    /// `a real array`, `a label`.
    pub(super) fn in_words(self) -> String {
        self.class().describe(self.ty())
    }

    fn class(self) -> Class {
        match self.kind() {
            ActualKind::Procedure => Class::Procedure,
            ActualKind::Switch => Class::Switch,
            ActualKind::Array => Class::Array,
            _ => Class::Simple,
        }
    }

    fn entry(self, from: Type, to: Type) -> Entry {
        Entry {
            routine: self.routine(),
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

    /// A declared routine, as a call from `frame` finds it.
    #[inline(always)]
    pub fn entry_of(&self, routine: RoutineId, frame: usize) -> Entry {
        Entry::of(routine, self.frame_of(self.tables.routine(routine).parent, frame))
    }

    /// The cell of a variable or a formal parameter, as seen from `frame`.
    pub fn cell_of(&self, decl: DeclId, frame: usize) -> usize {
        let decl = self.tables.decl(decl);
        self.frame_of(decl.routine, frame) + decl.cell as usize
    }

    /// Describes an actual parameter as seen from `frame`.
    pub fn describe(&self, actual: Actual, frame: usize) -> Word {
        let (tables, (kind, number)) = (self.tables, actual.parts());
        let description = match actual {
            Actual::Constant(id) => {
                Description::new(kind, tables.pools.constants.get(id).ty, 0, id.index())
            }
            Actual::Numeral(id) => return self.describe(Actual::Label(id), frame),
            Actual::Variable(id) | Actual::Label(id) => {
                let decl = tables.decl(id);
                let cell = self.cell_of(id, frame);
                match decl.kind {
                    Kind::Formal(_) => Description(self.store[cell]).rounded(),
                    _ => Description::new(kind, decl.ty, number, cell),
                }
            }
            Actual::Expression(id)
            | Actual::Element(id)
            | Actual::Procedure(id)
            | Actual::Switch(id) => {
                Description::of_routine(kind, tables, id, self.entry_of(id, frame).link)
            }
        };
        description.0
    }

    /// The value of a parameter that is specified as `ty`.
    pub fn name_value(&self, description: Word, ty: Type) -> Outcome<Fetched> {
        let actual = Description(description);
        Ok(match actual.kind() {
            ActualKind::Variable | ActualKind::Constant => Fetched::Word(self.converted(
                self.store[actual.place()],
                Conversion::new(actual.ty(), actual.seen_as(ty)),
            )?),
            ActualKind::Element => Fetched::Call(actual.entry(Type::Address, ty)),
            ActualKind::Expression => Fetched::Call(actual.entry(actual.ty(), ty)),
            ActualKind::Procedure => Fetched::Call(self.formal_call(description, ty, 0, 0)?),
            ActualKind::Label
                if let Some(number) = self.numeral(actual).filter(|_| ty != Type::Label) =>
            {
                Fetched::Word(self.convert(number, Type::Integer, ty)?)
            }
            ActualKind::Label => Fetched::Word(self.convert(description, Type::Label, ty)?),
            _ => return Err(misuse("a single value", &actual.in_words())),
        })
    }

    /// The number that a numeric label is too.
    fn numeral(&self, actual: Description) -> Option<Word> {
        (actual.kind() == ActualKind::Label && actual.0 != 0)
            .then(|| self.tables.name_of(actual.decl()).parse().ok())?
    }

    /// The address of a parameter that is to be given a value.
    #[inline(always)]
    pub fn name_address(&self, description: Word) -> Outcome<Fetched> {
        let actual = Description(description);
        match actual.kind() {
            _ if let Some(address) = actual.variable() => Ok(Fetched::Word(address.0)),
            ActualKind::Element => Ok(Fetched::Call(Entry::of(actual.routine(), actual.place()))),
            _ => Err(self.why_no_variable(actual)),
        }
    }

    #[cold]
    fn why_no_variable(&self, actual: Description) -> Box<Fault> {
        let what = match actual.kind() {
            ActualKind::Constant => {
                format!("the constant {}", actual.described().name(self.tables))
            }
            ActualKind::Expression => "an expression".into(),
            ActualKind::Procedure => "a procedure".into(),
            _ => actual.in_words(),
        };
        let message =
            format!("this parameter cannot be given a value: the actual parameter is {what}");
        Fault::new(Code::NotAssignable, message)
            .hint("pass a variable, or call the parameter by value")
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
        // No procedure gives a label, and a switch gives nothing else.
        let (kind, needed) = match ty {
            Type::Label => (ActualKind::Switch, "a switch"),
            Type::None => (ActualKind::Procedure, "a procedure"),
            _ => (ActualKind::Procedure, "a procedure with a type"),
        };
        if callee.kind() != kind || ty != Type::None && callee.ty() == Type::None {
            return Err(misuse(needed, &callee.in_words()));
        }
        let routine = self.tables.routine(callee.routine());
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
            let as_number =
                self.numeral(actual).is_some() && formal.accepts(Class::Simple, Type::Integer);
            if !formal.accepts(actual.class(), actual.ty()) && !as_number {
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
    #[inline(always)]
    pub fn converted(&self, result: Word, conversion: Conversion) -> Outcome<Word> {
        if conversion == Conversion::NONE { Ok(result) } else { self.change(result, conversion) }
    }

    fn change(&self, result: Word, conversion: Conversion) -> Outcome<Word> {
        match conversion.types() {
            (from, Conversion::WHOLE_REAL) => {
                Ok(self.float(self.converted(result, Conversion::new(from, Type::Integer))?))
            }
            (from, Conversion::WHOLE_ANY) => self.convert(
                self.converted(result, Conversion::new(from, Type::Integer))?,
                Type::Integer,
                Type::Any,
            ),
            (Type::Address, to) => self.load_at(Address(result), to),
            (from, to) => self.convert(result, from, to),
        }
    }
}
