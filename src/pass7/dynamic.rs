//! Orders for values of type `any`. The running system looks at their types, so each operation is a
//! call on it, unless the result is known to be real.

use super::{Pass7, Place};
use crate::arithmetic::{Binary, Type};
use crate::machine::{Opcode, Written};
use crate::runtime::Dynamic;

impl Pass7 {
    pub(super) fn dynamic(&mut self, operation: Dynamic) {
        let exponent =
            self.constant(self.top()).filter(|it| it.ty == Type::Integer && it.sign() >= 0);
        match operation {
            Dynamic::Binary { op: Binary::Power, ty: Type::Any, left: Type::Integer, .. }
                if exponent.is_some() =>
            {
                self.binary(Binary::Power, Type::Integer)
            }
            Dynamic::Binary { op, ty: Type::Real, right, .. }
                if op != Binary::Power || right != Type::Any =>
            {
                self.binary(op, Type::Real)
            }
            _ => {
                self.pass_but_last(operation.operands());
                self.emit_dynamic(operation);
                if operation.result() != Type::None {
                    self.push_result(Place::Accumulator, operation.result());
                }
            }
        }
    }

    /// Changes the type of an operand to or from `any`, in the accumulator.
    pub(super) fn fit(&mut self, index: usize, to: Type) {
        self.load(index);
        self.emit_dynamic(Dynamic::Fit { from: self.stack[index].ty, to, exact: false });
        self.stack[index].ty = to;
    }

    fn emit_dynamic(&mut self, operation: Dynamic) {
        let known = self.code.dynamic.iter().position(|&it| it == operation);
        let number = known.unwrap_or(self.code.dynamic.len());
        self.code.dynamic.extend(known.is_none().then_some(operation));
        let order = self.emit_numbered(Opcode::Dynamic, operation.result(), number as u32);
        order.count = operation.operands() as u16;
        if matches!(operation, Dynamic::Fit { to: Type::Real, .. }) {
            order.written = Written::Float;
        }
    }
}
