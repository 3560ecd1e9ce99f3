//! Operands: what a name stands for, what is known of a value, and the conversions that it may need.

pub(super) mod assume;
pub(super) mod convert;
pub(super) mod demand;
pub(super) mod form;
pub(super) mod name;
pub(super) mod need;
pub(super) mod unspecified;
pub(super) mod word;
