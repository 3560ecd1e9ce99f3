//! Pass 7 turns the Polish string into orders (instructions) for a machine with one accumulator. It
//! knows nothing of the syntax of the source.
//!
//! The pass evaluates the string on a stack of *descriptions*, which say where each operand will be
//! at run time. An operand causes no order until an operator needs it. When the accumulator is
//! needed for something else, its value is stored in a working cell. For `(a + b) × (c - d)`:
//!
//! ```text
//! input   descriptions  orders
//! a b     a b
//! real+   RF            arnf a, arf b           load a, add b
//! c d     RF c d
//! real-   w1 RF         grf w1, arnf c, srf d   store a + b, load c, subtract d
//! real×   RF            mkf w1                  multiply by a + b
//! ```
//!
//! The accumulator is called R, or RF when it holds a real. M is a second register, through which
//! values are copied. The register s points to the frame of an enclosing routine. Functions name an
//! operand by its index in the stack of descriptions.
//!
//! `take`, below, dispatches on each symbol. `operator.rs` has the operators, `place.rs` moves
//! operands, and `control.rs` has jumps and calls. Calls of `decide` only record reasons for a
//! trace.

mod control;
mod decision;
mod describe;
mod dynamic;
mod gier4;
mod operator;
mod place;
mod reason;

use crate::arithmetic::{Compiler, Type};
use crate::machine::{Base, Condition, ObjectCode, Opcode, Order, OrderPrinter, Written};
use crate::polish::{Op, Polish, PolishSymbol};
use crate::runtime::Actual;
use crate::source::Pos;
use crate::step::{Observer, Watch};
use crate::tables::{ConstantId, DeclId, LabelId, RoutineId, Tables};

use decision::{Claim, Decision, Destination};
use describe::Narrator;

/// Where an operand is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Constant(ConstantId),
    Variable(DeclId),
    Working(u32),
    Accumulator,
    /// A Boolean that is true if the accumulator meets the condition. A conditional jump can test
    /// the condition directly, without computing the Boolean.
    Test(Condition),
    /// The absolute value of a variable, which is about to be added or subtracted.
    Magnitude(DeclId),
    /// A simple variable as a left part.
    Target(DeclId),
    /// An actual parameter called by name. Its word is built only when it is passed.
    Actual(Actual),
}

/// The description of an operand.
#[derive(Clone, Copy, Debug)]
struct Located {
    place: Place,
    ty: Type,
}

/// The state of the routine whose orders are being emitted.
#[derive(Default)]
struct RoutineState {
    routine: RoutineId,
    /// Operands below this height belong to an outer routine.
    floor: usize,
    /// The operand that is in the accumulator.
    accumulator: Option<usize>,
    /// Which working cells are in use. No cell before `first_free` is free.
    taken: Vec<bool>,
    first_free: usize,
}

#[derive(Default)]
pub(crate) struct Pass7 {
    /// The tables are lent to the pass for each piece of the string. Folding adds constants.
    tables: Tables,
    code: ObjectCode,
    stack: Vec<Located>,
    frame: RoutineState,
    /// The enclosing routines, each with its value of `saved`.
    outer_frames: Vec<(RoutineState, usize)>,
    /// Below this height of the stack, every waiting variable has been copied to a working cell.
    saved: usize,
    /// The routine whose frame the register s is known to hold.
    outer: Option<RoutineId>,
    /// The index of each jump order. Its address is a label until `finish` resolves it.
    jumps: Vec<u32>,
    /// The number of orders at the time when an assignment left its value in M for another `:=`.
    /// If no order has been emitted since, M still holds that value.
    kept_in_m: Option<usize>,
    /// How many Polish symbols, and how many entries of [`Polish::saves`], have been handled.
    taken: usize,
    saves_done: usize,
    at: Pos,
    /// Whether operations on constants are computed here.
    folds: bool,
    /// In a trace, the decisions for the current symbol, each paired with the index of the next
    /// order.
    decisions: Option<Vec<(usize, Decision)>>,
}

/// Runs the pass a second time on the same string, and reports each step. `code`, the result of the
/// first run, is needed to print the orders that jump forward.
pub(crate) fn retrace(
    polish: &Polish,
    code: &ObjectCode,
    tables: &Tables,
    folds: bool,
    mut watch: Watch,
) {
    let symbols = &polish.symbols[..];
    let mut pass =
        Pass7 { tables: tables.clone(), decisions: Some(Vec::new()), ..Pass7::new(folds) };
    let mut narrator = Narrator::new(symbols, OrderPrinter::new(code, tables));
    for (index, symbol) in symbols.iter().enumerate() {
        let first_order = pass.len();
        pass.sweep(symbols, &polish.saves, index..index + 1);
        narrator.step(&mut pass, index, *symbol, first_order, &mut watch);
        if watch.is_done() {
            break;
        }
    }
}

impl Pass7 {
    pub fn new(folds: bool) -> Pass7 {
        Pass7 { folds, ..Pass7::default() }
    }

    /// Emits the orders for a piece of the string that ends where a statement does. `saves` is
    /// [`Polish::saves`], whose indices count from the start of the whole string.
    pub fn map(&mut self, symbols: &[PolishSymbol], saves: &[usize], tables: &mut Tables) {
        std::mem::swap(&mut self.tables, tables);
        self.sweep(symbols, saves, 0..symbols.len());
        std::mem::swap(&mut self.tables, tables);
    }

    /// How many orders there are so far.
    pub fn len(&self) -> usize {
        self.code.orders.len()
    }

    /// Ends the code with a stop, and replaces the label in each jump by its address.
    pub fn finish(mut self, tables: &Tables) -> ObjectCode {
        self.emit_plain(Opcode::Stop, Type::None);
        self.code.labels.resize(tables.next_label.index(), u32::MAX);
        self.code.entries.resize(tables.routines.len(), 0);
        for &jump in &self.jumps {
            let address = &mut self.code.orders[jump as usize].address;
            *address = self.code.labels[LabelId::from_raw(*address)];
        }
        self.code
    }

    /// Emits the orders for a range of the symbols.
    fn sweep(&mut self, symbols: &[PolishSymbol], saves: &[usize], part: std::ops::Range<usize>) {
        for (index, symbol) in part.clone().zip(&symbols[part]) {
            self.at = symbol.at;
            if saves.get(self.saves_done) == Some(&self.taken) {
                self.save_operands();
            }
            self.take(&symbol.op, symbols.get(index + 1));
            self.taken += 1;
        }
    }

    /// Emits the orders for one Polish symbol. `next` is the symbol after it.
    #[inline(always)]
    fn take(&mut self, op: &Op, next: Option<&PolishSymbol>) {
        match *op {
            Op::Constant(ty, id) => self.push(Place::Constant(id), ty),
            Op::Load(ty, decl) => {
                self.saved = self.saved.min(self.stack.len());
                self.push(Place::Variable(decl), ty);
            }
            Op::Target(decl) => self.push(Place::Target(decl), Type::Address),
            _ if self.compiler().has_own_orders && self.take_as_gier4(*op) => {}
            _ if op.dynamic().is_some() => self.dynamic(*op),
            Op::Assign { ty, float, keep } => self.assign(ty, float, keep),
            Op::Binary { op, ty, .. } => self.binary(op, ty),
            Op::Negate(_) | Op::Not | Op::Function(..) | Op::Round => {
                self.unary(*op, next.map(|it| it.op))
            }
            Op::Float => self.make_real(self.top()),
            Op::FloatSecond => self.make_real(self.top() - 1),
            Op::Until(_) => self.until(),
            Op::Print(ty) => self.consume(Opcode::Print, ty, 0),
            Op::Go => self.consume(Opcode::Go, Type::Label, 0),
            Op::Drop => self.pop(),
            Op::Label(label) => self.place_label(label),
            Op::Jump(label) => self.jump(label, Condition::ALWAYS),
            Op::Unless(label) => self.unless(label),
            Op::Case(case) => {
                self.save_variables(self.top());
                self.consume(Opcode::Choose, Type::Integer, case.raw());
            }
            Op::Yield { float, pack, label } => {
                if pack {
                    self.fit(self.top(), Type::Any);
                }
                self.end_branch(float);
                self.jump(label, Condition::ALWAYS);
            }
            Op::Join { ty, float, label } => {
                debug_assert!(float || self.stack[self.top()].ty == ty);
                self.end_branch(float);
                self.place_label(label);
                self.push_result(Place::Accumulator, ty);
            }
            Op::Element { ty, subscripts, array } => {
                self.element(Opcode::Element, ty, subscripts, array)
            }
            Op::TargetElement { subscripts, array } => {
                self.element(Opcode::ElementAddress, Type::Address, subscripts, array)
            }
            Op::ElementOrLabel { ty, formal } => {
                self.save_variables(self.top());
                self.element(Opcode::ElementOrLabel, ty, 1, formal);
                self.outer = None;
            }
            Op::Describe(Actual::Label(label)) => {
                self.clear_accumulator(Claim::Label);
                self.emit_numbered(Opcode::LoadLabel, Type::Label, label.raw());
                self.push_result(Place::Accumulator, Type::Label);
            }
            Op::Describe(actual) => self.push(Place::Actual(actual), Type::Parameter),
            Op::Begin(block) => _ = self.emit_numbered(Opcode::Begin, Type::None, block.raw()),
            Op::Release(depth) => _ = self.emit_numbered(Opcode::Release, Type::None, depth),
            Op::CopyArray(formal) => {
                _ = self.emit_numbered(Opcode::CopyArray, Type::None, formal.raw())
            }
            Op::Open(routine) => self.open(routine),
            Op::Return(ty) => self.close(ty),
            _ => self.call(*op),
        }
    }

    fn compiler(&self) -> Compiler {
        self.tables.machine.compiler()
    }

    fn push(&mut self, place: Place, ty: Type) {
        self.stack.push(Located { place, ty });
    }

    /// Pushes the result that the last order has left in the accumulator.
    fn push_result(&mut self, place: Place, ty: Type) {
        self.frame.accumulator = Some(self.stack.len());
        self.push(place, ty);
    }

    /// Pops the top operand, and frees its working cell or the accumulator.
    fn pop(&mut self) {
        match self.stack.pop().map(|operand| operand.place) {
            Some(Place::Working(cell)) => self.free(cell),
            Some(Place::Accumulator | Place::Test(_)) => self.frame.accumulator = None,
            _ => {}
        }
    }

    fn top(&self) -> usize {
        self.stack.len() - 1
    }

    fn emit(&mut self, opcode: Opcode, ty: Type, (base, address): (Base, u32)) -> &mut Order {
        self.code.orders.push_mut(Order {
            opcode,
            base,
            ty,
            written: Written::AsItIs,
            count: 0,
            address,
            at: self.at,
        })
    }

    /// Emits an order whose address part is a plain number, such as that of a label or a routine.
    fn emit_numbered(&mut self, opcode: Opcode, ty: Type, number: u32) -> &mut Order {
        self.emit(opcode, ty, (Base::Constants, number))
    }

    fn emit_plain(&mut self, opcode: Opcode, ty: Type) -> &mut Order {
        self.emit_numbered(opcode, ty, 0)
    }
}
