//! What a later symbol may need to know of an operand besides its type. It travels on the type stack,
//! so that nothing need be read back from the output.

use crate::arithmetic::{Binary, Class, Type};
use crate::pass6::naur::Typed;
use crate::source::Pos;
use crate::tables::{ConstantId, DeclId};

/// The number of a symbol of the output.
pub(crate) type Index = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Other,
    Constant(ConstantId),
    /// It ends in a minus sign, which stands before a constant or before something else.
    NegatedConstant(ConstantId),
    Negated,
    /// A power of integers whose exponent may be negative. `convert.rs` may patch its symbol.
    Power(Index),
    /// A real that would be an integer, but that GIER Algol 4 makes every power real. Version III, whose
    /// integers were reals, let `2↑n ÷ 2` pass, so it is rounded where an integer is demanded.
    Whole,
    /// The value of a formal with no specification, or of its element. `unspecified.rs` may patch into
    /// its symbol the type that it is to be fetched in.
    Fetched(Index),
    /// A value of type `any` that has been given the type which its operator needs.
    Fitted,
    /// The place of this simple variable, and that of any other variable.
    Variable(DeclId),
    Place,
    /// The value that a left part has been given, and the one before it is to get.
    Assigned,
    Label(DeclId),
}

impl Form {
    pub fn is_negated(self) -> bool {
        matches!(self, Form::Negated | Form::NegatedConstant(_))
    }

    /// The form with a minus sign.
    pub fn negated(self) -> Form {
        match self {
            Form::Constant(id) => Form::NegatedConstant(id),
            Form::Whole => Form::Whole,
            _ => Form::Negated,
        }
    }

    /// The form of the result of the operator at `index`, which has the type `ty`.
    #[inline]
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn of_binary(op: Binary, ty: Type, [first, second]: [Typed; 2], index: Index) -> Form {
        match op.class() {
            Class::Power if ty == Type::Integer && !matches!(second.form, Form::Constant(_)) => {
                Form::Power(index)
            }
            // Only GIER Algol 4 has made the base real, and so given it one of these forms.
            Class::Power
                if matches!(first.form, Form::Whole | Form::Fitted)
                    && matches!(second.ty, Type::Integer | Type::Any) =>
            {
                Form::Whole
            }
            Class::Power | Class::Reals => Form::Other,
            Class::Numbers
            | Class::Integers
            | Class::Relation(_)
            | Class::Bits
            | Class::Booleans => Form::of_both(ty, [first, second]),
        }
    }

    /// The form of a value of type `ty` that is whole if both its parts are.
    #[inline]
    pub fn of_both(ty: Type, parts: [Typed; 2]) -> Form {
        if ty == Type::Real && parts.iter().all(Typed::is_whole) {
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

    /// Whether it is an integer by the Report. One of type `any` is taken to be, since it may.
    fn is_whole(&self) -> bool {
        matches!(self.ty, Type::Integer | Type::Any) || self.form == Form::Whole
    }
}
