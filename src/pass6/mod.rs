//! Symbols in, the typed Polish string out, by Naur's method: one sweep from left to right with an
//! operator stack and a type stack, and no syntax tree. It knows nothing of registers.
//!
//! Operands go straight to the output. An operator first unstacks those of higher or equal
//! priority, and then waits on the operator stack with the type of its first operand attached.

mod adapter;
mod assume;
mod call;
mod case;
mod check;
mod declaration;
mod describe;
mod for_statement;
mod operand;
mod parameter;
pub(crate) mod priority;
pub(crate) mod select;
mod statement;

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arithmetic::{Binary, Type};
use crate::polish::{self, Item, Op, Polish};
use crate::source::{Diagnostics, Pos};
use crate::step::Observer;
use crate::syntax::{Placed, Scope, Symbol};
use crate::tables::{BlockId, DeclId, LabelId, LoopId, MAIN, NO_LOOP, NameId, RoutineId, Tables};
use describe::Why;
use priority::{CLOSER, OPENER, Priority};
use select::Need;

/// Takes the Polish string piece by piece, so that the whole of it need not be kept.
pub(crate) type Drain<'a> = dyn FnMut(&[polish::PolishSymbol], &mut Tables) + 'a;

/// A piece is handed on when it has so many symbols and a statement ends.
const PIECE: usize = 2048;

pub(crate) struct Input<'a> {
    pub text: &'a str,
    pub symbols: &'a [Placed],
    /// The statements that break off at a syntax error.
    pub broken: &'a [RangeInclusive<Pos>],
    /// Whether the passes before found any error.
    pub has_errors: bool,
}

/// Converts and checks. After any error the Polish string is of no use.
pub(crate) fn convert(
    input: Input,
    tables: &mut Tables,
    drain: Option<&mut Drain>,
    observer: impl Observer,
) -> (Polish, Diagnostics) {
    let mut scope = Scope::new(tables);
    scope.enter(tables, tables.routine(MAIN).body);
    let bottom =
        Waiting { what: Pending::Bottom, priority: OPENER, labels: false, at: 0, start: 0 };
    let mut pass = Pass6 {
        now: Placed { symbol: Symbol::Abandon, at: 0 },
        next: 0,
        scope,
        operators: vec![bottom],
        types: Vec::new(),
        polish: Polish::default(),
        keeps_items: drain.is_none(),
        item: 0,
        frame: Frame::of(MAIN),
        outer_frames: Vec::new(),
        open_procedures: FxHashSet::default(),
        calls: Vec::new(),
        cases: Vec::new(),
        clauses: Vec::new(),
        bounds_of: None,
        choices: 0..0,
        blamed: None,
        adapters: FxHashMap::default(),
        thunks: 0,
        copied: 0,
        aliases: Vec::new(),
        undeclared: FxHashSet::default(),
        untyped: FxHashSet::default(),
        diagnostics: Diagnostics::default(),
        reported: 0,
        handed_on: 0,
        input,
        tables,
        observer,
    };
    pass.sweep(drain);
    (pass.polish, pass.diagnostics)
}

/// What can wait on the operator stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    /// Lies under everything, so that the stack is never empty.
    Bottom,
    /// An operator, with the type of its first operand.
    Binary(Binary, Type),
    Negative,
    Positive,
    Not,
    Paren,
    /// The bracket of the innermost call, or of a subscripted variable.
    Call,
    Bounds(DeclId),
    /// `if`, and whether the conditional is to give a label.
    If(bool),
    /// `then`, and the label of what follows the first branch.
    Then(LabelId),
    Else(LabelId),
    /// `else` in an expression, with the first branch's type and where its `Yield` is.
    Otherwise(Type, u32),
    /// `:=`, with the type of the left part. If that is still to be assumed, the variable.
    Assign(Type, DeclId),
    /// `case`, and whether it is to give a label.
    Case(bool),
    Of {
        is_expression: bool,
    },
    Goto,
    For,
    Do,
    Compound,
    Block,
    Procedure(RoutineId),
    Switch(RoutineId),
}

#[derive(Clone, Copy, Debug)]
struct Waiting {
    what: Pending,
    priority: Priority,
    /// Whether an integer just above this is a label.
    labels: bool,
    at: Pos,
    /// Where the expression that this will complete begins.
    start: Pos,
}

/// An entry of the type stack: the type of an operand, and where the operand begins.
#[derive(Clone, Copy, Debug)]
struct Typed {
    ty: Type,
    start: Pos,
}

/// The routine whose symbols are being put out.
#[derive(Clone, Copy)]
struct Frame {
    routine: RoutineId,
    /// The depth of its operand stack here, and the greatest so far.
    depth: i32,
    deepest: i32,
    /// The innermost `for` body with labels.
    running: LoopId,
}

impl Frame {
    fn of(routine: RoutineId) -> Frame {
        Frame { routine, depth: 0, deepest: 0, running: NO_LOOP }
    }
}

struct Pass6<'a, O> {
    input: Input<'a>,
    now: Placed,
    /// The index of the symbol after `now`.
    next: usize,
    tables: &'a mut Tables,
    scope: Scope,
    operators: Vec<Waiting>,
    types: Vec<Typed>,
    polish: Polish,
    keeps_items: bool,
    /// The index of the current item's first source symbol.
    item: usize,
    frame: Frame,
    outer_frames: Vec<Frame>,
    open_procedures: FxHashSet<RoutineId>,
    calls: Vec<call::Call>,
    cases: Vec<case::Choices>,
    clauses: Vec<for_statement::Clause>,
    /// The block whose names the bounds now being read must not use.
    bounds_of: Option<BlockId>,
    /// The labels of the switch's choices that are still to come. The one after them ends it.
    choices: std::ops::Range<LabelId>,
    adapters: FxHashMap<DeclId, RoutineId>,
    thunks: u32,
    /// How many symbols the `for` clauses have repeated.
    copied: usize,
    /// Each variable that is passed by name, after the formal parameter that takes it.
    aliases: Vec<(DeclId, DeclId)>,
    /// The names that have been reported as lacking a declaration, or a type.
    undeclared: FxHashSet<NameId>,
    untyped: FxHashSet<DeclId>,
    /// The last operator that was given a wrong operand.
    blamed: Option<Pos>,
    diagnostics: Diagnostics,
    /// How much of the Polish string the observer has seen.
    reported: usize,
    /// How much of it has gone to the drain.
    handed_on: usize,
    observer: O,
}

impl<O: Observer> Pass6<'_, O> {
    fn sweep(&mut self, mut drain: Option<&mut Drain>) {
        while let Some(&placed) = self.input.symbols.get(self.next) {
            (self.now, self.next) = (placed, self.next + 1);
            let why = match placed.symbol {
                Symbol::Name(name) => self.name(name),
                Symbol::Integer(constant) => self.integer(constant),
                Symbol::Real(constant) => self.constant(Type::Real, constant),
                Symbol::Binary(op) => self.binary(op),
                Symbol::Open => self.open(),
                Symbol::Close => self.close(),
                _ => {
                    let why = self.delimiter();
                    self.step(why);
                    if self.polish.symbols.len() >= PIECE
                        && matches!(placed.symbol, Symbol::Finish { .. })
                    {
                        self.hand_on(&mut drain);
                    }
                    continue;
                }
            };
            self.step(why);
        }
        self.end_item(self.next);
        self.hand_on(&mut drain);
        self.tables.routine_mut(MAIN).depth = self.frame.deepest as u32;
        self.share_writes();
    }

    fn hand_on(&mut self, drain: &mut Option<&mut Drain>) {
        if let Some(drain) = drain {
            if !self.diagnostics.has_errors() && !self.input.has_errors {
                drain(&self.polish.symbols, self.tables);
            }
            self.handed_on += self.polish.symbols.len();
            self.polish.symbols.clear();
            self.reported = 0;
        }
    }

    /// Every symbol but the commonest.
    fn delimiter(&mut self) -> Why {
        let sign = priority::sign(self.tables.machine);
        match self.now.symbol {
            Symbol::Logical(_) | Symbol::String(_) => self.literal(),
            Symbol::Negative => self.prefix(Pending::Negative, sign),
            Symbol::Positive => self.prefix(Pending::Positive, sign),
            Symbol::Not => self.prefix(Pending::Not, priority::NOT),
            Symbol::Perform(name) => self.perform(name),
            Symbol::OpenCall | Symbol::OpenIndex => self.open_list(),
            Symbol::OpenBounds(first) => self.open_bounds(first),
            Symbol::Comma => self.comma(),
            Symbol::If => self.open_if(),
            Symbol::Then => self.then(),
            Symbol::Else { of_expression } => self.otherwise(of_expression),
            Symbol::Case => self.open_case(),
            Symbol::Of { count, is_expression } => self.of(count, is_expression),
            Symbol::Assign => self.assign(),
            Symbol::Goto => self.goto(),
            Symbol::Label(decl) => self.label(decl),
            Symbol::For(id) => self.open_for(id),
            Symbol::ForAssign | Symbol::Step | Symbol::Until | Symbol::While | Symbol::Do => {
                self.in_for_clause()
            }
            Symbol::Compound => self.compound(),
            Symbol::Block(block) => self.block(block),
            Symbol::End => self.end(),
            Symbol::Procedure(routine) => self.procedure(routine),
            Symbol::Switch(routine) => self.switch(routine),
            Symbol::Finish { bare, .. } => self.finish(bare),
            Symbol::Entry(block) => self.entry(block),
            _ => self.abandon(),
        }
    }

    /// A binary operator unstacks those of higher or equal priority, checks its first operand, and
    /// waits with that operand's type.
    #[inline(always)]
    fn binary(&mut self, op: Binary) -> Why {
        let priority = priority::of(op);
        let top = self.top();
        self.unstack(priority);
        let first = self.pop_type();
        let ty = self.operand_of(op, first, self.now.at);
        let at = self.now.at;
        self.operators.push(Waiting {
            what: Pending::Binary(op, ty),
            priority,
            labels: false,
            at,
            start: first.start,
        });
        Why::Operator { over: top }
    }

    /// A prefix operator has no first operand, so nothing before it can be complete.
    fn prefix(&mut self, what: Pending, priority: Priority) -> Why {
        self.wait(what, priority, false);
        Why::Prefix
    }

    #[inline(always)]
    fn open(&mut self) -> Why {
        self.wait(Pending::Paren, OPENER, self.top().labels);
        Why::Said("waits for its )")
    }

    /// A right bracket unstacks everything above its partner, and both vanish.
    #[inline(always)]
    fn close(&mut self) -> Why {
        self.unstack(CLOSER);
        let opener = self.pop_operator();
        match opener.what {
            Pending::Paren => {
                if let Some(operand) = self.types.last_mut() {
                    operand.start = opener.at;
                }
                Why::Closed
            }
            Pending::Bounds(first) => self.close_bounds(first),
            Pending::Of { .. } => self.close_case(opener.start),
            _ => self.close_list(),
        }
    }

    fn comma(&mut self) -> Why {
        self.unstack(CLOSER);
        match self.top().what {
            Pending::Call => self.next_actual(),
            Pending::Of { .. } => self.next_case(),
            Pending::For => self.in_for_clause(),
            Pending::Switch(_) => self.next_choice(),
            _ => self.next_bound(),
        }
    }

    /// Sends the waiting operators of priority `least` or more to the output.
    #[inline(always)]
    fn unstack(&mut self, least: Priority) {
        while self.top().priority >= least {
            self.unstack_one();
        }
    }

    #[inline(always)]
    fn unstack_one(&mut self) {
        let waiting = self.pop_operator();
        let Pending::Binary(op, left) = waiting.what else { return self.complete(waiting) };
        let second = self.pop_type();
        let right = self.operand_of(op, second, waiting.at);
        let typed =
            select::binary(op, left, right, || self.polish.symbols.last().map(|last| last.op));
        self.emit_counted(typed, waiting.at, -1);
        let faulty = left == Type::Faulty || right == Type::Faulty;
        self.push_type(if faulty { Type::Faulty } else { typed.result() }, waiting.start);
    }

    /// What any other entry does as it leaves the stack.
    fn complete(&mut self, waiting: Waiting) {
        match waiting.what {
            Pending::Negative | Pending::Positive | Pending::Not => {
                let need = if waiting.what == Pending::Not {
                    Need::Exactly(Type::Boolean)
                } else {
                    Need::Number
                };
                let ty = self.take_operand(need, waiting.at);
                match waiting.what {
                    Pending::Negative => self.emit(Op::Negate(ty), waiting.at),
                    Pending::Not => self.emit(Op::Not, waiting.at),
                    _ => {}
                }
                self.push_type(ty, waiting.at);
            }
            Pending::Then(label) | Pending::Else(label) => self.emit(Op::Label(label), waiting.at),
            Pending::Otherwise(first, yielded) => self.join(first, yielded as usize, waiting),
            Pending::Assign(ty, variable) => self.store(ty, variable, waiting),
            Pending::Goto => self.jump(waiting.at),
            Pending::Do => self.end_for(),
            Pending::Procedure(routine) => self.end_procedure(routine, waiting.at),
            _ => {}
        }
    }

    #[inline(always)]
    fn top(&self) -> Waiting {
        self.operators[self.operators.len() - 1]
    }

    /// Puts the current symbol on the operator stack.
    #[inline(always)]
    fn wait(&mut self, what: Pending, priority: Priority, labels: bool) {
        self.operators.push(Waiting {
            what,
            priority,
            labels,
            at: self.now.at,
            start: self.now.at,
        });
    }

    #[inline(always)]
    fn pop_operator(&mut self) -> Waiting {
        let top = self.top();
        self.operators.truncate((self.operators.len() - 1).max(1));
        top
    }

    #[inline(always)]
    fn push_type(&mut self, ty: Type, start: Pos) {
        self.types.push(Typed { ty, start });
    }

    #[inline(always)]
    fn pop_type(&mut self) -> Typed {
        self.types.pop().unwrap_or(Typed { ty: Type::Faulty, start: self.now.at })
    }

    /// The symbol `ahead` places after the next one.
    #[inline(always)]
    fn peek(&self, ahead: usize) -> Symbol {
        self.input.symbols.get(self.next + ahead).map_or(Symbol::Abandon, |placed| placed.symbol)
    }

    /// Ends the current step, and takes the next symbol without going back to the sweep.
    fn advance(&mut self, why: Why) {
        self.step(why);
        (self.now, self.next) = (self.input.symbols[self.next], self.next + 1);
    }

    fn emit(&mut self, op: Op, at: Pos) {
        self.emit_counted(op, at, i32::from(op.result() != Type::None) - op.operands() as i32);
    }

    /// Puts out a symbol that changes the depth of the operand stack by `change`.
    #[inline(always)]
    fn emit_counted(&mut self, op: Op, at: Pos, change: i32) {
        self.polish.symbols.push(polish::PolishSymbol { op, at });
        self.frame.depth += change;
        if change > 0 {
            self.frame.deepest = self.frame.deepest.max(self.frame.depth);
        }
    }

    /// Ends a line of the Polish string before the source symbol `end`, unless the line is empty.
    fn end_item(&mut self, end: usize) {
        let first = std::mem::replace(&mut self.item, end);
        let symbols =
            self.polish.items.last().map_or(0, |item| item.symbols.end)..self.polish.symbols.len();
        if self.keeps_items && !symbols.is_empty() {
            let source = &self.input.symbols[first.min(end - 1)..end];
            let last =
                source.iter().rfind(|placed| !matches!(placed.symbol, Symbol::Finish { .. }));
            let first = self.start_of(source[0]);
            self.polish.items.push(Item {
                symbols,
                first,
                last: last.map_or(first, |last| last.at),
            });
        }
    }
}
