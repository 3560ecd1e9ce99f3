//! Call by name: making a description, and getting a value, an address or a call from one.

use super::any::misuse;
use super::frame::{self, Conversion, Entry};
use super::{Actual, ActualKind, Address, Description, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word};
use crate::source::{Code, count};
use crate::tables::{Class, DeclId, Kind, MAIN, Purpose, RoutineId};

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
