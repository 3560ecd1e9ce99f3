//! A power of integers with a negative exponent.
//!
//! `n↑m` is an integer, as in Naur's note, and so has no value for a negative m. But where the power is
//! next made real, it may as well be the real of RR 3.3.4.3. Such a power gets the type `any`. It is
//! listed as before.

use super::output::PolishOutput;
use crate::arithmetic::{Binary, Type};
use crate::polish::Op;

/// A power of integers that waits on the operand stack.
pub(super) struct WaitingPower {
    symbol: usize,
    /// How many routines are open round it, and the depth of the stack with it on top.
    place: (usize, i32),
}

impl PolishOutput {
    /// Looks at a symbol that is about to be put out, and gives it as it is to be.
    pub(super) fn follow_powers(&mut self, mut op: Op) -> Op {
        let (routines, top) = (self.outer.len(), self.routine.depth);
        let below = top - op.operands() as i32;
        while let Some(power) = self.powers.pop_if(|it| it.place > (routines, below)) {
            let is_last = power.place == (routines, top);
            match &mut op {
                Op::Binary { op: Binary::Power, .. } if is_last => continue,
                Op::Binary { ty: Type::Real, left, right, .. } => {
                    *(if is_last { right } else { left }) = Type::Any
                }
                Op::Function(f, given) if f.argument(*given) == Type::Real => *given = Type::Any,
                Op::Float | Op::Assign { float: true, .. } | Op::Join { float: true, .. } => {}
                _ => continue,
            }
            self.free_power(power.symbol);
        }
        if self.is_integer_power(op, self.symbols.len()) {
            self.powers
                .push(WaitingPower { symbol: self.symbols.len(), place: (routines, below + 1) });
        }
        op
    }

    /// Whether a symbol, at that index, is a power of integers whose exponent may be negative.
    fn is_integer_power(&self, op: Op, index: usize) -> bool {
        matches!(op, Op::Binary { op: Binary::Power, ty: Type::Integer, .. })
            && !matches!(
                self.symbols[..index].last().map(|it| it.op),
                None | Some(Op::Constant(..))
            )
    }

    /// Lets the symbol at that index give a real, if it is such a power.
    pub(super) fn free_power(&mut self, index: usize) -> bool {
        let is_one = self.symbols.get(index).is_some_and(|it| self.is_integer_power(it.op, index));
        if let Some(Op::Binary { ty, .. }) =
            self.symbols.get_mut(index).map(|it| &mut it.op).filter(|_| is_one)
        {
            *ty = Type::Any;
        }
        is_one
    }
}
