//! Writes steps as tables for a terminal, as Markdown, as JSON and as a web page. It does not know how any
//! pass works.
//!
//! `model.rs` defines the columns of each kind of step, and each format lays those columns out. For example,
//! in the step that stacks the `+` of `a + b`, the column `operators` has the one entry `real+`. `text.rs` prints
//! that under the title "operator stack", `json.rs` writes `"operators":["real+"]`, and `page/` records it
//! for the viewer.

mod cells;
#[cfg(feature = "cli")]
mod columns;
#[cfg(feature = "cli")]
mod json;
mod layout;
#[cfg(feature = "cli")]
mod markdown;
mod model;
mod page;
mod records;
#[cfg(feature = "cli")]
mod rows;
#[cfg(feature = "cli")]
mod text;
#[cfg(feature = "cli")]
mod textbook;

use std::io::{self, BufRead};
use std::ops::ControlFlow;
use std::sync::Arc;

#[cfg(feature = "cli")]
pub(crate) use self::{
    json::Json,
    markdown::Markdown,
    page::Page,
    text::{Orientation, Text},
    textbook::Textbook,
};
pub use page::record;

use crate::driver::options::Options;
use crate::driver::replay::Replay;
use crate::driver::trace::{TraceOptions, Tracer};
use crate::notation::{OperatorTable, Translated};
use crate::source::Source;
use crate::step::{Stage, Step, View};

/// How many entries at the top of a stack a table shows.
const DEPTH: usize = 12;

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

/// What a format is told before the steps of a stage.
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) struct Heading {
    stage: Stage,
    title: &'static str,
    /// The types that were assumed for names with no declaration, in words.
    assumed: Option<String>,
    /// The source with its libraries' files, if it uses any.
    whole: Option<Arc<Source>>,
}

/// A way to write steps.
pub(crate) trait Format {
    /// How much this format shows, given what the user has asked for.
    fn view(&self, asked: View) -> View;

    fn begin(&mut self, heading: &Heading) -> io::Result<()>;

    /// Takes a step. Returns `Break` if the format wants no more steps of this stage.
    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>>;

    fn end(&mut self) -> io::Result<()>;
}

/// Traces a source, and writes each stage that `Tracer::stages` lists. Stops at the first error in writing.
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
        let heading = Heading {
            stage,
            title: stage.title(),
            assumed: tracer.compiled.tables.assumptions(),
            whole: tracer.compiled.with_files.clone(),
        };
        write_stage(&heading, format, |on_step| _ = tracer.trace(stage, &mut input, on_step))
    });
    (tracer, written)
}

/// Writes the translation with a table of operators.
pub(crate) fn write_translation(
    source: &Source,
    table: &OperatorTable,
    wanted: &TraceOptions,
    format: &mut dyn Format,
) -> (Translated, io::Result<()>) {
    let wanted = TraceOptions { view: format.view(wanted.view), ..wanted.clone() };
    let heading = Heading {
        stage: Stage::Pass6,
        title: "From infix to postfix, by the table's priorities",
        assumed: None,
        whole: None,
    };
    let mut translated = Translated::default();
    let written = write_stage(&heading, format, |on_step| {
        translated = table.observe(source, &wanted, on_step)
    });
    (translated, written)
}

fn write_stage(
    heading: &Heading,
    format: &mut dyn Format,
    go_through: impl FnOnce(&mut dyn FnMut(Step) -> ControlFlow<()>),
) -> io::Result<()> {
    format.begin(heading)?;
    let mut written = Ok(());
    go_through(&mut |step| {
        format.step(step).unwrap_or_else(|error| {
            written = Err(error);
            ControlFlow::Break(())
        })
    });
    written?;
    format.end()
}
