//! The warning for a `÷` that drops a remainder. In a school book `8 ÷ 16` is a half, but in Algol
//! it is 0.

use crate::arithmetic::{Binary, Machine, Type, Word, integer};
use crate::polish::{Op, PolishSymbol};
use crate::source::{Code, Diagnostic};
use crate::tables::Tables;

/// Returns a warning for the first `÷` of two constant expressions that drops a remainder. The
/// spellings `div` and `%` get no warning, since nobody takes them for ordinary division.
pub(crate) fn warning(symbols: &[PolishSymbol], tables: &Tables, text: &str) -> Option<Diagnostic> {
    // The value of each operand, if it is an integer made of constants alone.
    let mut values: Vec<Option<i64>> = Vec::new();
    for &PolishSymbol { op, at } in symbols {
        let first = values.len().saturating_sub(op.operands());
        let value = match (op, &values[first..]) {
            (Op::Constant(Type::Integer, id), _) => {
                Some(integer(tables.pools.constants.get(id).word))
            }
            (Op::Negate(_), &[Some(a)]) => a.checked_neg(),
            (Op::Binary { op: Binary::Quotient, .. }, &[Some(a), Some(b)])
                if a.checked_rem(b).is_some_and(|rest| rest != 0)
                    && text[at as usize..].starts_with('÷') =>
            {
                let message = format!("`÷` drops the remainder: {a} ÷ {b} is {}", a / b);
                let warning = Diagnostic::warning(Code::ForeignOperator, tables.span(at), message);
                return Some(warning.hint(
                    "to keep the fraction, write `/`; to drop it with no warning, write `div`",
                ));
            }
            (Op::Binary { op, ty: Type::Integer, .. }, &[Some(a), Some(b)]) => exactly(op, a, b),
            _ => None,
        };
        values.truncate(first);
        if op.result() != Type::None {
            values.push(value);
        }
    }
    None
}

/// Returns the value of an arithmetic operator on two integers, or `None` if it faults.
fn exactly(op: Binary, a: i64, b: i64) -> Option<i64> {
    let word = Machine::Modern.binary(op, Type::Integer, a as Word, b as Word)?;
    op.is_arithmetic().then(|| integer(word))
}
