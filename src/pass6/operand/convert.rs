//! Emits the symbols that may need an integer operand made real. In Naur's note such a symbol
//! converts its own operands, so `i + a` gives `i a real+`. GIER Algol 4 first emits `float` for
//! the top operand, or `float2` for the operand below it.
//!
//! A power of integers needs care. In the note it is an integer, so `2↑n` has no value for a
//! negative `n`. The Report (3.3.4.3) gives it a real value then. Where the power is made real
//! anyway, as in `2↑n + 0.5`, both can hold: its symbol is patched to give the type `any`, and the
//! run picks integer or real. Listings still show `↑i`.

use super::form::Form;
use crate::arithmetic::{Argument, Binary, Function, Type};
use crate::pass6::naur::Typed;
use crate::pass6::output::PolishOutput;
use crate::polish::Op;
use crate::source::Pos;
use crate::tables::LabelId;

impl PolishOutput {
    /// Emits a binary operator with its conversions, and returns the form of its result.
    #[inline(always)]
    pub fn emit_operator(
        &mut self,
        chosen: Op,
        operands @ [first, second]: [Typed; 2],
        at: Pos,
    ) -> Form {
        let Op::Binary { op, ty, mut left, mut right } = chosen else {
            unreachable!("no binary operator")
        };
        if ty == Type::Real && op == Binary::Power {
            left = self.lets_be_real(first).unwrap_or(left);
        } else if ty == Type::Real {
            right = self.make_real(Typed { ty: right, ..second }, Op::Float, at);
            left = self.make_real(Typed { ty: left, ..first }, Op::FloatSecond, at);
        }
        let index = self.next_index();
        self.emit_for(chosen, Op::Binary { op, ty, left, right }, at);
        Form::of_binary(op, chosen.result(), operands, index)
    }

    /// Emits a standard function, with the conversion of its argument if it needs one.
    pub fn emit_function(&mut self, f: Function, argument: Typed, at: Pos) {
        let is_converted = match f.row().argument {
            Argument::Real => true,
            Argument::Integer => false,
            Argument::Either { is_real_in_gier4, .. } if self.compiler.conversions_are_symbols => {
                is_real_in_gier4
            }
            Argument::Either { .. } => argument.ty == Type::Real,
        };
        let given =
            if is_converted { self.make_real(argument, Op::Float, at) } else { argument.ty };
        self.emit_for(Op::Function(f, argument.ty), Op::Function(f, given), at);
    }

    /// Emits an explicit `float`, on either machine.
    pub fn emit_float(&mut self, operand: Typed, at: Pos) {
        self.lets_be_real(operand);
        self.emit(Op::Float, at);
    }

    /// Emits `:=` for a variable of type `ty`, after any conversion that the value needs.
    pub fn emit_assign(&mut self, ty: Type, value: Typed, keep: bool, at: Pos) {
        if (ty, value.ty) == (Type::Integer, Type::Real) {
            self.emit(Op::Round, at);
        }
        let float = self.leaves_to_convert(value, ty, at);
        self.emit(Op::Assign { ty, float, keep }, at);
    }

    /// Emits the end of a conditional of type `ty`, after its last branch.
    pub fn emit_join(&mut self, ty: Type, last: Typed, label: LabelId, at: Pos) {
        let float = self.leaves_to_convert(last, ty, at);
        self.emit(Op::Join { ty, float, label }, at);
    }

    /// Prepares the last operand for a symbol that needs the type `to`. Returns whether that symbol
    /// must itself make the operand real.
    fn leaves_to_convert(&mut self, operand: Typed, to: Type, at: Pos) -> bool {
        (operand.ty, to) == (Type::Integer, Type::Real)
            && self.make_real(operand, Op::Float, at) != Type::Real
    }

    /// Prepares an operand of a symbol that needs a real, by emitting `conversion` on the GIER.
    /// Returns the type that the operand has when the symbol gets it.
    #[inline(always)]
    fn make_real(&mut self, operand: Typed, conversion: Op, at: Pos) -> Type {
        if operand.ty == Type::Integer && self.compiler.conversions_are_symbols {
            self.emit(conversion, at);
            return Type::Real;
        }
        self.lets_be_real(operand).unwrap_or(operand.ty)
    }

    /// If the operand is a power of integers, patches it to give a real for a negative exponent,
    /// and returns its new type, `any`.
    #[inline(always)]
    pub fn lets_be_real(&mut self, operand: Typed) -> Option<Type> {
        let Form::Power(index) = operand.form else { return None };
        let power = self.patch(index);
        let Op::Binary { op, left, right, .. } = *power else { return None };
        let chosen = std::mem::replace(power, Op::Binary { op, ty: Type::Any, left, right });
        self.chosen.insert(index, chosen);
        Some(Type::Any)
    }

    /// Emits `op` in place of `chosen`. If a patched power has made them differ, `chosen` is kept
    /// for traces.
    #[inline(always)]
    fn emit_for(&mut self, chosen: Op, op: Op, at: Pos) {
        let index = self.next_index();
        self.emit(op, at);
        if !self.chosen.is_empty() && self.symbols[index as usize].op != chosen {
            self.chosen.insert(index, chosen);
        }
    }
}
