//! Actual parameters, and the one word that describes each in the cell of its formal parameter.

use super::frame::{Conversion, Entry};
use super::{Address, Passage};
use crate::arithmetic::{Type, Word};
use crate::tables::{Class, ConstantId, DeclId, RoutineId, Tables};

/// An actual parameter that is called by name. An array is passed as the word in its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Actual {
    Label(DeclId),
    /// An unsigned integer that is also this label. The use of the parameter decides which is
    /// meant.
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
    /// Splits the actual parameter into a kind and a number, as an order or a description stores
    /// it.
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

/// The kind of actual parameter that a description stands for.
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
    /// Only an order has this kind. At run time, the order makes a description of the label.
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

/// An actual parameter in one word. From the top bit down, it holds the kind (3 bits), the type
/// (3), the `Passage` (2), the routine or declaration (24), and the *place* (32), which is a cell,
/// a frame or the number of an array.
#[derive(Clone, Copy)]
pub(crate) struct Description(pub Word);

impl Description {
    pub const MOST_IDS: usize = (1 << 24) - 1;
    const PASSAGE_SHIFT: u32 = 56;
    /// The number of `Type::Any` does not fit in three bits. No actual parameter has the type
    /// `Address`, so a description uses that number for `any`.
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

    /// Returns the actual parameter that is described. The result is meaningless for an array.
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

    /// Whether the actual parameter is a variable or a constant of exactly the type `ty`, and needs
    /// no conversion on the way.
    #[inline(always)]
    pub fn is_cell_of(self, ty: Type) -> bool {
        matches!(self.kind(), ActualKind::Variable | ActualKind::Constant)
            && self.0 >> Description::PASSAGE_SHIFT & 31 == (ty as Word) << 2
    }

    /// Returns every field of the description except the place.
    #[inline(always)]
    pub fn identity(self) -> u64 {
        self.0 >> 32
    }

    /// Returns the kind and the type, in six bits. They decide which formal parameters accept this
    /// actual parameter. Returns `None` for a label, since a numeric label may also pass as a
    /// number.
    #[inline(always)]
    pub fn sort(self) -> Option<u64> {
        (self.kind() != ActualKind::Label).then_some(self.0 >> 58)
    }

    #[inline(always)]
    pub(super) fn passage(self) -> Passage {
        Passage::from_bits(self.0 >> Description::PASSAGE_SHIFT)
    }

    /// Returns the description as seen through one more formal parameter, of type `specified`.
    #[inline(always)]
    pub fn through(self, specified: Type) -> Description {
        let passage = self.passage().through(self.ty(), specified);
        let others = self.0 & !(3 << Description::PASSAGE_SHIFT);
        Description(others | (passage as Word) << Description::PASSAGE_SHIFT)
    }

    /// Names the kind and the type for a message, such as `a real array` or `a label`.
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

    /// Returns the conversion that a result of type `from` needs, for a formal parameter of type
    /// `to`.
    pub(super) fn conversion(self, from: Type, to: Type) -> Conversion {
        Conversion::through(from, self.passage(), to)
    }

    /// Returns the call of the thunk, procedure or switch that is described.
    pub(super) fn entry(self, conversion: Conversion) -> Entry {
        Entry { routine: self.routine(), link: self.place(), conversion }
    }
}
