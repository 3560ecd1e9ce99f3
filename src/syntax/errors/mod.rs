//! Syntax errors: their messages and hints, and how the parser recovers from them. A reader who
//! follows a correct program through the parser can skip this folder.

pub(super) mod foreign;
pub(super) mod keyword;
pub(super) mod misplaced;
pub(super) mod mistakes;
pub(super) mod recover;
