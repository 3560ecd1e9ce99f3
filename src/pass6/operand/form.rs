//! Facts about an operand besides its type, such as whether it is a constant. They are kept on the
//! type stack, so that pass 6 does not have to read them back from its output.

use crate::arithmetic::{Binary, Class, Type};
use crate::pass6::naur::Typed;
use crate::source::Pos;
use crate::tables::{ConstantId, DeclId};

/// The index of a symbol in the output.
pub(crate) type Index = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Other,
    Constant(ConstantId),
    /// A constant with a minus sign, such as `-2`.
    NegatedConstant(ConstantId),
    /// Any other operand with a minus sign, such as `-n` or `-(a + b)`.
    Negated,
    /// A power of integers whose exponent may be negative. `convert.rs` may patch the symbol at
    /// this index.
    Power(Index),
    /// A value that the Revised Report makes an integer, but that is real because GIER Algol 4
    /// makes every power real. It is rounded where an integer is needed, as in `2↑n ÷ 2`. GIER
    /// Algol III, which stored integers as reals, accepted such expressions.
    Whole,
    /// The value of a formal with no specification, or of an element of one. Once the needed type
    /// is known, `unspecified.rs` may patch it into the symbol at this index.
    Fetched(Index),
    /// A value of type `any` that has been given the type which its operator needs.
    Fitted,
    /// The address of this simple variable, as a left part.
    Variable(DeclId),
    /// The address of an array element, or of a parameter called by name.
    Place,
    /// The value of an inner assignment: in `x := y := 0`, what `y := 0` leaves for `x`.
    Assigned,
    Label(DeclId),
}

impl Form {
    pub fn is_negated(self) -> bool {
        matches!(self, Form::Negated | Form::NegatedConstant(_))
    }

    /// Returns the form that the operand has after a minus sign.
    pub fn negated(self) -> Form {
        match self {
            Form::Constant(id) => Form::NegatedConstant(id),
            Form::Whole => Form::Whole,
            _ => Form::Negated,
        }
    }

    /// Returns the form of a binary operator's result, of type `ty`. The operator is at `index` in
    /// the output.
    #[inline]
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn of_binary(op: Binary, ty: Type, [first, second]: [Typed; 2], index: Index) -> Form {
        match op.class() {
            Class::Power if ty == Type::Integer && !matches!(second.form, Form::Constant(_)) => {
                Form::Power(index)
            }
            // A base gets one of these forms when GIER Algol 4 makes it real.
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

    /// Returns the form of a value of type `ty` made from two operands or branches: `Whole` if the
    /// value is real though both parts are whole.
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

    /// Whether the operand is an integer by the Report. The type `any` counts, since it may hold
    /// one.
    fn is_whole(&self) -> bool {
        matches!(self.ty, Type::Integer | Type::Any) || self.form == Form::Whole
    }
}
