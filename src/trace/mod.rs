//! Steps in, text out: tables for a terminal, Markdown, JSON and the page.
//!
//! It does not know how any pass works.

mod columns;
mod json;
mod markdown;
mod page;
mod rows;
mod text;

use std::io::{self, BufRead};
use std::ops::ControlFlow;

pub(crate) use json::Json;
pub(crate) use markdown::Markdown;
pub(crate) use page::Page;
pub use page::record;
pub(crate) use text::{Orientation, Text};

use crate::driver::compile::Compilation;
use crate::driver::options::Options;
use crate::driver::replay::Replay;
use crate::driver::trace::{TraceOptions, Tracer};
use crate::source::Source;
use crate::step::{Stage, Step, View};

impl Stage {
    fn title(self) -> &'static str {
        match self {
            Stage::Pass6 => "Pass 6: from Algol to the Polish string",
            Stage::Eval => "Evaluation of the Polish string",
            Stage::Pass7 => "Pass 7: from the Polish string to orders",
            Stage::Machine => "The run on the machine",
        }
    }
}

/// A way to write steps.
pub(crate) trait Format {
    /// How much this format shows, given what the user has asked for.
    fn view(&self, asked: View) -> View;

    fn begin(&mut self, stage: Stage, compiled: &Compilation) -> io::Result<()>;

    /// Takes a step, and says whether it wants more of this stage.
    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>>;

    fn end(&mut self) -> io::Result<()>;
}

/// Writes each stage that can be reached, until the writing fails.
pub(crate) fn write<'s>(
    source: &'s Source,
    options: &Options,
    wanted: TraceOptions,
    input: &mut dyn BufRead,
    format: &mut dyn Format,
) -> (Tracer<'s>, io::Result<()>) {
    let wanted = TraceOptions { view: format.view(wanted.view), ..wanted };
    let mut tracer = Tracer::new(source, options, wanted);
    let mut input = Replay::new(input);
    let written = tracer.stages().into_iter().try_for_each(|stage| {
        format.begin(stage, &tracer.compiled)?;
        let mut written = Ok(());
        let _ = tracer.trace(stage, &mut input, &mut |step| {
            format.step(step).unwrap_or_else(|error| {
                written = Err(error);
                ControlFlow::Break(())
            })
        });
        written?;
        format.end()
    });
    (tracer, written)
}
