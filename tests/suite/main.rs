//! The tests that use gier from outside, as a library or as a command. They are one binary, so
//! that they link once.

mod answers;
mod batches;
mod causes;
mod command;
mod data;
mod expressions;
#[cfg(unix)]
mod files;
mod forth;
mod judged_orders;
mod libraries;
mod library;
mod limits;
mod listings;
mod manual;
mod misreads;
mod mistakes;
mod naur;
mod notations;
mod operators;
mod orders;
mod original;
mod passages;
mod practice;
mod programs;
mod random;
mod raw_tapes;
mod repl;
mod reports;
mod runner;
mod shortcuts;
mod snapshots;
mod spellings;
mod support;
mod tapes;
#[cfg(unix)]
mod terminal;
mod textbook;
mod traces;
mod typos;
mod unspecified;
mod user_tests;
mod verdicts;
mod watched;
mod words;
