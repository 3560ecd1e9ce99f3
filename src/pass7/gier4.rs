//! Where the pass 7 of GIER Algol 4 chose other orders. `Machine::Gier` follows it.
//!
//! - If neither operand of `+` or of a real `×` is in the accumulator, the right operand is loaded.
//! - Only real `+ - × /`, signs and rounding are folded.
//! - A sign and `abs` are done by loads, and `entier` by subtracting 0.5 and rounding.
//! - A relation is a subtraction, which is left out if either operand is zero.
//! - Waiting operands are saved at an `if`, before the orders of its condition.
//! - In `x := y := z`, M is loaded once for both left parts. Zero is assigned through M too.

use super::{Decision, Destination, Pass7, Place};
use crate::arithmetic::{Binary, Function, Relation, Type, Value};
use crate::machine::{Base, Condition, Opcode, Written};
use crate::polish::Op;

impl Pass7 {
    /// Emits the orders for a symbol that GIER Algol 4 treated in its own way. Returns false, and
    /// emits nothing, for any other symbol.
    pub(super) fn take_as_gier4(&mut self, op: Op) -> bool {
        let top = self.stack.len().wrapping_sub(1);
        match op {
            _ if op.dynamic().is_some() => return false,
            Op::Binary { op, ty, .. } if let Some(relation) = op.relation() => {
                if ty == Type::Real {
                    self.make_both_real(top - 1, top);
                }
                let condition = self.subtract_for(relation, top - 1, top);
                self.pop();
                self.pop();
                self.push_result(Place::Test(condition), Type::Boolean);
            }
            Op::Negate(ty) if self.constant(top).is_none() => self.load_negative(top, ty),
            Op::Function(Function::Abs, Type::Real) => self.load_by(Opcode::LoadAbsolute, top),
            Op::Function(Function::Entier, Type::Real) => {
                let half =
                    self.tables.pools.constants.intern(Value::new(Type::Real, 0.5f64.to_bits()));
                self.load(top);
                self.emit(Opcode::SubtractReal, Type::Real, (Base::Constants, half.raw()));
                self.emit_plain(Opcode::Round, Type::Real);
                self.stack[top].ty = Type::Integer;
            }
            Op::Assign { ty, keep, .. }
                if let Place::Target(decl) = self.stack[top - 1].place
                    && !matches!(self.stack[top].place, Place::Accumulator | Place::Test(_)) =>
            {
                let to = Destination::LeftPart(top - 1);
                if self.kept_in_m == Some(self.len()) {
                    self.decide(Decision::KeptInM);
                } else {
                    let value = self.address(top);
                    self.decide(Decision::Fetch(top, to));
                    self.emit(Opcode::LoadM, ty, value);
                }
                let target = self.variable(decl);
                self.decide(Decision::Copy(top, to));
                self.emit(Opcode::StoreM, ty, target);
                self.kept_in_m = keep.then_some(self.len());
                self.end_assignment(keep);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn folds_as_gier4(op: Binary, ty: Type) -> bool {
        ty == Type::Real && op != Binary::Power
    }

    pub(super) fn loads_right_as_gier4(op: Binary, ty: Type) -> bool {
        op == Binary::Add || (op, ty) == (Binary::Multiply, Type::Real)
    }

    pub(super) fn load_negative(&mut self, index: usize, ty: Type) {
        let opcode = if ty == Type::Real { Opcode::LoadNegativeReal } else { Opcode::LoadNegative };
        self.load_by(opcode, index);
    }

    /// Leaves the difference of the operands in the accumulator. Returns the condition that the
    /// accumulator meets if the relation holds.
    fn subtract_for(&mut self, relation: Relation, left: usize, right: usize) -> Condition {
        let (minuend, subtrahend) = relation.as_subtraction(left, right);
        let ty = self.stack[left].ty;
        let is_equality = relation.is_equality();
        let [is_from_zero, is_by_zero] =
            [minuend, subtrahend].map(|index| self.constant(index).is_some_and(|it| it.word == 0));
        let is_turned = self.frame.accumulator == Some(subtrahend);
        let (first, second) = if is_turned || is_from_zero && !is_by_zero {
            (subtrahend, minuend)
        } else {
            (minuend, subtrahend)
        };
        if is_from_zero || is_by_zero {
            self.decide(Decision::CompareWithZero(first));
        }
        match (is_from_zero || is_by_zero, self.frame.accumulator == Some(first)) {
            (true, true) => {}
            (true, false) if is_equality => self.load_by(
                if ty == Type::Real { Opcode::LoadAbsolute } else { Opcode::LoadAbsoluteInteger },
                first,
            ),
            (true, false) if first == subtrahend => self.load_negative(first, ty),
            (true, false) => self.load(first),
            (false, _) => {
                self.load(first);
                let opcode = if ty == Type::Real { Opcode::SubtractReal } else { Opcode::Subtract };
                let address = self.address(second);
                self.decide(Decision::Compare { inside: first, other: second });
                self.emit(opcode, ty, address).written =
                    if is_turned { Written::Swapped } else { Written::AsItIs };
            }
        }
        if is_turned && !is_equality {
            self.decide(Decision::TurnSign);
            self.emit_plain(Opcode::TurnSign, ty);
        }
        Condition::of(relation)
    }
}
