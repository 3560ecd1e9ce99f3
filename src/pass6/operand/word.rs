//! GIER Algol 4's extra operators: `shift`, and the prefix operators that apply to one primary,
//! such as `abs x` and `integer b`.

use crate::arithmetic::{Binary, Function, Type};
use crate::pass6::naur::{Naur, Typed};
use crate::pass6::{Form, Need, Pass6, Why};
use crate::polish::Op;
use crate::source::Pos;
use crate::standard::Standard;
use crate::step::Observer;
use crate::syntax::WordOperator;

impl<O: Observer> Naur<O> {
    /// Checks an operand of `shift`, which takes a Boolean on its left and an integer on its right.
    /// Returns the operand's type, or `Faulty`.
    pub fn operand_of_bits(&mut self, op: Binary, operand: Typed, at: Pos) -> Type {
        let ty = if operand.start > at { Type::Integer } else { Type::Boolean };
        match operand.ty {
            Type::Any => self.output.fit(operand, ty, true, at),
            found if found == ty => ty,
            _ => {
                self.log.mismatch(operand, Need::Exactly(ty), Some(op), at);
                Type::Faulty
            }
        }
    }
}

impl<O: Observer> Pass6<'_, O> {
    /// Emits a prefix operator such as `abs`. The syntax pass has moved it behind its operand, so
    /// it need not wait on the stack.
    pub fn word_operator(&mut self, operator: WordOperator) -> Why {
        let at = self.at();
        let has_bits = |operand: &Typed| matches!(operand.ty, Type::Boolean | Type::String);
        let form = self.naur.types.last().map_or(Form::Other, |operand| operand.form);
        let given = match self.naur.types.last() {
            Some(operand) if matches!(operator, WordOperator::As(_)) && has_bits(operand) => {
                self.pop_type().ty
            }
            _ => self.take_operand(Need::Number, at),
        };
        let given = if given == Type::Any {
            self.naur.output.fit(Typed { ty: given, start: at, form }, Type::Real, false, at)
        } else {
            given
        };
        let op = match (operator, given) {
            (_, Type::Faulty) | (WordOperator::Round | WordOperator::Entier, Type::Integer) => None,
            (WordOperator::As(ty), _) => {
                Standard::retyping(given, ty).map(|it| Op::Standard { it, count: 1 })
            }
            (WordOperator::Abs, Type::Integer) => Some(Op::Function(Function::Iabs, given)),
            (WordOperator::Abs, _) => Some(Op::Function(Function::Abs, given)),
            (WordOperator::Entier, _) => Some(Op::Function(Function::Entier, given)),
            (WordOperator::Round, _) => Some(Op::Round),
        };
        match op {
            Some(Op::Function(f, ty)) => {
                self.naur.output.emit_function(f, Typed { ty, start: at, form }, at)
            }
            Some(op) => self.emit(op, at),
            None => {}
        }
        self.push_type(op.map_or(given, Op::result), at);
        let words = match operator {
            WordOperator::As(_) => "{} gives the primary another type, and changes no bit",
            _ => "{} takes just the primary after it",
        };
        Why::About(words, at)
    }
}
