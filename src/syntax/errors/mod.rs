//! Going on after a syntax error, and the words for each.

pub(super) mod foreign;
pub(super) mod keyword;
pub(super) mod misplaced;
pub(super) mod mistakes;
pub(super) mod recover;
