//! The orders of each binary operator. Pass 7, the printer and every way of running read this table.

use super::Opcode;
use crate::arithmetic::{Binary, Class, Machine, Type, Word};

/// Each entry is an opcode that computes `R := R op c`, with the type of R.
macro_rules! orders {
    ($($op:ident => [$($ty:ident $opcode:ident),*],)*) => {
        impl Opcode {
            /// Returns the opcode of an operator: for reals if `is_real`, and otherwise for
            /// integers or Booleans.
            #[inline]
            pub const fn of(op: Binary, is_real: bool) -> Option<Opcode> {
                match op {
                    $(Binary::$op => {
                        $(if matches!(Type::$ty, Type::Real) == is_real {
                            return Some(Opcode::$opcode);
                        })*
                    })*
                }
                None
            }

            /// The operator of an order that computes `R := R op c`, or `RF := RF op abs(c)`.
            pub fn operator(self) -> Option<Binary> {
                match self {
                    $($(Opcode::$opcode => Some(Binary::$op),)*)*
                    Opcode::AddAbsolute => Some(Binary::Add),
                    Opcode::SubtractAbsolute => Some(Binary::Subtract),
                    _ => None,
                }
            }

            /// Computes `r op c`. Returns `None` if the operation fails, or the opcode is not in
            /// the table.
            #[inline(always)]
            pub(super) fn apply(self, machine: Machine, r: Word, c: Option<Word>) -> Option<Word> {
                match self {
                    $($(Opcode::$opcode => machine.binary(Binary::$op, Type::$ty, r, c?),)*)*
                    _ => None,
                }
            }
        }
    };
}

orders! {
    Add        => [Integer Add, Real AddReal],
    Subtract   => [Integer Subtract, Real SubtractReal],
    Multiply   => [Integer Multiply, Real MultiplyReal],
    Divide     => [Real DivideReal],
    Quotient   => [Integer Divide],
    Modulo     => [Integer Remainder],
    Shift      => [Boolean Rotate],
    And        => [Boolean And],
    Or         => [Boolean Or],
    Implies    => [Boolean Implies],
    Equivalent => [Boolean Equivalent],
    // A power is a call on the running system, and a relation is a comparison and a test.
    Power      => [],
    Less       => [],
    NotGreater => [],
    Equal      => [],
    NotLess    => [],
    Greater    => [],
    NotEqual   => [],
}

// Each operator has the orders that its class needs, and no others.
const _: () = {
    let mut index = 0;
    while index < Binary::ALL.len() {
        let op = Binary::ALL[index];
        let (needs_real, needs_other) = match op.class() {
            Class::Numbers => (true, true),
            Class::Reals => (true, false),
            Class::Integers | Class::Bits | Class::Booleans => (false, true),
            Class::Power | Class::Relation(_) => (false, false),
        };
        assert!(Opcode::of(op, true).is_some() == needs_real, "an operator's order for reals");
        assert!(Opcode::of(op, false).is_some() == needs_other, "an operator's other order");
        index += 1;
    }
};
