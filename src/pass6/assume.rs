//! The types of undeclared names, and which variables are never given a value.

use rustc_hash::FxHashMap;

use super::priority::{self, Priority};
use super::{Pass6, Pending};
use crate::arithmetic::{Binary, Type};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Origin};

impl<O: Observer> Pass6<'_, O> {
    /// Gives the current name the type that this use demands, if it has none yet.
    /// The result is whether this is the first use of an undeclared name.
    pub(super) fn assume_from_use(&mut self, id: DeclId) -> bool {
        let decl = self.tables.decl(id);
        let is_first = decl.origin == Origin::Assumed && decl.at == self.now.at;
        if decl.origin == Origin::Assumed && decl.ty == Type::None {
            self.tables.decl_mut(id).ty = self.demanded();
        }
        is_first
    }

    fn demanded(&self) -> Type {
        let around = |distance: usize| {
            let before =
                (self.next - 1).checked_sub(distance + 1).map(|at| self.input.symbols[at].symbol);
            (before.unwrap_or(Symbol::Abandon), self.peek(distance))
        };
        let brackets =
            (0..).take_while(|&distance| around(distance) == (Symbol::Open, Symbol::Close)).count();
        let (before, after) = around(brackets);
        if [before, after]
            .iter()
            .any(|side| matches!(side, Symbol::Binary(Binary::Quotient | Binary::Modulo)))
        {
            return Type::Integer;
        }
        // The operator with the higher priority takes the name as its operand.
        let is_boolean = match (self.priority_of(before), self.priority_of(after)) {
            (None, None) => {
                let waiting = self.operators[self.operators.len() - 1 - brackets].what;
                let other_branch =
                    matches!(self.peek(brackets + 1), Symbol::Logical(_) | Symbol::Not);
                matches!(before, Symbol::If | Symbol::While)
                    || matches!(
                        waiting,
                        Pending::Assign(Type::Boolean, _) | Pending::Otherwise(Type::Boolean, _)
                    )
                    || before == Symbol::Then && other_branch
            }
            (left, right) => left.max(right) <= Some(priority::NOT),
        };
        if is_boolean { Type::Boolean } else { Type::Real }
    }

    fn priority_of(&self, symbol: Symbol) -> Option<Priority> {
        match symbol {
            Symbol::Binary(op) => Some(priority::of(op)),
            Symbol::Negative | Symbol::Positive => Some(priority::sign(self.tables.machine)),
            Symbol::Not => Some(priority::NOT),
            _ => None,
        }
    }

    /// A variable can be given a value through any formal parameter that takes it by name.
    pub(super) fn share_writes(&mut self) {
        let mut actuals: FxHashMap<DeclId, Vec<DeclId>> = FxHashMap::default();
        for &(formal, actual) in &self.aliases {
            actuals.entry(formal).or_default().push(actual);
        }
        let mut written: Vec<_> =
            actuals.keys().copied().filter(|&id| self.tables.decl(id).written).collect();
        while let Some(formal) = written.pop() {
            for actual in actuals.remove(&formal).unwrap_or_default() {
                self.tables.decl_mut(actual).written = true;
                written.push(actual);
            }
        }
    }
}
