//! What pass 6 says of its work: errors, warnings, and the steps of a trace. Nothing here emits a
//! symbol or changes a stack, so the method can be read without this folder.
//!
//! The method records facts as data, in `log.rs`: for example, that `+` was unstacked with a real
//! last operand. If a trace is being made, `describe.rs` builds a step from those facts, and
//! `reason.rs` words it: "`a` is real, so `i` is converted". `check.rs` words the type errors.

pub(super) mod check;
pub(super) mod describe;
pub(super) mod log;
pub(super) mod priorities;
pub(super) mod reason;
pub(super) mod remainder;
pub(super) mod unassigned;
