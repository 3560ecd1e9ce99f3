//! The passes in order, and the ways to use them: compile, list, run, trace, and a session.
//!
//! A source goes in, and results come out as data or text. Nothing here touches a file.

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
pub(crate) mod compile;
pub(crate) mod listing;
pub(crate) mod options;
pub(crate) mod program;
pub(crate) mod replay;
pub(crate) mod run;
pub(crate) mod session;
mod settings;
pub(crate) mod trace;
