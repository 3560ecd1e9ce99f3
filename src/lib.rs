//! A simulator of passes 6 and 7 of Peter Naur's GIER Algol compiler.
//!
//! It scans Algol 60, converts it to inverse Polish form by priority numbers while a type stack
//! chooses typed operators, maps that string onto a register machine, and runs it.
//!
//! ```
//! use gier_algol::{Options, RunOptions, Source, compile};
//!
//! let source = Source::new("example", "integer i; real a; (i + a)↑2");
//! let program = compile(&source, &Options::new().set("i", "2").set("a", "0.5"))?;
//! assert_eq!(program.polish(), "i a real+ 2 ↑i\n");
//!
//! let mut output = Vec::new();
//! program.run(&RunOptions::new(), &mut std::io::empty(), &mut output)?;
//! assert_eq!(output, b"6.25\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`trace`] gives the [`Step`]s of both passes and both runs as they happen.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arithmetic;
#[cfg(feature = "cli")]
mod cli;
mod diagnose;
mod driver;
mod exercise;
mod machine;
mod notation;
mod pass6;
mod pass7;
mod polish;
mod postfix;
mod present;
mod resolve;
mod runtime;
mod scan;
mod source;
mod standard;
pub mod step;
mod syntax;
mod tables;
mod trace;
mod verify;

pub use arithmetic::Machine;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub use driver::bench;
pub use driver::options::Options;
pub use driver::program::{CompileError, Program, check, compile};
pub use driver::run::{Engine, RunOptions};
pub use driver::trace::{TraceOptions, trace};
pub use exercise::exercise;
pub use notation::{Fixity, OperatorTable, Translation};
pub use resolve::Library;
pub use source::{Diagnostic, Location, Remedy, Severity, Source, Wording};
pub use step::{Stage, Step};
pub use trace::record;
#[doc(hidden)]
pub use verify::practice;
pub use verify::{Cost, CounterExample, Verdict, VerifyOptions, verify};
