//! Where the compiler that shipped, GIER Algol 4, leaves Naur's note. `Machine::Gier` follows it.

use super::naur::{Priority, priority};
use crate::arithmetic::{Binary, Machine};
use crate::syntax::Symbol;

/// The priority of a symbol on either machine. The shipped compiler's signs are as weak as `+`.
pub(crate) fn priority_on(machine: Machine, symbol: Symbol) -> Priority {
    match (machine, symbol) {
        (Machine::Gier, Symbol::Negative | Symbol::Positive) => {
            priority(Symbol::Binary(Binary::Add))
        }
        _ => priority(symbol),
    }
}
