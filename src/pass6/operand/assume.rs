//! The types of undeclared names, which are assumed from their first use.

use super::need::Need;
use crate::arithmetic::{Class, Type};
use crate::pass6::naur::{Priority, Waiting};
use crate::pass6::statement::delimiter::Delimiter;
use crate::pass6::{Pass6, priority, priority_on};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Origin};

impl<O: Observer> Pass6<'_, O> {
    /// Gives an undeclared name the type that this use demands, if it has no type yet. Returns
    /// whether this is the first use of an undeclared name.
    #[inline]
    pub fn assume_from_use(&mut self, id: DeclId) -> bool {
        let decl = self.tables.decl(id);
        let is_first = decl.origin == Origin::Assumed && decl.at == self.at();
        if decl.origin == Origin::Assumed && decl.ty == Type::None {
            self.tables.decl_mut(id).ty = self.demanded();
        }
        is_first
    }

    /// Infers the current name's type from the symbols on each side, outside any brackets of its
    /// own. `n ÷ 2` makes `n` an integer, `p ∧ q` makes `p` Boolean, and the default is real.
    #[cold]
    fn demanded(&self) -> Type {
        let around = |distance: usize| {
            let before = (self.input.next - 1)
                .checked_sub(distance + 1)
                .map(|at| self.input.symbols[at].symbol);
            (before.unwrap_or(Symbol::Abandon), self.input.peek(distance))
        };
        let brackets =
            (0..).take_while(|&distance| around(distance) == (Symbol::Open, Symbol::Close)).count();
        let (before, after) = around(brackets);
        if [before, after]
            .iter()
            .any(|side| matches!(side, Symbol::Binary(op) if op.class() == Class::Integers))
        {
            return Type::Integer;
        }
        // The operator with the higher priority takes the name as its operand.
        let is_boolean = match (self.priority_of(before), self.priority_of(after)) {
            (None, None) => {
                let waiting =
                    self.naur.operators.iter().nth_back(brackets).and_then(Waiting::delimiter);
                let other_branch =
                    matches!(self.input.peek(brackets + 1), Symbol::Logical(_) | Symbol::Not);
                matches!(before, Symbol::If | Symbol::While)
                    || matches!(
                        waiting,
                        Some(
                            Delimiter::Assign { ty: Type::Boolean, .. }
                                | Delimiter::ElseExpression { first: Type::Boolean, .. }
                        )
                    )
                    || before == Symbol::Then && other_branch
            }
            (left, right)
                if left >= right
                    && let Symbol::Binary(op) = before =>
            {
                return Need::of_sides(op)[1].assumed();
            }
            (left, right)
                if left < right
                    && let Symbol::Binary(op) = after =>
            {
                return Need::of_sides(op)[0].assumed();
            }
            (left, right) => left.max(right) <= Some(priority(Symbol::Not)),
        };
        if is_boolean { Type::Boolean } else { Type::Real }
    }

    fn priority_of(&self, symbol: Symbol) -> Option<Priority> {
        let is_operator =
            matches!(symbol, Symbol::Binary(_) | Symbol::Negative | Symbol::Positive | Symbol::Not);
        is_operator.then(|| priority_on(self.tables.machine, symbol))
    }
}
