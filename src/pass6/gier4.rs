//! Where GIER Algol 4 differs from Naur's note as an operator goes on the stack: a sign has the
//! priority of `+`, and some first operands are converted at once. `Compiler` lists all the
//! differences.

use super::naur::{Naur, Pending, Priority, Typed, priority};
use super::operand::form::Form;
use crate::arithmetic::{Binary, Class, Machine, Type};
use crate::polish::Op;
use crate::syntax::Symbol;

/// The priority of a symbol on either machine.
#[inline]
pub(crate) fn priority_on(machine: Machine, symbol: Symbol) -> Priority {
    match symbol {
        Symbol::Negative | Symbol::Positive if machine.compiler().sign_is_weak => {
            priority(Symbol::Binary(Binary::Add))
        }
        _ => priority(symbol),
    }
}

/// Whether GIER Algol 4 gave the operator a real result, whatever its operands.
#[deny(clippy::wildcard_enum_match_arm)]
fn is_always_real(op: Binary) -> bool {
    use Class::*;
    match op.class() {
        Reals | Power => true,
        Numbers | Integers | Relation(_) | Bits | Booleans => false,
    }
}

impl<O> Naur<O> {
    /// Runs just after a binary operator has been stacked, while its first operand is the last
    /// output. GIER Algol 4 makes the first operand of `/` and `↑` real here, and turns `p ⊃ q`
    /// into `¬p ∨ q`.
    #[inline(always)]
    pub fn prepare_first_operand(&mut self) {
        let output = &mut self.output;
        // Only for speed: the default compiler skips the `match`, which is hard to predict.
        if !(output.compiler.floats_first_operand || output.compiler.rewrites_implication) {
            return;
        }
        let Some(top) = self.operators.last_mut() else { return };
        match top.what {
            Pending::Binary(op, ty @ (Type::Integer | Type::Any))
                if output.compiler.floats_first_operand && is_always_real(op) =>
            {
                if ty == Type::Any {
                    let first = Typed { ty, start: top.start, form: top.first };
                    output.fit(first, Type::Real, false, top.at);
                    top.first = Form::Fitted;
                } else {
                    output.emit(Op::Float, top.at);
                    top.first = Form::Whole;
                }
                top.what = Pending::Binary(op, Type::Real);
            }
            Pending::Binary(Binary::Implies, first) if output.compiler.rewrites_implication => {
                output.emit(Op::Not, top.at);
                top.what = Pending::Binary(Binary::Or, first);
                top.priority = priority(Symbol::Binary(Binary::Or));
            }
            _ => {}
        }
    }
}
