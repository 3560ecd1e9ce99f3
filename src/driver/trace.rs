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

/// A trace of a run stops after so many steps, unless it is told otherwise.
pub(crate) const DEFAULT_STEPS: u64 = 100_000;

/// Which steps are wanted, and how much each shows.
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
    /// All four stages with whole stacks. A run ends with an error after 100,000 steps.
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

    /// Shows only so many members at the top of each stack, and so many frames.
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

    /// Passes over the first steps of both runs, so that a long one can be fetched in pieces.
    pub fn skip(self, steps: u64) -> TraceOptions {
        TraceOptions { skip: steps, ..self }
    }

    /// Sets the limits of both runs. The engine is that of the stage. If `run` has no limit on steps, the
    /// present one stays.
    pub fn run(self, mut run: RunOptions) -> TraceOptions {
        let has_own_limit = self.has_own_limit || run.limits.steps.is_some();
        run.limits.steps = run.limits.steps.or(self.run.limits.steps);
        TraceOptions { run, has_own_limit, ..self }
    }

    /// Gives the words for the options that hints advise, as [`Diagnostic::reworded`] does.
    pub fn wording(self, wording: Wording) -> TraceOptions {
        TraceOptions { wording, ..self }
    }
}

/// Gives `on_step` each step as it happens, until it says to break off. Both runs read `input`.
///
/// The result is the diagnostics of the compilation, and then the error that ended a run. After an
/// error in the source, the steps end at that error. A variable with no value stays unknown in
/// the runs, which end with a warning where it must decide a jump or a subscript.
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
    /// The error that ended a run, or the warning that it needs a value to go on.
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

    /// Those of the wanted stages that can be reached.
    pub fn stages(&self) -> Vec<Stage> {
        let is_reached = |stage: &Stage| match stage {
            Stage::Pass6 => !self.options.is_polish,
            _ => !self.compiled.has_errors(),
        };
        self.wanted.stages.iter().copied().filter(is_reached).collect()
    }

    /// Goes through a stage. The result is what `on_step` said last.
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

    /// Those of the compilation, and then what ended a run.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.compiled
            .diagnostics
            .iter()
            .chain(&self.fault)
            .map(|it| it.reworded(self.wanted.wording))
            .collect()
    }
}
