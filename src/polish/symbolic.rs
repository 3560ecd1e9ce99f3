//! Symbolic evaluation. In a trace a variable may have no value. An operator with such an unknown
//! operand gives a formula, such as `a+1`, in place of a number.

use super::Op;
use super::eval::Evaluator;
use crate::arithmetic::{Outcome, Type};
use crate::runtime::Formula;
use crate::tables::Tables;

impl Op {
    /// The expression that the symbol's result stands for, given those of its operands.
    pub fn formula(self, operands: &[Formula], tables: &Tables) -> Formula {
        let called = |name: &str| Formula::listed(name, ["(", ")"], operands);
        match (self, operands) {
            (Op::Binary { op, .. }, [a, b]) => Formula::binary(a, op, b),
            (Op::Negate(_), [a]) => a.negated(),
            (Op::Not, [a]) => a.not(),
            (Op::Float | Op::Yield { .. } | Op::Join { .. } | Op::Dynamic(_), [a])
            | (Op::Assign { .. } | Op::Dynamic(_), [_, a]) => a.clone(),
            (
                Op::Element { array, .. }
                | Op::TargetElement { array, .. }
                | Op::ElementOrLabel { formal: array, .. },
                _,
            ) => Formula::listed(tables.name_of(array), ["[", "]"], operands),
            (Op::Call { routine, .. }, _) => called(&tables.routine_name(routine)),
            (Op::CallFormal { formal, .. }, _) => called(tables.name_of(formal)),
            (Op::Describe(actual), _) => called(&actual.name(tables)),
            _ => called(&self.text(tables, true)),
        }
    }
}

impl Evaluator<'_, '_> {
    /// If an operand of the operator `op` is unknown, replaces the operands by a formula and
    /// returns true. An unknown condition or subscript is a fault.
    pub(super) fn compute_unknown(&mut self, op: Op) -> Outcome<bool> {
        let first = self.top - op.operands();
        let words = self.runtime.store[first..self.top].to_vec();
        let types = match op {
            _ if !words.iter().any(|&word| self.runtime.is_unknown(word)) => return Ok(false),
            Op::Binary { left, right, .. } => [left, right],
            Op::Negate(_) | Op::Not | Op::Function(..) | Op::Round | Op::Float => [Type::None; 2],
            Op::Unless(_) | Op::Until(_) | Op::Case(_) => {
                self.runtime.demand_for_jump(&words, self.symbols[self.next - 1].at)?;
                return Ok(false);
            }
            Op::Element { .. } | Op::TargetElement { .. } | Op::ElementOrLabel { .. } => {
                self.runtime.demand(&words, "a subscript")?;
                return Ok(false);
            }
            _ => return Ok(false),
        };
        let operands: Vec<_> =
            types.into_iter().zip(words).map(|(ty, word)| self.runtime.formula(ty, word)).collect();
        self.runtime.store[first] =
            self.runtime.unknowns.add(op.formula(&operands, self.runtime.tables), op.result());
        self.top = first + 1;
        Ok(true)
    }
}
