//! Traces: runs the real passes and engines under observation, and hands each step to a format.
//!
//! It does not know how any pass works. A step arrives already in words.

mod json;
mod markdown;
mod page;
mod replay;
mod rows;
mod text;

use std::io::{self, BufRead};
use std::ops::Range;

pub(crate) use json::Json;
pub(crate) use markdown::Markdown;
pub(crate) use page::Page;
pub(crate) use text::{Orientation, Text};

use crate::driver::compile::{Compilation, Keep, Options};
use crate::driver::run::{Engine, RunOptions};
use crate::observe::{Stage, Step, View, Watch};
use crate::pass7;
use crate::source::{Diagnostic, Pos, Source};
use replay::Replay;

/// A trace of a run stops after so many steps, unless it is told otherwise.
pub(crate) const DEFAULT_STEPS: u64 = 100_000;

impl Stage {
    pub const ALL: [Stage; 4] = [Stage::Pass6, Stage::Eval, Stage::Pass7, Stage::Machine];

    pub fn name(self) -> &'static str {
        ["pass6", "eval", "pass7", "machine"][self as usize]
    }

    pub fn title(self) -> &'static str {
        match self {
            Stage::Pass6 => "Pass 6: from Algol to the Polish string",
            Stage::Eval => "Evaluation of the Polish string",
            Stage::Pass7 => "Pass 7: from the Polish string to orders",
            Stage::Machine => "The run on the machine",
        }
    }
}

pub(crate) struct Request<'a> {
    pub stages: &'a [Stage],
    pub plain: bool,
    pub mirrored_types: bool,
    /// The part of the source whose steps are wanted.
    pub part: Range<Pos>,
    pub run: RunOptions,
}

/// A way to write steps.
pub(crate) trait Format {
    /// How much this format shows, given how the user wants it worded.
    fn view(&self, asked: View) -> View;

    fn begin(&mut self, stage: Stage, compiled: &Compilation) -> io::Result<()>;

    /// Takes a step, and says whether it wants more of this stage.
    fn step(&mut self, step: &Step) -> io::Result<bool>;

    fn end(&mut self) -> io::Result<()>;
}

pub(crate) struct Traced<'s> {
    /// Its diagnostics include the refusal to run with values missing.
    pub compiled: Compilation<'s>,
    /// The error that ended a run.
    pub fault: Option<Diagnostic>,
}

/// Traces each stage that can be reached.
pub(crate) fn trace<'s>(
    source: &'s Source,
    options: &Options,
    request: &Request,
    input: &mut dyn BufRead,
    format: &mut dyn Format,
) -> io::Result<Traced<'s>> {
    let view = format.view(View {
        plain: request.plain,
        mirrored_types: request.mirrored_types,
        depth: rows::DEPTH,
        variables: false,
    });
    let keep = if request.stages == [Stage::Pass6] && !view.variables {
        Keep::Nothing
    } else {
        Keep::Both
    };
    let mut compiled = Compilation::new(source, options, keep);
    let (mut input, mut fault) = (Replay::new(input), None);
    let mut refusal = compiled.missing_values();
    let runs = |stage: &Stage| matches!(stage, Stage::Eval | Stage::Machine);
    for &stage in request.stages {
        let reached = if stage == Stage::Pass6 { !options.postfix } else { !compiled.has_errors() };
        if !reached || runs(&stage) && refusal.is_some() {
            continue;
        }
        format.begin(stage, &compiled)?;
        let mut written = Ok(());
        let mut sink = |step: &Step| {
            format.step(step).unwrap_or_else(|error| {
                written = Err(error);
                false
            })
        };
        let watch = &mut Watch::new(view, request.part.clone(), &mut sink);
        match stage {
            Stage::Pass6 => {
                let assumed = compiled.tables.assumed().map(|(id, decl)| (id, decl.ty)).collect();
                Compilation::observed(
                    source,
                    &Options { assumed, ..options.clone() },
                    Keep::Nothing,
                    watch,
                );
            }
            Stage::Pass7 => {
                pass7::retrace(&compiled.polish.symbols, &compiled.code, &compiled.tables, watch)
            }
            Stage::Eval | Stage::Machine => {
                let engine = if stage == Stage::Eval { Engine::Polish } else { Engine::Machine };
                let mut output = io::sink();
                input.rewind();
                let runtime = &mut compiled.runtime(&request.run, &mut input, &mut output);
                fault =
                    compiled.run(runtime, engine, None, watch).err().map(|fault| *fault).or(fault);
            }
        }
        written?;
        format.end()?;
    }
    if request.stages.len() > 1 {
        refusal = refusal
            .map(|refusal| refusal.softened().note("so the two runs are left out of the trace"));
    }
    compiled.diagnostics.extend(refusal.filter(|_| request.stages.iter().any(runs)));
    Ok(Traced { compiled, fault })
}
