//! Calls the passes in order, and offers the ways to use them: compile, list, run, trace, and an
//! interactive session.
//!
//! Everything begins with a `Compilation` (`compile.rs`). Making one never fails: errors are in its
//! `diagnostics`, and the caller checks them before it lists or runs anything. Nothing here touches
//! a file.
//!
//! ```text
//! Source ─ parse, resolve ─ pass 6 ─ Polish string ─ pass 7 ─ orders
//! a + b                              a b real+
//! ```
//!
//! The evaluator runs the Polish string, and the machine runs the orders (`run.rs`). A trace goes
//! through a stage again with an observer (`trace.rs`). `program.rs` wraps a compilation for users
//! of the library.

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
pub(crate) mod compile;
pub(crate) mod listing;
pub(crate) mod options;
pub(crate) mod program;
pub(crate) mod replay;
pub(crate) mod run;
#[cfg(feature = "cli")]
pub(crate) mod session;
mod settings;
pub(crate) mod trace;
