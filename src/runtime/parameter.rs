//! Call by name: making a description, and getting a value, an address or a call from a
//! description.

use super::any::misuse;
use super::frame::{Conversion, Entry, Frames};
use super::{Actual, ActualKind, Address, Description, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word};
use crate::source::{Code, count};
use crate::tables::{Class, Kind, MAIN, Purpose, RoutineId, Tables};

/// The outcome of using a parameter: either a word with the conversion that it still needs, or a
/// routine to call for that word.
pub(crate) enum Fetched {
    Word(Word, Conversion),
    Call(Entry),
}

/// The part of a description that is known before the run. The run adds the frame of `routine`.
#[derive(Clone, Copy)]
pub(crate) struct Template {
    word: Word,
    routine: RoutineId,
    place: TemplatePlace,
}

/// What the place in a template is relative to.
#[derive(Clone, Copy)]
enum TemplatePlace {
    Store,
    Frame,
    /// Relative to the frame. The cell there is an `integer` formal parameter, which holds the
    /// description to pass on.
    Formal,
}

impl Template {
    pub const NONE: Template = Template { word: 0, routine: MAIN, place: TemplatePlace::Store };

    /// The description, as seen from `frame`.
    #[inline(always)]
    pub fn seen_from(self, frames: &impl Frames, frame: usize) -> Word {
        let in_frame = self.word + frames.frame_of(self.routine, frame) as Word;
        match self.place {
            TemplatePlace::Store => self.word,
            TemplatePlace::Frame => in_frame,
            TemplatePlace::Formal => {
                Description(frames.word(Description(in_frame).place())).through(Type::Integer).0
            }
        }
    }
}

impl Actual {
    /// Returns the description of this actual parameter, as seen from `frame`.
    pub fn describe(self, frames: &impl Frames, frame: usize) -> Word {
        self.template(frames.tables()).seen_from(frames, frame)
    }

    pub fn template(self, tables: &Tables) -> Template {
        let (kind, number) = self.parts();
        let (description, routine, place) = match self {
            Actual::Numeral(id) => return Actual::Label(id).template(tables),
            Actual::Constant(id) => {
                let ty = tables.pools.constants.get(id).ty;
                (Description::new(kind, ty, 0, id.index()), MAIN, TemplatePlace::Store)
            }
            Actual::Variable(id) | Actual::Label(id) => {
                let decl = tables.decl(id);
                let is_formal = matches!(decl.kind, Kind::Formal(_));
                let place = if is_formal { TemplatePlace::Formal } else { TemplatePlace::Frame };
                (Description::new(kind, decl.ty, number, decl.cell as usize), decl.routine, place)
            }
            Actual::Expression(id)
            | Actual::Element(id)
            | Actual::Procedure(id)
            | Actual::Switch(id) => {
                let routine = tables.routine(id);
                (
                    Description::new(kind, routine.ty, number, 0),
                    routine.parent,
                    TemplatePlace::Frame,
                )
            }
        };
        Template { word: description.0, routine, place }
    }
}

/// Returns the fault for an assignment to a parameter whose actual parameter is `what`.
#[cold]
pub(super) fn not_assignable(what: &str) -> Box<Fault> {
    let message = format!("this parameter cannot be given a value: the actual parameter is {what}");
    Fault::new(Code::NotAssignable, message).hint("pass a variable, or call the parameter by value")
}

impl Description {
    /// The value of a parameter that is specified as `ty`.
    #[inline]
    pub fn value(self, frames: &impl Frames, ty: Type) -> Outcome<Fetched> {
        let from = |given| self.conversion(given, ty);
        Ok(match self.kind() {
            ActualKind::Variable | ActualKind::Constant => {
                Fetched::Word(frames.word(self.place()), from(self.ty()))
            }
            ActualKind::Expression => Fetched::Call(self.entry(from(self.ty()))),
            ActualKind::Element => Fetched::Call(self.entry(from(Type::Address))),
            ActualKind::Procedure => Fetched::Call(self.call(frames, ty, 0, 0)?),
            ActualKind::Label => {
                // As a value of type `any`, a numeric label stays a label until it is used as a
                // number.
                let stays_label = matches!(ty, Type::Label | Type::Any);
                match self.numeral(frames.tables()) {
                    Some(number) if !stays_label => {
                        Fetched::Word(number, Conversion::new(Type::Integer, ty))
                    }
                    _ => Fetched::Word(self.0, Conversion::new(Type::Label, ty)),
                }
            }
            _ => return Err(misuse("a single value", &self.in_words())),
        })
    }

    /// Returns the number that a numeric label such as `17` spells, or `None` for anything else.
    pub(super) fn numeral(self, tables: &Tables) -> Option<Word> {
        let is_label = self.kind() == ActualKind::Label && self.0 != 0;
        if is_label { tables.name_of(self.decl()).parse().ok() } else { None }
    }

    /// The address of a parameter that is assigned to.
    #[inline]
    pub fn address(self, tables: &Tables) -> Outcome<Fetched> {
        match self.kind() {
            _ if let Some(address) = self.variable() => {
                Ok(Fetched::Word(address.0, Conversion::NONE))
            }
            ActualKind::Element => {
                Ok(Fetched::Call(self.entry(self.conversion(Type::Address, Type::Address))))
            }
            _ => Err(self.why_no_variable(tables)),
        }
    }

    #[cold]
    fn why_no_variable(self, tables: &Tables) -> Box<Fault> {
        let what = match self.kind() {
            ActualKind::Constant => {
                format!("the constant {}", self.described().name(tables))
            }
            ActualKind::Expression => "an expression".into(),
            ActualKind::Procedure => "a procedure".into(),
            _ => self.in_words(),
        };
        not_assignable(&what)
    }

    /// If this is a switch, returns the call that gives its element, converted to `ty`.
    pub fn as_switch(self, ty: Type) -> Option<Entry> {
        (self.kind() == ActualKind::Switch).then(|| self.entry(Conversion::new(Type::Label, ty)))
    }

    /// Checks a call of a formal procedure or switch, and returns the routine to enter. The `given`
    /// parameters start at cell `first`.
    pub fn call(
        self,
        frames: &impl Frames,
        ty: Type,
        first: usize,
        given: usize,
    ) -> Outcome<Entry> {
        let tables = frames.tables();
        // No procedure gives a label, and a switch gives nothing else.
        let (kind, needed) = match ty {
            Type::Label => (ActualKind::Switch, "a switch"),
            Type::None => (ActualKind::Procedure, "a procedure"),
            _ => (ActualKind::Procedure, "a procedure with a type"),
        };
        if self.kind() != kind || ty != Type::None && self.ty() == Type::None {
            return Err(misuse(needed, &self.in_words()));
        }
        let mut fitting =
            std::iter::successors(Some(self.routine()), |&id| tables.routine(id).alternative);
        let id =
            fitting.find(|&id| tables.routine(id).formals.len() == given).unwrap_or(self.routine());
        let routine = tables.routine(id);
        let (Purpose::Procedure(decl) | Purpose::Adapter(decl)) = routine.purpose else {
            return Ok(self.entry(self.conversion(ty, ty)));
        };
        let name = || tables.name_of(decl);
        if routine.formals.len() != given {
            let message = format!(
                "`{}` takes {}, but has {given} here",
                name(),
                count(routine.formals.len(), "parameter")
            );
            return Err(Fault::new(Code::ParameterCount, message));
        }
        for (index, formal) in routine.formals.clone().enumerate() {
            let formal = tables.decl(formal);
            let actual = Description(frames.word(first + index));
            let as_number =
                || actual.numeral(tables).is_some() && formal.accepts(Class::Simple, Type::Integer);
            if !formal.accepts(actual.class(), actual.ty()) && !as_number() {
                let found = actual.in_words();
                let message = format!(
                    "parameter {} of `{}` must be {}, but is {found}",
                    index + 1,
                    name(),
                    formal.describe()
                );
                return Err(Fault::new(Code::ParameterType, message));
            }
        }
        Ok(Entry { routine: id, ..self.entry(self.conversion(routine.ty, ty)) })
    }
}

impl Runtime<'_> {
    /// Applies to a routine's result the conversion that its caller asked for.
    #[inline(always)]
    pub fn converted(&self, result: Word, conversion: Conversion) -> Outcome<Word> {
        if conversion == Conversion::NONE { Ok(result) } else { self.change(result, conversion) }
    }

    fn change(&self, result: Word, conversion: Conversion) -> Outcome<Word> {
        let passage = conversion.passage();
        match conversion.types() {
            (Type::Label, Type::Address) => Ok(Address::of_label(result).0),
            (Type::Address, to) => {
                let address =
                    passage.types().iter().fold(Address(result), |it, &ty| it.through(ty));
                if to == Type::Address { Ok(address.0) } else { self.load_at(address, to) }
            }
            (from, to) => self.convert_through(result, from, passage, to),
        }
    }
}
