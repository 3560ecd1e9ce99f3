//! Statements and declarations. Each kind has a file, which keeps its own state and calls Naur's method.

pub(super) mod assignment;
pub(super) mod block;
pub(super) mod case;
pub(super) mod conditional;
pub(super) mod declaration;
pub(super) mod delimiter;
pub(super) mod for_statement;
pub(super) mod item;
pub(super) mod jump;
