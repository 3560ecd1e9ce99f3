//! Orders for values of type `any`. Their types are known only at run time, so each operation is a
//! call of the running system, unless the result is known to be real.
//!
//! Pass 7 may know more than pass 6 did: a power of integers whose exponent folds to a constant that is
//! not negative is a plain integer. So the type of an operand is always read from its description, and
//! never from the symbol that takes it.

use super::{Decision, Pass7, Place};
use crate::arithmetic::{Binary, Type};
use crate::machine::{Opcode, Written};
use crate::polish::Op;
use crate::runtime::Dynamic;

impl Pass7 {
    /// Returns `op` with the types that its operands have on the stack of descriptions.
    fn as_described(&self, op: Op) -> Op {
        let described = |below_top: usize| self.stack[self.top() - below_top].ty;
        match op {
            Op::Binary { op, ty, .. } => {
                Op::Binary { op, ty, left: described(1), right: described(0) }
            }
            Op::Function(f, _) => Op::Function(f, described(0)),
            other => other,
        }
    }

    /// Emits the orders for a symbol whose operand or result has the type `any`.
    pub(super) fn dynamic(&mut self, op: Op) {
        let op = self.as_described(op);
        let exponent = self.constant(self.top());
        let is_natural = exponent.is_some_and(|it| it.ty == Type::Integer && it.sign() >= 0);
        match (op, op.dynamic()) {
            (Op::Binary { op: Binary::Power, ty: Type::Any, left: Type::Integer, .. }, _)
                if is_natural =>
            {
                self.binary(Binary::Power, Type::Integer)
            }
            (Op::Binary { op, ty: Type::Real, right, .. }, _)
                if op != Binary::Power || right != Type::Any =>
            {
                self.binary(op, Type::Real)
            }
            (_, None) => self.unary(op, None),
            (_, Some(operation)) => {
                debug_assert!(self.has_operands_for(operation), "{operation:?}");
                self.pass_but_last(operation.operands());
                self.emit_dynamic(operation);
                if operation.result() != Type::None {
                    self.push_result(Place::Accumulator, operation.result());
                }
            }
        }
    }

    /// Whether the operands have the types in which the running system will read them.
    fn has_operands_for(&self, operation: Dynamic) -> bool {
        let operands = &self.stack[self.stack.len() - operation.operands()..];
        operands.iter().map(|it| it.ty).eq(operation.operand_types())
    }

    /// Changes the type of an operand to or from `any`, in the accumulator.
    pub(super) fn fit(&mut self, index: usize, to: Type) {
        self.load(index);
        self.decide(Decision::Fit(index));
        self.emit_dynamic(Dynamic::Fit { from: self.stack[index].ty, to, exact: false });
        self.stack[index].ty = to;
    }

    fn emit_dynamic(&mut self, operation: Dynamic) {
        let known = self.code.dynamic.iter().position(|&it| it == operation);
        let number = known.unwrap_or(self.code.dynamic.len());
        if known.is_none() {
            self.code.dynamic.push(operation);
        }
        let order = self.emit_numbered(Opcode::Dynamic, operation.result(), number as u32);
        order.count = operation.operands() as u16;
        if matches!(operation, Dynamic::Fit { to: Type::Real, .. }) {
            order.written = Written::Float;
        }
    }
}
