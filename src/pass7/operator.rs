//! Orders for operators and assignments, with folding and the swapping of operands.

use super::{Claim, Decision, Destination, Pass7, Place};
use crate::arithmetic::{Binary, Function, Relation, Type, Value, Word};
use crate::machine::{Condition, Opcode, Written};
use crate::polish::Op;

impl Pass7 {
    #[inline(always)]
    pub(super) fn binary(&mut self, op: Binary, ty: Type) {
        let left = self.top() - 1;
        let right = self.top();
        if let (Some(a), Some(b)) = (self.constant(left), self.constant(right))
            && self.folds
            && (!self.compiler().folds_only_reals || Pass7::folds_as_gier4(op, ty))
            && self.fold(op, ty, a, b)
        {
            return;
        }
        if op == Binary::Power {
            return self.power(ty);
        }
        let result = if let Some(relation) = op.relation() {
            Place::Test(self.relation(relation, left, right))
        } else {
            self.arithmetic(op, ty, left, right)
        };
        self.pop();
        self.pop();
        self.push_result(result, if op.is_relation() { Type::Boolean } else { ty });
    }

    /// Replaces two constants by the result of their operation, and returns true. If the operation
    /// would fault, it is left to the run.
    #[inline(never)]
    fn fold(&mut self, op: Binary, ty: Type, a: Value, b: Value) -> bool {
        let Ok(word) = self.tables.machine.apply(op, ty, a, b) else { return false };
        self.pop();
        self.set_folded(if op.is_relation() { Type::Boolean } else { ty }, word);
        true
    }

    fn set_folded(&mut self, ty: Type, word: Word) {
        self.decide(Decision::Fold);
        self.set_constant(self.top(), Value::new(ty, word));
    }

    /// Makes both operands real. An operand in the accumulator is converted first, which may save a
    /// working cell.
    #[inline(always)]
    pub(super) fn make_both_real(&mut self, left: usize, right: usize) {
        if self.frame.accumulator == Some(left) {
            self.make_real(left);
        }
        self.make_real(right);
        self.make_real(left);
    }

    /// Brings one operand into the accumulator, and returns the index of the other. The left
    /// operand is loaded, unless `may_swap` is set and the right one is there already.
    #[inline(always)]
    fn load_one(&mut self, left: usize, right: usize, may_swap: bool) -> usize {
        if may_swap && self.frame.accumulator == Some(right) {
            self.load(right);
            return left;
        }
        self.load(left);
        right
    }

    #[inline(always)]
    fn arithmetic(&mut self, op: Binary, ty: Type, left: usize, right: usize) -> Place {
        let is_real = ty == Type::Real;
        if is_real {
            self.make_both_real(left, right);
        }
        let is_magnitude = is_real && matches!(self.stack[right].place, Place::Magnitude(_));
        let opcode = if is_magnitude && op == Binary::Add {
            Opcode::AddAbsolute
        } else if is_magnitude && op == Binary::Subtract {
            Opcode::SubtractAbsolute
        } else {
            Opcode::of(op, is_real).expect("pass 6 has checked the types against the class")
        };
        if self.compiler().loads_right_operand
            && Pass7::loads_right_as_gier4(op, ty)
            && self.frame.accumulator != Some(left)
        {
            self.load(right);
        }
        let other = self.load_one(left, right, op.commutes());
        let address = self.address(other);
        self.decide(Decision::Operate { op, inside: left + right - other, other });
        self.emit(opcode, ty, address).written =
            if other == left { Written::Swapped } else { Written::AsItIs };
        Place::Accumulator
    }

    /// Emits a comparison, which leaves the sign of a difference in the accumulator. Returns the
    /// condition that the accumulator meets if the relation holds. For `a ≤ b` the difference is
    /// `b - a`.
    fn relation(&mut self, relation: Relation, left: usize, right: usize) -> Condition {
        if self.stack[left].ty != self.stack[right].ty {
            self.make_both_real(left, right);
        }
        let other = self.load_one(left, right, true);
        let ty = self.stack[other].ty;
        let address = self.address(other);
        let reversed = relation.is_reversed() != (other == left);
        let opcode = match (ty, reversed) {
            (Type::Real, false) => Opcode::CompareReal,
            (Type::Real, true) => Opcode::CompareRealReversed,
            (_, false) => Opcode::Compare,
            (_, true) => Opcode::CompareReversed,
        };
        self.decide(Decision::Compare { inside: left + right - other, other });
        self.emit(opcode, ty, address);
        Condition::of(relation)
    }

    /// Emits the test of `V := A step B until C`: sign(C - V) × sign(B) ≥ 0.
    pub(super) fn until(&mut self) {
        let step = self.top();
        let not_greater = const { Binary::NotGreater.relation().unwrap() };
        let condition = self.relation(not_greater, step - 2, step - 1);
        let address = self.address(step);
        self.emit(Opcode::TimesSign, self.stack[step].ty, address);
        self.pop_operands(3);
        self.push_result(Place::Test(condition), Type::Boolean);
    }

    /// Emits a power. A constant exponent of 2 or 3 gives multiplications, and any other a call of
    /// the running system.
    #[inline(never)]
    fn power(&mut self, ty: Type) {
        let base = self.top() - 1;
        let exponent = self.top();
        if ty == Type::Real {
            self.make_real(base);
        }
        if let Some(Value { ty: Type::Integer, word: factors @ (2 | 3) }) = self.constant(exponent)
        {
            // A base in the accumulator is stored, and stays there too.
            let is_loaded = self.frame.accumulator == Some(base);
            self.clear_accumulator(if is_loaded { Claim::Power } else { Claim::Operand(base) });
            let address = self.address(base);
            if !is_loaded {
                self.decide(Decision::Load(base));
                self.emit(Opcode::Load, ty, address);
            }
            for _ in 1..factors {
                let opcode = if ty == Type::Real { Opcode::MultiplyReal } else { Opcode::Multiply };
                self.decide(Decision::Factor);
                self.emit(opcode, ty, address).written =
                    if factors == 2 { Written::Square } else { Written::Cube };
            }
            self.pop();
            self.pop();
        } else {
            let exponent = self.stack[exponent].ty;
            self.pass_but_last(2);
            self.emit_plain(Opcode::Power { exponent }, ty);
        }
        self.push_result(Place::Accumulator, ty);
    }

    /// Passes the top `count` operands to the running system, and pops them. The last goes in the
    /// accumulator, and the others in the next frame.
    pub(super) fn pass_but_last(&mut self, count: usize) {
        let first = self.stack.len() - count;
        self.pass(first, count - 1);
        if self.frame.accumulator.is_some_and(|index| (first..self.top()).contains(&index)) {
            self.frame.accumulator = None;
        }
        self.load(self.top());
        self.pop_operands(count);
    }

    /// Emits an operator with one operand. `next` is the symbol after it, since `abs` can merge
    /// with a following `+` or `-`.
    pub(super) fn unary(&mut self, op: Op, next: Option<Op>) {
        let top = self.top();
        let machine = self.tables.machine;
        let folded = self.constant(top).filter(|_| self.folds).and_then(|value| match op {
            Op::Negate(ty) => machine.negate(ty, value.word),
            Op::Not => Some(!value.word),
            Op::Round => machine.round(value.word),
            _ => None,
        });
        if let Some(word) = folded {
            return self.set_folded(op.result(), word);
        }
        if let Op::Function(f, given) = op
            && f.argument(given) == Type::Real
        {
            self.make_real(top);
        }
        let place = self.stack[top].place;
        let ty = self.stack[top].ty;
        let is_added = matches!(next, Some(Op::Binary { op: Binary::Add | Binary::Subtract, .. }));
        match (op, place) {
            (Op::Negate(_), Place::Accumulator) => _ = self.emit_plain(Opcode::Negate, ty),
            (Op::Negate(ty), _) => self.load_negative(top, ty),
            (Op::Not, Place::Test(condition)) => {
                self.decide(Decision::TurnTest);
                self.stack[top].place = Place::Test(condition.opposite())
            }
            (Op::Function(Function::Abs, _), Place::Variable(decl)) if is_added => {
                self.decide(Decision::DeferAbsolute);
                self.stack[top].place = Place::Magnitude(decl)
            }
            (Op::Function(Function::Abs, _), _) => self.load_by(Opcode::LoadAbsolute, top),
            (Op::Function(f, _), _) => {
                self.load(top);
                self.emit_plain(Opcode::Function(f), ty);
            }
            _ => {
                self.load(top);
                self.emit_plain(if op == Op::Not { Opcode::Not } else { Opcode::Round }, ty);
            }
        }
        self.stack[top].ty = op.result();
    }

    pub(super) fn assign(&mut self, ty: Type, float: bool, keep: bool) {
        let target = self.top() - 1;
        let value = self.top();
        if float {
            self.make_real(value);
        }
        debug_assert_eq!(self.stack[value].ty, ty);
        if let Place::Target(_) = self.stack[target].place {
            self.copy(value, Destination::LeftPart(target));
        } else {
            self.load(value);
            let address = self.address(target);
            self.emit(Opcode::StoreIndirect, ty, address);
        }
        self.end_assignment(keep);
    }

    /// Pops the left part. The value is popped too, unless `keep` says that another left part waits
    /// for it.
    pub(super) fn end_assignment(&mut self, keep: bool) {
        let target = self.top() - 1;
        let value = self.top();
        if keep {
            self.stack.swap(target, value);
            self.frame.accumulator =
                self.frame.accumulator.map(|index| if index == value { target } else { index });
            self.saved = self.saved.min(target);
        } else {
            self.pop();
        }
        self.pop();
    }
}
