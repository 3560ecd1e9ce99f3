//! Operands: what a name stands for, what is known of a value, and the conversions that it may
//! need.
//!
//! An operand is emitted as soon as it is read, and leaves a `Typed` entry on the type stack. The
//! symbol that later uses the operand states a `Need`. In `if n then …` with an integer `n`,
//! `name.rs` emits `n` and pushes its type, and at `then`, `demand.rs` pops that type and finds
//! that it is not Boolean.
//!
//! Two types are not Algol's. `Faulty` marks an operand whose error has been reported. `any` marks
//! a value whose type is known only at run time (see `unspecified.rs`).

pub(super) mod assume;
pub(super) mod convert;
pub(super) mod demand;
pub(super) mod form;
pub(super) mod name;
pub(super) mod need;
pub(super) mod unspecified;
pub(super) mod word;
