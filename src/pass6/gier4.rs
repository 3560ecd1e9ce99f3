//! Where the compiler that shipped, GIER Algol 4, leaves Naur's note. `Machine::Gier` follows it.
//!
//! - A sign is as weak as `+`.
//! - Every conversion is a symbol: `float` for the top operand, and `float2` for the one below it.
//! - The first operand of `/` and `↑` is made real at once, so a power is always real.
//! - `p ⊃ q` is `¬p ∨ q`.

use super::Pass6;
use super::form::OperandForm;
use super::naur::{Pending, Priority, priority};
use super::output::PolishOutput;
use crate::arithmetic::{Binary, Function, Machine, Type};
use crate::polish::Op;
use crate::source::Pos;
use crate::step::Observer;
use crate::syntax::Symbol;

/// The priority of a symbol on either machine.
pub(crate) fn priority_on(machine: Machine, symbol: Symbol) -> Priority {
    match (machine, symbol) {
        (Machine::Gier, Symbol::Negative | Symbol::Positive) => {
            priority(Symbol::Binary(Binary::Add))
        }
        _ => priority(symbol),
    }
}

impl<O: Observer> Pass6<'_, O> {
    /// What is done as an operator goes on the stack, when its first operand is just out.
    pub(super) fn stack_as_gier4(&mut self) {
        let (Some(top), output) = (self.naur.operators.last_mut(), &mut self.naur.output) else {
            return;
        };
        match top.what {
            Pending::Binary(
                op @ (Binary::Divide | Binary::Power),
                first @ (Type::Integer | Type::Any),
            ) => {
                if first == Type::Any {
                    _ = output.fit(first, Type::Real, false, top.at)
                } else {
                    output.put(Op::Float, top.at);
                    top.first = OperandForm::Whole;
                }
                top.what = Pending::Binary(op, Type::Real);
            }
            Pending::Binary(Binary::Implies, first) => {
                output.put(Op::Not, top.at);
                top.what = Pending::Binary(Binary::Or, first);
                top.priority = priority(Symbol::Binary(Binary::Or));
            }
            _ => {}
        }
    }
}

impl PolishOutput {
    /// Puts out the conversions that a symbol needs, and gives the symbol without them.
    pub(super) fn convert_as_gier4(&mut self, mut op: Op, at: Pos) -> Op {
        let mut convert = |ty: &mut Type, conversion| {
            if *ty == Type::Integer {
                *ty = Type::Real;
                self.put(conversion, at);
            }
        };
        match &mut op {
            Op::Binary { op: Binary::Power, .. } => {}
            Op::Binary { ty: Type::Real, left, right, .. } => {
                convert(right, Op::Float);
                convert(left, Op::FloatSecond);
            }
            Op::Function(f, given) if !matches!(f, Function::Iabs | Function::Sign) => {
                convert(given, Op::Float)
            }
            Op::Assign { float: float @ true, .. } | Op::Join { float: float @ true, .. } => {
                *float = false;
                self.put(Op::Float, at);
            }
            _ => {}
        }
        op
    }
}
