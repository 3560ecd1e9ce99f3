//! What a later symbol may need to know of an operand besides its type. It travels on the type stack.

use super::naur::Typed;
use crate::arithmetic::{Binary, Type};
use crate::source::Pos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Other,
    /// A real that would be an integer, but that GIER Algol 4 makes every power real. Version III, whose
    /// integers were reals, let `2↑n ÷ 2` pass, so it is rounded where an integer is demanded.
    Whole,
}

impl Form {
    /// The form of an operator's result, which has the type `ty`.
    pub fn of_binary(op: Binary, ty: Type, first: (Type, Form), second: Typed) -> Form {
        match op {
            Binary::Divide => Form::Other,
            Binary::Power if second.ty != Type::Integer || first.1 != Form::Whole => Form::Other,
            _ => Form::of_both(ty, first, second),
        }
    }

    /// The form of a value of type `ty` that is whole if both its parts are.
    pub fn of_both(ty: Type, first: (Type, Form), second: Typed) -> Form {
        let is_whole = |(ty, form)| ty == Type::Integer || form == Form::Whole;
        if ty == Type::Real && is_whole(first) && is_whole((second.ty, second.form)) {
            Form::Whole
        } else {
            Form::Other
        }
    }
}

impl Typed {
    pub fn new(ty: Type, start: Pos) -> Typed {
        Typed { ty, start, form: Form::Other }
    }
}
