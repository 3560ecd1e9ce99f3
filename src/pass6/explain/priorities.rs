//! The priority table, as a reader is shown it.

use crate::arithmetic::{Binary, Machine};
use crate::pass6::naur::Pending;
use crate::pass6::priority_on;
use crate::syntax::Symbol;

/// The operators and the commonest brackets, each with its priority on this machine.
pub(crate) fn priority_table(machine: Machine) -> Vec<(&'static str, i64)> {
    use {self::Binary::*, Symbol::*};
    let brackets = [Open, If, Compound, Close, Then, Else { of_expression: true }, End];
    let operators = [
        Equivalent, Implies, Or, And, Less, NotGreater, Equal, NotLess, Greater, NotEqual, Add,
        Subtract, Multiply, Divide, Quotient, Power,
    ];
    let later = if machine.compiler().has_modulo { &[Modulo, Shift][..] } else { &[] };
    let operators = operators.iter().chain(later).map(|&op| Binary(op));
    let entry = |symbol: Symbol| {
        let text = if symbol == Negative { Pending::Negative.symbol() } else { symbol.spelling() };
        (text, priority_on(machine, symbol).into())
    };
    brackets.into_iter().chain(operators).chain([Assign, Goto, Not, Negative]).map(entry).collect()
}
