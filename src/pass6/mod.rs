//! Pass 6 turns the resolved symbols of a source into the typed Polish string. It makes one sweep
//! from left to right with an operator stack and a type stack. It builds no syntax tree, and knows
//! nothing of registers. With an integer `i` and a real `a`, `i + a` goes like this:
//!
//! ```text
//! input  operator stack  type stack  output
//! i                      integer     i
//! +      integer+                            the type of i waits with the operator
//! a      integer+        real        a
//! ;                      real        real+   the two types choose the operator
//! ```
//!
//! Begin with `naur.rs`, which is the whole method for expressions. `take`, below, hands each
//! symbol to that method, or to `operand/`, `statement/` or `call/`, which call the method in their
//! turn. `explain/` builds the error messages, warnings and traces; a first reading can skip it.
//!
//! Three conventions hold throughout. To *unstack* is to pop a waiting operator and emit it. A
//! `Pos`, usually named `at`, is the byte offset in the source where a symbol begins. The handler
//! of a symbol returns a `Why`: the reason that a trace shows for the step.

mod call;
mod explain;
mod gier4;
mod input;
mod naur;
mod operand;
mod output;
mod statement;
mod stream;

pub(crate) use explain::priorities::priority_table;
pub(crate) use gier4::priority_on;
pub(crate) use naur::{Typed, priority, typed_operator};
pub(crate) use operand::form::Form;
pub(crate) use operand::need::Need;
pub(crate) use output::PolishOutput;
pub(crate) use stream::{Drain, convert};

use crate::polish::Op;
use crate::source::{Pos, Span};
use crate::step::Observer;
use crate::syntax::{Placed, Symbol};
use crate::tables::{BlockId, Tables};
use explain::log::Why;
use input::Input;
use naur::{Naur, Pending};

struct Pass6<'a, O> {
    input: Input<'a>,
    naur: Naur<O>,
    tables: &'a mut Tables,
    /// The innermost block.
    block: BlockId,
    calls: call::Calls,
    loops: statement::for_statement::Loops,
    cases: Vec<statement::case::Choices>,
    declarations: statement::declaration::Declarations,
    items: statement::item::PolishLines,
    errors: explain::check::Errors<'a>,
}

impl<O: Observer> Pass6<'_, O> {
    /// Processes one symbol of the source, and reports it as a step.
    #[inline(always)]
    fn take(&mut self, Placed { symbol, at }: Placed) {
        let why = match symbol {
            Symbol::Name(decl) => self.name(decl),
            Symbol::Integer(_) | Symbol::Real(_) | Symbol::Logical(_) | Symbol::String(_) => {
                self.constant()
            }
            Symbol::Binary(op) => {
                self.naur.operator(op, at);
                self.naur.prepare_first_operand();
                Why::Waits
            }
            Symbol::Negative => self.prefix(Pending::Negative),
            Symbol::Positive => self.prefix(Pending::Positive),
            Symbol::Not => self.prefix(Pending::Not),
            Symbol::WordOperator(operator) => self.word_operator(operator),
            Symbol::Open => self.prefix(Pending::Paren),
            Symbol::Close => self.close(),
            Symbol::Comma => self.comma(),
            Symbol::If => self.open_if(),
            Symbol::Then => self.then(),
            Symbol::Else { of_expression } => self.second_branch(of_expression),
            Symbol::Case => self.open_case(),
            Symbol::Of { count, is_expression } => self.of(count, is_expression),
            Symbol::Perform(decl) => self.perform(decl),
            Symbol::OpenCall | Symbol::OpenIndex => self.open_list(),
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
            Symbol::OpenBounds(first) => self.open_bounds(first),
            Symbol::Procedure(routine) => self.procedure(routine),
            Symbol::Switch(routine) => self.switch(routine),
            Symbol::Finish { bare, .. } => self.finish(bare),
            Symbol::Entry(block) => self.entry(block),
            Symbol::Imports => self.imports(),
            Symbol::Abandon => self.abandon(),
            Symbol::Identifier(_) | Symbol::ProcedureIdentifier(_) => {
                unreachable!("`resolve` binds every name")
            }
        };
        self.report_mismatches();
        self.step(why);
    }

    /// Pushes a sign, `¬` or `(` on the operator stack.
    #[inline(always)]
    fn prefix(&mut self, what: Pending) -> Why {
        let Placed { symbol, at } = self.input.now;
        self.naur.wait(what, priority_on(self.tables.machine, symbol), at);
        Why::Waits
    }

    /// Ends the current step and reads the next symbol, for a handler that consumes two symbols.
    fn advance(&mut self, why: Why) {
        self.step(why);
        self.input.advance();
    }

    fn emit(&mut self, op: Op, at: Pos) {
        self.naur.output.emit(op, at);
    }

    /// Where the current symbol stands in the source.
    fn at(&self) -> Pos {
        self.input.now.at
    }

    /// The span from `start` to the symbol before the current one, where the last operand ended.
    fn span_from(&self, start: Pos) -> Span {
        self.tables.span_of(start, self.input.previous().at)
    }
}
