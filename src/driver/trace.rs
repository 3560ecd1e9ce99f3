//! Runs the real passes and engines under observation, and hands on each step as it happens.

use std::io::{self, BufRead};
use std::ops::{ControlFlow, Range};

use super::compile::{Compilation, Keep};
use super::options::Options;
use super::replay::Replay;
use super::run::{Engine, RunOptions};
use crate::pass7;
use crate::source::{Code, Diagnostic, Pos, Remedy, Source, Wording};
use crate::step::{Stage, Step, View, Watch};

/// The default limit on the steps of a traced run.
pub(crate) const DEFAULT_STEPS: u64 = 100_000;

/// Which steps to trace, and how much each step shows.
#[derive(Clone, Debug)]
pub struct TraceOptions {
    pub(crate) stages: Vec<Stage>,
    pub(crate) view: View,
    pub(crate) part: Range<Pos>,
    pub(crate) into_libraries: bool,
    pub(crate) skip: u64,
    pub(crate) run: RunOptions,
    /// Whether the limit on steps has been chosen, and is not the default.
    pub(crate) has_own_limit: bool,
    pub(crate) wording: Wording,
}

impl Default for TraceOptions {
    fn default() -> TraceOptions {
        TraceOptions {
            stages: Stage::ALL.into(),
            view: View::WHOLE,
            part: 0..Pos::MAX,
            into_libraries: false,
            skip: 0,
            run: RunOptions::new().max_steps(DEFAULT_STEPS),
            has_own_limit: false,
            wording: Remedy::for_library,
        }
    }
}

impl TraceOptions {
    /// Returns the default options: all four stages, with whole stacks. A run ends with an error
    /// after 100,000 steps.
    pub fn new() -> TraceOptions {
        TraceOptions::default()
    }

    /// Chooses the stages, and their order.
    pub fn stages(self, stages: &[Stage]) -> TraceOptions {
        TraceOptions { stages: stages.into(), ..self }
    }

    /// Writes operators with no types, as printed in 1962.
    pub fn plain(mut self) -> TraceOptions {
        self.view.plain = true;
        self
    }

    /// Keeps every type on the type stack, as in Naur's first method, and none on the operators.
    pub fn type_stack(mut self) -> TraceOptions {
        self.view.mirrored_types = true;
        self
    }

    /// Shows at most `members` entries at the top of each stack, and at most that many frames.
    pub fn depth(mut self, members: usize) -> TraceOptions {
        self.view.depth = members;
        self
    }

    /// Gives each step of a run the frames of the calls under way.
    pub fn frames(mut self) -> TraceOptions {
        self.view.frames = true;
        self
    }

    /// Gives each step of pass 6 a row for each operator that it unstacks, and each step of pass 7 one for
    /// each order.
    pub fn rows(mut self) -> TraceOptions {
        self.view.rows = true;
        self
    }

    /// Skips the first `steps` steps of both runs, so that a long run can be fetched in pieces.
    pub fn skip(self, steps: u64) -> TraceOptions {
        TraceOptions { skip: steps, ..self }
    }

    /// Sets the limits of both runs. The engine in `run` is ignored, since each stage has its own.
    /// If `run` has no limit on steps, the present limit stays.
    pub fn run(self, mut run: RunOptions) -> TraceOptions {
        let has_own_limit = self.has_own_limit || run.limits.steps.is_some();
        run.limits.steps = run.limits.steps.or(self.run.limits.steps);
        TraceOptions { run, has_own_limit, ..self }
    }

    /// Chooses how hints word their advice about options, as [`Diagnostic::reworded`] does.
    pub fn wording(self, wording: Wording) -> TraceOptions {
        TraceOptions { wording, ..self }
    }
}

/// Calls `on_step` with each step as it happens, until it returns `Break`. Both runs read the same
/// `input`.
///
/// Returns the diagnostics of the compilation, followed by the error that ended a run, if any. If
/// the source has an error, the steps end at that error. A variable with no value stays unknown in
/// the runs, and a run ends with a warning where that value must decide a jump or a subscript.
///
/// ```
/// use std::ops::ControlFlow;
/// use gier_algol::{Options, Source, Step, TraceOptions, trace};
///
/// let source = Source::new("example", "integer i; real a; i + a");
/// let mut output = Vec::new();
/// trace(&source, &Options::new(), &TraceOptions::new(), &mut std::io::empty(), |step| {
///     let Step::Pass6(step) = step else { return ControlFlow::Break(()) };
///     output.extend(step.output);
///     ControlFlow::Continue(())
/// });
/// assert_eq!(output, ["i", "a", "real+"]);
/// ```
pub fn trace(
    source: &Source,
    options: &Options,
    wanted: &TraceOptions,
    input: &mut dyn BufRead,
    mut on_step: impl FnMut(Step) -> ControlFlow<()>,
) -> Vec<Diagnostic> {
    let mut tracer = Tracer::new(source, options, wanted.clone());
    let mut input = Replay::new(input);
    for stage in tracer.stages() {
        if tracer.trace(stage, &mut input, &mut on_step).is_break() {
            break;
        }
    }
    tracer.diagnostics()
}

/// A compiled source whose stages are gone through again, one at a time, under observation.
pub(crate) struct Tracer<'s> {
    pub compiled: Compilation<'s>,
    /// The error that ended a run, or else the run's warning, such as that it needs a value to go
    /// on.
    pub fault: Option<Diagnostic>,
    options: Options,
    wanted: TraceOptions,
}

impl<'s> Tracer<'s> {
    pub fn new(source: &'s Source, options: &Options, mut wanted: TraceOptions) -> Tracer<'s> {
        let needs_code = wanted.stages != [Stage::Pass6] || wanted.view.changed_frames;
        let compiled =
            Compilation::new(source, options, if needs_code { Keep::Both } else { Keep::Nothing });
        let assumed = compiled.tables.assumed().map(|(id, decl)| (id, decl.ty)).collect();
        if !wanted.into_libraries {
            wanted.part.end = wanted.part.end.min(compiled.whole().libraries_from);
        }
        let options = Options { assumed, libraries: compiled.libraries.clone(), ..options.clone() };
        Tracer { compiled, fault: None, options, wanted }
    }

    /// Returns the chosen stages that can be reached. A Polish string has no pass 6, a listing has
    /// only the machine's stage, and a source with errors has no stage after pass 6.
    pub fn stages(&self) -> Vec<Stage> {
        let is_reached = |stage: &Stage| match stage {
            Stage::Pass6 | Stage::Pass7 | Stage::Eval if self.options.is_listing => false,
            Stage::Pass6 => !self.options.is_polish,
            _ => !self.compiled.has_errors(),
        };
        self.wanted.stages.iter().copied().filter(is_reached).collect()
    }

    /// Traces one stage. Returns what `on_step` returned last.
    pub fn trace(
        &mut self,
        stage: Stage,
        input: &mut Replay,
        on_step: &mut dyn FnMut(Step) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let compiled = &self.compiled;
        let mut flow = ControlFlow::Continue(());
        let take = &mut |step| {
            flow = on_step(step);
            flow
        };
        let watch = Watch { view: self.wanted.view, part: self.wanted.part.clone(), skip: 0, take };
        match stage {
            Stage::Pass6 => {
                Compilation::once(compiled.source, &self.options, Keep::Nothing, watch);
            }
            Stage::Pass7 => pass7::retrace(
                &compiled.polish,
                &compiled.code,
                &compiled.tables,
                !self.options.no_fold,
                watch,
            ),
            Stage::Eval | Stage::Machine => {
                let engine = if stage == Stage::Eval { Engine::Polish } else { Engine::Machine };
                let watch = Watch { skip: self.wanted.skip, ..watch };
                let mut output = io::sink();
                input.rewind();
                let runtime = &mut compiled.runtime(&self.wanted.run, input, &mut output);
                runtime.unknowns.variables =
                    compiled.lacking().into_iter().map(|(_, id)| id).collect();
                if let Err(fault) = compiled.run(runtime, engine, None, watch) {
                    self.fault =
                        Some(if fault.code == Code::NoValue { fault.softened() } else { *fault });
                }
                self.fault = self.fault.take().or(runtime.warning.take());
            }
        }
        flow
    }

    /// Returns the diagnostics of the compilation, followed by the error or the warning of a run.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.compiled
            .diagnostics
            .iter()
            .chain(&self.fault)
            .map(|it| it.reworded(self.wanted.wording))
            .collect()
    }
}
