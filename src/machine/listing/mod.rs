//! Reads a listing: orders that a user has written, in the form that `--emit code` prints.
//!
//! A mnemonic does not say everything about its order. `arn` loads an integer or a Boolean, and
//! `hs power` has no types at all. So there are three steps:
//!
//! 1. `lines.rs` reads the labels and the declarations, and `address.rs` the orders.
//! 2. `types.rs` follows every path, and finds the types that each order meets. `mistakes.rs` has
//!    its error messages.
//! 3. This file makes the typed orders that the simulator runs.
//!
//! Every address is that of a constant, a variable or a cell of the one frame, so no listing can
//! reach outside the store.

mod address;
mod lines;
mod mistakes;
mod types;

use super::mnemonics::{Accepted, Mnemonic};
use super::{Base, ObjectCode, Opcode, Order, Written};
use crate::arithmetic::{Binary, Machine, Type, Value};
use crate::runtime::Dynamic;
use crate::source::{Diagnostics, Span};
use crate::tables::{CaseId, DeclId, FIRST_PARAMETER, Kind, LabelId, MAIN, Tables};

/// The most orders in a listing. The type check keeps the type of every cell at every label, so
/// the limit on cells is what makes its time and memory linear in the number of orders.
const MOST_ORDERS: usize = 50_000;
const MOST_CELLS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    None,
    Constant(Value),
    Variable(DeclId),
    /// An index into `Listing::cells`.
    Cell(usize),
    Label(LabelId),
    Labels(CaseId),
    /// The number and the type of a standard constant, such as `maxint`.
    Enquiry(u32, Type),
}

/// An order as it is written, before its types are known.
#[derive(Clone, Copy)]
struct Untyped {
    mnemonic: &'static Mnemonic,
    opcode: Opcode,
    /// What the accumulator must hold. The list is empty if the order does not read it.
    accumulator: Accepted,
    operand: Operand,
    /// The whole order, and its address alone.
    span: Span,
    address: Span,
}

struct Cell {
    name: String,
    /// For `q1`, `q2` and so on, the number.
    parameter: Option<u32>,
}

struct Listing<'a> {
    text: &'a str,
    tables: Tables,
    /// The last order is `zq`.
    orders: Vec<Untyped>,
    cells: Vec<Cell>,
    code: ObjectCode,
    diagnostics: Diagnostics,
}

/// Reads a listing. `declared` has names that it may use as if it had declared them, and `preset`
/// has the types of the values that the user has given to variables. `real_zeros` says, for each
/// `grn q1` in turn, whether it stores 0.0. If there are errors, the code is empty.
pub(crate) fn read_listing(
    text: &str,
    machine: Machine,
    declared: &[(String, Type)],
    preset: &[(&str, Type)],
    real_zeros: &[bool],
) -> (ObjectCode, Tables, Diagnostics) {
    let mut listing = lines::read(text, machine, declared);
    if !listing.diagnostics.has_errors() {
        let found = types::check(&mut listing, preset, real_zeros);
        if !listing.diagnostics.has_errors() {
            listing.make_code(&found);
            return (listing.code, listing.tables, listing.diagnostics);
        }
    }
    (ObjectCode::default(), listing.tables, listing.diagnostics)
}

/// Finds a variable of a source's outermost level that has the name of a cell, such as `w1`. A
/// listing for that source cannot tell the variable from the cell.
pub(crate) fn variable_named_like_cell(tables: &Tables) -> Option<(&str, Span)> {
    let mut decls = tables.block(tables.outermost).decls.iter().copied();
    let clashing = decls.find(|&id| {
        tables.decl(id).kind == Kind::Variable && address::is_cell_name(tables.name_of(id))
    })?;
    Some((tables.name_of(clashing), tables.span(tables.decl(clashing).at)))
}

impl Listing<'_> {
    fn make_code(&mut self, found: &[types::Found]) {
        let variables = self.tables.routine(MAIN).variables;
        let mut working = Vec::new();
        let mut addresses = Vec::new();
        for cell in &self.cells {
            addresses.push(match cell.parameter {
                Some(number) => (Base::Next, FIRST_PARAMETER + number - 1),
                None => {
                    working.push(cell.name.clone());
                    (Base::Local, variables + working.len() as u32 - 1)
                }
            });
        }
        self.tables.routine_mut(MAIN).depth = working.len() as u32;
        self.tables.longest_list = MOST_CELLS as u32;
        // As in gier's own code, the cells of a `for` statement do not count as working cells.
        let is_working = |name: &&String| !name.starts_with('(');
        self.code.working_cells = working.iter().filter(is_working).count() as u32;
        self.code.listed_cells = Some(working);
        self.code.entries.push(0);
        for (index, found) in found.iter().enumerate() {
            let order = self.typed(self.orders[index], found, &addresses);
            self.code.orders.push(order);
        }
    }

    fn typed(&mut self, untyped: Untyped, found: &types::Found, cells: &[(Base, u32)]) -> Order {
        let (base, address) = match untyped.operand {
            Operand::None => (Base::Constants, 0),
            Operand::Constant(value) => {
                (Base::Constants, self.tables.pools.constants.intern(value).raw())
            }
            Operand::Variable(decl) => (Base::Local, self.tables.decl(decl).cell),
            Operand::Cell(cell) => cells[cell],
            Operand::Label(label) => (Base::Constants, self.code.labels[label]),
            Operand::Labels(case) => (Base::Constants, case.raw()),
            Operand::Enquiry(number, _) => (Base::Constants, number),
        };
        let mut order = Order {
            opcode: untyped.opcode,
            base,
            ty: found.ty,
            written: Written::AsItIs,
            count: 0,
            address,
            at: untyped.span.start,
        };
        // A power of integers that may turn out to be real has the type `any`, as in pass 7.
        let operation = match (order.opcode, found.ty) {
            (Opcode::Power { .. }, ty) if ty == found.base => {
                return Order { opcode: Opcode::Power { exponent: found.exponent }, ..order };
            }
            (Opcode::Power { .. }, ty) => {
                Dynamic::Binary { op: Binary::Power, ty, left: found.base, right: found.exponent }
            }
            (Opcode::Float, Type::Any) => {
                order.written = Written::Float;
                Dynamic::Fit { from: Type::Any, to: Type::Real, exact: false }
            }
            (Opcode::Float, _) => return Order { ty: Type::Real, ..order },
            (Opcode::Function(f), Type::Any) => Dynamic::Function(f),
            _ => return order,
        };
        self.code.dynamic.push(operation);
        Order {
            opcode: Opcode::Dynamic,
            ty: operation.result(),
            count: operation.operands() as u16,
            address: self.code.dynamic.len() as u32 - 1,
            ..order
        }
    }
}
