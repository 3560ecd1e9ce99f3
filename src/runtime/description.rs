//! Actual parameters, and the one word that describes each in the cell of its formal parameter.

use super::frame::{Conversion, Entry};
use super::{Address, Passage};
use crate::arithmetic::{Type, Word};
use crate::tables::{Class, ConstantId, DeclId, RoutineId, Tables};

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
        let decl = DeclId::from_raw(number);
        let routine = RoutineId::from_raw(number);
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

/// From the top: what the actual is (3 bits), its type (3), the `Passage` to it (2), its routine
/// or declaration (24), and its cell, frame or array (32).
#[derive(Clone, Copy)]
pub(crate) struct Description(pub Word);

impl Description {
    pub const MOST_IDS: usize = (1 << 24) - 1;
    const PASSAGE_SHIFT: u32 = 56;
    /// No actual parameter has this type, so its number is free for `any`, which has too large a one.
    const ANY: Type = Type::Address;

    pub(super) fn new(actual: ActualKind, ty: Type, id: u32, place: usize) -> Description {
        let ty = if ty == Type::Any { Description::ANY } else { ty };
        Description(
            (actual as Word) << 61 | (ty as Word) << 58 | Word::from(id) << 32 | place as Word,
        )
    }

    pub fn array(ty: Type, number: usize) -> Description {
        Description::new(ActualKind::Array, ty, 0, number)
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

    /// The address of an actual parameter that is a simple variable.
    #[inline(always)]
    pub fn variable(self) -> Option<Address> {
        let address = || Address::cell(self.ty(), self.place()).with_passage(self.passage());
        (self.kind() == ActualKind::Variable).then(address)
    }

    /// Whether it is a variable or a constant of just that type, and needs no conversion on the way.
    #[inline(always)]
    pub fn is_cell_of(self, ty: Type) -> bool {
        matches!(self.kind(), ActualKind::Variable | ActualKind::Constant)
            && self.0 >> Description::PASSAGE_SHIFT & 31 == (ty as Word) << 2
    }

    /// All that it says but the place.
    #[inline(always)]
    pub fn identity(self) -> u64 {
        self.0 >> 32
    }

    /// Its kind and type, in six bits. They alone decide what it may be passed as, unless it is a label.
    #[inline(always)]
    pub fn sort(self) -> Option<u64> {
        (self.kind() != ActualKind::Label).then_some(self.0 >> 58)
    }

    #[inline(always)]
    pub(super) fn passage(self) -> Passage {
        Passage::from_bits(self.0 >> Description::PASSAGE_SHIFT)
    }

    /// The description as a formal parameter of type `specified` hands it on.
    #[inline(always)]
    pub fn through(self, specified: Type) -> Description {
        let passage = self.passage().through(self.ty(), specified);
        let others = self.0 & !(3 << Description::PASSAGE_SHIFT);
        Description(others | (passage as Word) << Description::PASSAGE_SHIFT)
    }

    /// `a real array`, `a label`.
    pub(super) fn in_words(self) -> String {
        self.class().describe(self.ty())
    }

    pub(super) fn class(self) -> Class {
        match self.kind() {
            ActualKind::Procedure => Class::Procedure,
            ActualKind::Switch => Class::Switch,
            ActualKind::Array => Class::Array,
            _ => Class::Simple,
        }
    }

    /// What is done to a result of type `from`, for a formal parameter of type `to`.
    pub(super) fn conversion(self, from: Type, to: Type) -> Conversion {
        Conversion::through(from, self.passage(), to)
    }

    /// The call of a thunk, a procedure or a switch.
    pub(super) fn entry(self, conversion: Conversion) -> Entry {
        Entry { routine: self.routine(), link: self.place(), conversion }
    }
}
