//! The priority table, as a reader is shown it.

use crate::arithmetic::{Binary, Language, Machine};
use crate::pass6::naur::Pending;
use crate::pass6::priority_on;
use crate::syntax::Symbol;

/// The operators and the commonest brackets, each with its priority on this machine.
pub(crate) fn priority_table(machine: Machine) -> Vec<(&'static str, i64)> {
    use Symbol::*;
    let brackets = [Open, If, Compound, Close, Then, Else { of_expression: true }, End];
    let is_shown = |op: &self::Binary| match op.row().language {
        Language::Algol60 => true,
        Language::Gier4 => machine.compiler().shows_own_operators,
    };
    let mut operators: Vec<_> =
        self::Binary::ALL.into_iter().filter(is_shown).map(Binary).collect();
    operators.sort_by_key(|&symbol| priority_on(machine, symbol));
    let entry = |symbol: Symbol| {
        let text = if symbol == Negative { Pending::Negative.symbol() } else { symbol.spelling() };
        (text, priority_on(machine, symbol).into())
    };
    brackets.into_iter().chain(operators).chain([Assign, Goto, Not, Negative]).map(entry).collect()
}
