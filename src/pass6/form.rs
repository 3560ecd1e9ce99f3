//! What a later symbol may need to know of an operand besides its type. It travels on the type stack.

use super::naur::Typed;
use crate::arithmetic::{Binary, Type};
use crate::source::Pos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OperandForm {
    Other,
    /// A real that would be an integer, but that GIER Algol 4 makes every power real. Version III, whose
    /// integers were reals, let `2↑n ÷ 2` pass, so it is rounded where an integer is demanded.
    Whole,
}

impl OperandForm {
    /// The form of an operator's result, which has the type `ty`.
    pub fn of_binary(
        op: Binary,
        ty: Type,
        first: (Type, OperandForm),
        second: Typed,
    ) -> OperandForm {
        match op {
            Binary::Divide => OperandForm::Other,
            Binary::Power if second.ty != Type::Integer || first.1 != OperandForm::Whole => {
                OperandForm::Other
            }
            _ => OperandForm::of_both(ty, first, second),
        }
    }

    /// The form of a value of type `ty` that is whole if both its parts are.
    pub fn of_both(ty: Type, first: (Type, OperandForm), second: Typed) -> OperandForm {
        let is_whole = |(ty, form)| ty == Type::Integer || form == OperandForm::Whole;
        if ty == Type::Real && is_whole(first) && is_whole((second.ty, second.form)) {
            OperandForm::Whole
        } else {
            OperandForm::Other
        }
    }
}

impl Typed {
    pub fn new(ty: Type, start: Pos) -> Typed {
        Typed { ty, start, form: OperandForm::Other }
    }
}
