//! Statements and declarations. Each kind has a file, which keeps its own state and calls Naur's
//! method.
//!
//! Statements use the same two stacks as expressions. A delimiter such as `:=`, `then` or `do`
//! waits on the operator stack with a low priority, and emits its closing symbols when it is
//! unstacked. `delimiter.rs` has that mechanism. Control flow becomes labels and jumps:
//!
//! ```text
//! x := i + 1              x i 1 integer+ :=
//! if B then S else T      B unless(L1)  S jump(L2)  L1: T  L2:
//! ```
//!
//! A function's comment often shows the Polish symbols that it emits. As in the Revised Report, `V`
//! is a variable, `E` an expression, `B` a condition, `D` a designational expression and `S` a
//! statement.

pub(super) mod assignment;
pub(super) mod block;
pub(super) mod case;
pub(super) mod conditional;
pub(super) mod declaration;
pub(super) mod delimiter;
pub(super) mod for_statement;
pub(super) mod item;
pub(super) mod jump;
