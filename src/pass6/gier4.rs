//! Where the compiler that shipped, GIER Algol 4, leaves Naur's note. `Machine::Gier` follows it.
//!
//! - A sign is as weak as `+`.
//! - Every conversion is a symbol: `float` for the top operand, and `float2` for the one below it.
//! - The first operand of `/` and `↑` is made real at once, so a power is always real.
//! - `p ⊃ q` is `¬p ∨ q`.

use super::Pass6;
use super::naur::{Pending, Priority, Typed, priority};
use super::output::PolishOutput;
use crate::arithmetic::{Binary, Function, Machine, Type};
use crate::polish::{Op, outside_routines};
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
                    output.put(Op::Float, top.at)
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

    /// Whether the last operand is real only because its powers are. Version III, whose integers were
    /// reals, let `2↑n ÷ 2` pass, so such an operand is rounded where an integer is demanded.
    pub(super) fn is_whole_power(&self, operand: Typed) -> bool {
        let keeps_whole = |op: &Op| match *op {
            Op::Binary { op: Binary::Power, right, .. } => right == Type::Integer,
            Op::Binary { op, .. } => op != Binary::Divide,
            _ => matches!(op, Op::Float | Op::Negate(_) | Op::Join { .. }),
        };
        let is_power = |op: &Op| matches!(op, Op::Binary { op: Binary::Power, .. });
        self.is_gier4 && operand.ty == Type::Real && {
            let reals = self.real_symbols(operand);
            reals.iter().all(keeps_whole) && reals.iter().any(is_power)
        }
    }

    /// The symbols of the last operand that give reals, but for those that only serve a value of another
    /// type, as in `entier(x)`.
    fn real_symbols(&self, operand: Typed) -> Vec<Op> {
        const LONGEST: usize = 1000;
        let own = self.symbols.iter().rev().take(LONGEST).take_while(|it| it.at >= operand.start);
        let symbols = &self.symbols[self.symbols.len() - own.count()..];
        let mut values: Vec<_> = outside_routines(symbols).map(|it| it.op).collect();
        values.retain(|op| op.result() != Type::None);
        let (mut reals, mut to_pass) = (Vec::new(), 0);
        for op in values.into_iter().rev() {
            // A conditional has its condition and two branches.
            let operands = if matches!(op, Op::Join { .. }) { 3 } else { op.operands() };
            match to_pass {
                0 if op.result() == Type::Real => reals.push(op),
                0 => to_pass = operands,
                _ => to_pass = to_pass - 1 + operands,
            }
        }
        reals
    }
}
