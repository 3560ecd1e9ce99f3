//! Ends statements, and divides the Polish string into the lines of a listing. An *item* is one
//! line: a statement of a program, or a top-level statement or expression of an expression file.

use super::delimiter::Delimiter;
use crate::arithmetic::Type;
use crate::pass6::{Pass6, Why};
use crate::polish::{Item, Op};
use crate::scan::BRACES;
use crate::source::Code;
use crate::step::Observer;
use crate::syntax::Symbol;

pub(crate) struct PolishLines {
    pub done: Vec<Item>,
    /// The index of the current line's first source symbol.
    pub first: usize,
    /// Whether lines are recorded. They are not when the string is handed on piece by piece.
    are_kept: bool,
}

impl PolishLines {
    pub fn new(are_kept: bool) -> PolishLines {
        PolishLines { done: Vec::new(), first: 0, are_kept }
    }
}

impl<O: Observer> Pass6<'_, O> {
    /// Handles the end of a statement. `bare` says that it is a bare expression, whose value is
    /// printed.
    pub fn finish(&mut self, bare: bool) -> Why {
        let before = self.input.next.checked_sub(2).map(|before| self.input.symbols[before].symbol);
        let is_empty = matches!(
            before,
            None | Some(
                Symbol::Finish { .. } | Symbol::Block(_) | Symbol::Entry(_) | Symbol::Abandon
            )
        );
        self.unstack_all();
        if self.delimiter() == Some(Delimiter::Switch) {
            self.end_switch();
            self.unstack_all();
        }
        let mut why = if is_empty {
            Why::Silent
        } else {
            Why::Otherwise("the statement ends, with nothing left to unstack")
        };
        if matches!(self.delimiter(), Some(Delimiter::Of { .. })) {
            why = self.next_case();
        }
        if bare {
            let value = self.pop_type();
            if matches!(value.ty, Type::Label | Type::String) {
                let error = self.blame(
                    Code::OperandType,
                    value,
                    "only a number or a Boolean can be printed as an item".into(),
                );
                self.report(error.hint(if value.ty == Type::Label {
                    "write `go to` before it"
                } else if self.is_in_braces(value) {
                    BRACES
                } else {
                    "write `outstring(1, …)`"
                }));
            }
            self.emit(Op::Print(value.ty), value.start);
            self.naur.types.push(value);
            why = Why::Item(value.ty);
        }
        debug_assert!(self.naur.output.routine.depth == 0 || self.errors.any());
        self.end_line();
        self.step(why);
        self.naur.types.clear();
        Why::Silent
    }

    /// Ends a line of the listing: always in a program, but only at the top level of an expression
    /// file.
    pub fn end_line(&mut self) {
        if self.tables.is_program || self.naur.operators.is_empty() {
            self.end_item(self.input.next);
        }
    }

    /// Ends a line of the Polish string before the source symbol `end`, unless the line is empty.
    pub fn end_item(&mut self, end: usize) {
        let first = std::mem::replace(&mut self.items.first, end);
        let symbols = self.items.done.last().map_or(0, |item| item.symbols.end)
            ..self.naur.output.symbols.len();
        if self.items.are_kept && !symbols.is_empty() {
            let source = &self.input.symbols[first.min(end - 1)..end];
            let last =
                source.iter().rfind(|placed| !matches!(placed.symbol, Symbol::Finish { .. }));
            let first = match source[0].symbol {
                Symbol::OpenBounds(array) => self.tables.decl(array).at,
                _ => source[0].at,
            };
            self.items.done.push(Item { symbols, first, last: last.map_or(first, |last| last.at) });
        }
    }

    /// Discards the state of a statement that a syntax error has cut short, so that checking can go
    /// on with the next.
    pub fn abandon(&mut self) -> Why {
        use Delimiter::*;
        while !self.naur.operators.is_empty() {
            match self.delimiter() {
                Some(Of { is_expression: true, .. }) => _ = self.cases.pop(),
                Some(Compound | Block | Procedure(_) | Of { .. }) => break,
                Some(For | Do) => _ = self.loops.clauses.pop(),
                _ => {}
            }
            self.naur.operators.pop();
        }
        while !self.declarations.open_procedures.contains(&self.naur.output.routine.id)
            && self.naur.output.leave().is_some()
        {}
        self.calls.open.clear();
        self.naur.types.clear();
        self.declarations.bounds_of = None;
        self.naur.log.observer.stop_at(0);
        Why::Silent
    }
}
