//! What pass 6 says of its work: errors, warnings, and the steps of a trace. None of it changes the output.

pub(super) mod check;
pub(super) mod describe;
pub(super) mod log;
pub(super) mod priorities;
pub(super) mod reason;
pub(super) mod remainder;
pub(super) mod unassigned;
