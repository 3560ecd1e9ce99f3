//! The type check of a listing. It runs the orders on types in place of values, along every path.
//!
//! The *state* says what R, M and each cell may hold. Where paths meet at a label, their states are
//! merged, and if that adds anything, the orders after the label are gone through again. So the
//! last visit of an order sees all the paths that lead to it.
//!
//! The check also follows each power of two integers. If its value is only ever made real, the
//! exponent may be negative, and the orders that carry the value get the type `any`.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Listing, MOST_ORDERS, Operand, Untyped};
use crate::arithmetic::Type;
use crate::machine::mnemonics::{ANY, Accepted, BOOLEAN, NUMBER, REAL, Takes};
use crate::machine::{Condition, Opcode};
use crate::tables::DeclId;

/// The places of the state: the two registers, and then the cells.
const R: usize = 0;
const M: usize = 1;
const FIRST_CELL: usize = 2;

/// Which power of integers a value is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Power {
    No,
    /// The result of the order with this number, on every path.
    Of(u16),
    /// A power on some paths, and another value on others.
    Merged,
}

const _: () = assert!(MOST_ORDERS < u16::MAX as usize);

/// What a register or a cell may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Held {
    /// A bit for each type that some path leaves here. `Type::None` means that nothing is stored.
    types: u8,
    power: Power,
}

impl Held {
    /// Fits every type. It stands for the zero of `grn`, and for the result of a faulty order.
    const ZERO: Held = Held { types: 0, power: Power::No };

    fn of(ty: Type) -> Held {
        Held { types: 1 << ty as u8, power: Power::No }
    }

    pub fn may_be(self, ty: Type) -> bool {
        self.types & Held::of(ty).types != 0
    }

    /// Returns the one type that is held, if it is accepted.
    fn as_one_of(self, accepted: Accepted) -> Option<Type> {
        let mut types = accepted.iter().copied();
        match self.types {
            0 if accepted.contains(&Type::Integer) => Some(Type::Integer),
            0 => types.next(),
            _ => types.find(|&ty| Held::of(ty).types == self.types),
        }
    }
}

/// Where an order finds a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Accumulator,
    M,
    Address,
    /// The cell `q1`, as the base of a power.
    Base,
}

/// A value that an order cannot take.
#[derive(Clone, Copy)]
pub(super) struct Mistake {
    pub place: Place,
    pub held: Held,
    pub accepted: Accepted,
}

/// What the check has found out about an order.
#[derive(Clone, Copy)]
pub(super) struct Found {
    /// The type in which the order works.
    pub ty: Type,
    /// For `hs power`, the types of its operands.
    pub base: Type,
    pub exponent: Type,
    /// The power of integers that the order makes, moves or converts.
    power: Power,
    mistake: Option<Mistake>,
}

impl Found {
    /// An order that no path reaches keeps this: the type that its mnemonic suggests.
    fn unchecked(order: &Untyped) -> Found {
        let is_real = order.accumulator == REAL || order.mnemonic.takes == Takes::Reads(REAL);
        let ty = if is_real { Type::Real } else { Type::Integer };
        Found { ty, base: ty, exponent: ty, power: Power::No, mistake: None }
    }
}

struct Checker<'l, 'a> {
    listing: &'l mut Listing<'a>,
    /// For each order that has a label, the state before it. It is empty until a path gets there.
    at_labels: FxHashMap<usize, Vec<Held>>,
    /// The labelled orders whose state has changed since their last visit.
    pending: BTreeSet<usize>,
    state: Vec<Held>,
    /// The place of `q1`, if the listing uses that cell.
    q1: Option<usize>,
    /// The orders `grn q1` that are known to store 0.0.
    real_zeros: FxHashSet<usize>,
    /// What is found about the order that is being visited.
    found: Found,
    /// The powers whose values are used as integers.
    whole_powers: FxHashSet<u16>,
    /// Each power that has been merged with another value, with the place where that happened.
    merged_powers: FxHashSet<(u16, usize)>,
    /// The places from which a merged power is read.
    merged_reads: FxHashSet<usize>,
}

/// Checks the listing, adds its errors, and gives each undeclared variable a type.
pub(super) fn check(
    listing: &mut Listing,
    preset: &[(&str, Type)],
    real_zeros: &[bool],
) -> Vec<Found> {
    let q1 = listing.cells.iter().position(|cell| cell.parameter == Some(1));
    let clears_q1 = |&index: &usize| {
        let order = &listing.orders[index];
        order.opcode == Opcode::StoreZero && Some(order.operand) == q1.map(Operand::Cell)
    };
    let zeros = (0..listing.orders.len()).filter(clears_q1).zip(real_zeros);
    let real_zeros = zeros.filter_map(|(index, is_real)| is_real.then_some(index)).collect();
    let defaults = assume_types(listing, preset);
    let mut all: Vec<_> = listing.orders.iter().map(Found::unchecked).collect();
    let labelled = listing.code.labels.iter().map(|&order| order as usize).chain([0]);
    let mut checker = Checker {
        at_labels: labelled.map(|order| (order, Vec::new())).collect(),
        pending: BTreeSet::new(),
        state: vec![Held::of(Type::None); FIRST_CELL + listing.cells.len()],
        q1: q1.map(|cell| FIRST_CELL + cell),
        real_zeros,
        found: all[0],
        whole_powers: FxHashSet::default(),
        merged_powers: FxHashSet::default(),
        merged_reads: FxHashSet::default(),
        listing,
    };
    checker.go_to(0);
    while let Some(first) = checker.pending.pop_first() {
        checker.follow(first, &mut all);
    }
    let Checker { mut whole_powers, merged_powers, merged_reads, .. } = checker;
    let read = merged_powers.into_iter().filter(|(_, place)| merged_reads.contains(place));
    whole_powers.extend(read.map(|(power, _)| power));
    for (index, found) in all.iter_mut().enumerate() {
        if matches!(found.power, Power::Of(power) if !whole_powers.contains(&power)) {
            found.ty = Type::Any;
        }
        if let Some(mistake) = found.mistake.filter(|_| !listing.diagnostics.is_full()) {
            let error = listing.explain(index, mistake);
            listing.diagnostics.push(error);
        }
    }
    for (id, ty) in defaults {
        let decl = listing.tables.decl_mut(id);
        if decl.ty == Type::None {
            decl.ty = ty;
        }
    }
    all
}

/// Gives each undeclared variable the type that its orders demand, or else that of its value.
/// Returns those that still have a choice, each with a default. They get their types on the way.
fn assume_types(listing: &mut Listing, preset: &[(&str, Type)]) -> Vec<(DeclId, Type)> {
    let mut choices = FxHashMap::<DeclId, Vec<Type>>::default();
    for pair in listing.orders.windows(2) {
        if let Operand::Variable(id) = pair[0].operand
            && listing.tables.decl(id).ty == Type::None
            && let Takes::Reads(accepted) | Takes::Writes(accepted) = pair[0].mnemonic.takes
        {
            let loads_boolean = pair[0].opcode == Opcode::Load && pair[1].accumulator == BOOLEAN;
            let types = choices.entry(id).or_insert_with(|| ANY.to_vec());
            for demand in [accepted, if loads_boolean { BOOLEAN } else { ANY }] {
                if types.iter().any(|ty| demand.contains(ty)) {
                    types.retain(|ty| demand.contains(ty));
                }
            }
        }
    }
    let preset: FxHashMap<_, _> = preset.iter().copied().collect();
    let mut defaults = Vec::new();
    for (id, types) in choices {
        let given = preset.get(listing.tables.name_of(id)).filter(|ty| types.contains(ty));
        match (&types[..], given) {
            (&[ty], _) | (_, Some(&ty)) => listing.tables.decl_mut(id).ty = ty,
            _ => defaults.push((id, types[0])),
        }
    }
    defaults
}

impl Checker<'_, '_> {
    /// Visits the orders from `first` up to the next label, unconditional jump or stop.
    fn follow(&mut self, first: usize, all: &mut [Found]) {
        self.state.clone_from(&self.at_labels[&first]);
        for (index, found) in all.iter_mut().enumerate().skip(first) {
            if index > first && self.at_labels.contains_key(&index) {
                return self.go_to(index);
            }
            let order = self.listing.orders[index];
            self.found = Found::unchecked(&order);
            self.visit(index, &order);
            *found = self.found;
            let labels = match order.operand {
                Operand::Label(label) => vec![label],
                Operand::Labels(case) => self.listing.tables.cases[case].clone().collect(),
                _ => Vec::new(),
            };
            for label in labels {
                self.go_to(self.listing.code.labels[label] as usize);
            }
            if matches!(order.opcode, Opcode::Stop | Opcode::Jump(Condition::ALWAYS)) {
                return;
            }
        }
    }

    /// Merges the present state into the state at a label.
    fn go_to(&mut self, order: usize) {
        let known = self.at_labels.entry(order).or_default();
        if known.is_empty() {
            known.clone_from(&self.state);
            self.pending.insert(order);
        }
        for (place, (old, &new)) in known.iter_mut().zip(&self.state).enumerate() {
            if *old == new {
                continue;
            }
            let mut merged = Held { types: old.types | new.types, ..new };
            if old.power != new.power {
                merged.power = Power::Merged;
                for power in [old.power, new.power] {
                    if let Power::Of(power) = power {
                        self.merged_powers.insert((power, place));
                    }
                }
            }
            if std::mem::replace(old, merged) != merged {
                self.pending.insert(order);
            }
        }
    }

    /// Changes the state as the order does.
    fn visit(&mut self, index: usize, order: &Untyped) {
        use Opcode::*;
        let result = match order.opcode {
            Load => {
                let held = self.read_address(order, true);
                self.state[R] = held;
                return;
            }
            LoadM => {
                self.state[M] = self.read_address(order, false);
                return;
            }
            StoreZero if let Some(q1) = self.q1.filter(|_| self.real_zeros.contains(&index)) => {
                self.state[q1] = Held::of(Type::Real);
                return;
            }
            Store | StoreM | StoreZero => return self.store(order),
            Power { .. } => return self.power(index, order),
            Float => {
                self.read_accumulator(order.accumulator, true);
                Type::Real
            }
            Function(f) => {
                // A function of a real converts a power of integers itself.
                let converts =
                    order.accumulator == REAL && matches!(self.state[R].power, self::Power::Of(_));
                self.read_accumulator(if converts { NUMBER } else { order.accumulator }, converts);
                f.result()
            }
            Standard if let Operand::Enquiry(_, ty) = order.operand => {
                self.found.ty = ty;
                ty
            }
            opcode => {
                if !order.accumulator.is_empty() {
                    self.read_accumulator(order.accumulator, false);
                }
                if let Takes::Reads(_) = order.mnemonic.takes {
                    self.read_address(order, false);
                }
                match opcode {
                    Jump(_) | Choose | Print | Stop => return,
                    Rotate => {
                        self.found.ty = Type::Boolean;
                        Type::Boolean
                    }
                    Test(_) => Type::Boolean,
                    Round | TimesSign | CompareReal | CompareRealReversed => Type::Integer,
                    _ => self.found.ty,
                }
            }
        };
        // One mistake gives one error, so the result of a faulty order fits the next order.
        self.state[R] = if self.found.mistake.is_some() { Held::ZERO } else { Held::of(result) };
    }

    /// Checks a value, and makes its type that of the order. Returns what a copy of it holds.
    fn take(&mut self, place: Place, held: Held, accepted: Accepted) -> Held {
        let Some(ty) = held.as_one_of(accepted) else {
            self.found.mistake.get_or_insert(Mistake { place, held, accepted });
            return Held::ZERO;
        };
        self.found.ty = ty;
        if ty == Type::Real { Held::of(ty) } else { held }
    }

    /// Returns what a place of the state holds. Unless `passes_power` is set, a power that is
    /// there counts as used as an integer.
    fn fetch(&mut self, place: usize, passes_power: bool) -> Held {
        let held = self.state[place];
        match held.power {
            Power::No => {}
            Power::Of(_) if passes_power => {
                self.found.power = held.power;
                return held;
            }
            Power::Of(power) => _ = self.whole_powers.insert(power),
            Power::Merged => _ = self.merged_reads.insert(place),
        }
        Held { power: Power::No, ..held }
    }

    fn read_accumulator(&mut self, accepted: Accepted, passes_power: bool) -> Held {
        let held = self.fetch(R, passes_power);
        self.take(Place::Accumulator, held, accepted)
    }

    fn read_address(&mut self, order: &Untyped, passes_power: bool) -> Held {
        let Takes::Reads(accepted) = order.mnemonic.takes else { return Held::ZERO };
        let held = match order.operand {
            Operand::Constant(value) => Held::of(value.ty),
            Operand::Variable(id) => Held::of(self.type_of(id, accepted[0])),
            Operand::Cell(cell) => self.fetch(FIRST_CELL + cell, passes_power),
            _ => Held::ZERO,
        };
        self.take(Place::Address, held, accepted)
    }

    /// Returns the type of a variable. One that has no type yet gets `assumed`.
    fn type_of(&mut self, id: DeclId, assumed: Type) -> Type {
        let decl = self.listing.tables.decl_mut(id);
        if decl.ty == Type::None {
            decl.ty = assumed;
        }
        decl.ty
    }

    fn store(&mut self, order: &Untyped) {
        let Takes::Writes(accepted) = order.mnemonic.takes else { return };
        let is_working_cell = matches!(order.operand, Operand::Cell(cell) if self.listing.cells[cell].parameter.is_none());
        let (from, held) = match order.opcode {
            Opcode::Store => (Place::Accumulator, self.read_accumulator(accepted, is_working_cell)),
            Opcode::StoreM => (Place::M, self.take(Place::M, self.state[M], accepted)),
            _ => (Place::Address, Held::ZERO),
        };
        match order.operand {
            Operand::Cell(cell) => self.state[FIRST_CELL + cell] = held,
            // A zero does not decide the type of an undeclared variable.
            Operand::Variable(id)
                if held == Held::ZERO && self.listing.tables.decl(id).ty == Type::None => {}
            Operand::Variable(id) => {
                let ty = self.type_of(id, self.found.ty);
                self.take(Place::Address, Held::of(ty), accepted);
                let only_that = ANY.chunks(1).find(|only| only[0] == ty).unwrap_or(ANY);
                self.take(from, held, only_that);
            }
            _ => {}
        }
    }

    fn power(&mut self, index: usize, order: &Untyped) {
        let base = self.q1.map_or(Held::of(Type::None), |place| self.fetch(place, false));
        let is_zero = self.take(Place::Base, base, NUMBER) == Held::ZERO;
        // GIER Algol 4 makes every base real, so that is what its `grn q1` means.
        let is_floated = is_zero && self.listing.tables.machine.compiler().floats_first_operand;
        self.found.base = if is_floated { Type::Real } else { self.found.ty };
        self.read_accumulator(order.accumulator, false);
        self.found.exponent = self.found.ty;
        self.found.ty = self.found.base.joined(self.found.exponent);
        self.state[R] = match self.found.ty {
            _ if self.found.mistake.is_some() => Held::ZERO,
            Type::Real => Held::of(Type::Real),
            // A power of zero is zero, in whichever type the next order needs.
            _ if is_zero => Held::ZERO,
            ty => {
                self.found.power = Power::Of(index as u16);
                Held { power: self.found.power, ..Held::of(ty) }
            }
        };
    }
}
