//! Compiles and runs a source, and records the results as a snapshot.

use std::io;
use std::ops::ControlFlow;

use super::{Aspect, Aspects, Section, Snapshot};
use crate::cli::args::RunLimits;
use crate::cli::captured::{self, DEFAULT_STEPS, Ran, Thread};
use crate::cli::wording::as_flags;
use crate::driver::compile::{Compilation, Keep};
use crate::driver::listing;
use crate::driver::options::Options;
use crate::driver::run::Engine;
use crate::driver::trace::{TraceOptions, trace};
use crate::present::{Appearance, diagnostic};
use crate::source::{Diagnostic, Source};
use crate::step::{Stack, Stage, Step};

/// How many entries at the top of each stack a snapshot's trace shows.
const TRACE_DEPTH: usize = 24;
/// A snapshot's trace is cut after this many steps.
const MOST_TRACED: usize = 100_000;

/// The evaluator is much slower than the machine, so it checks only the beginning of a long run. It
/// takes `LEAST_CHECKED` steps, or the machine's steps divided by `CHECKED_SHARE` if that is more.
const LEAST_CHECKED: u64 = 1_000_000;
const CHECKED_SHARE: u64 = 100;

pub(crate) struct Record {
    pub snapshot: Snapshot,
    /// Whether the run was stopped at a limit on steps or output.
    pub stopped: bool,
    /// The first error, of the source or of the run.
    pub error: Option<Diagnostic>,
    /// If the engines disagree, what the machine and the evaluator each gave.
    pub disagreement: Option<[String; 2]>,
}

/// A compiled source, which can be run on each input to make a [`Record`].
pub(crate) struct Recorder<'s> {
    compiled: Compilation<'s>,
    /// The first error that keeps the source from running.
    refusal: Option<Diagnostic>,
    /// The sections that do not depend on a run.
    whole: Snapshot,
    kept: Aspects,
}

impl<'s> Recorder<'s> {
    pub fn new(source: &'s Source, options: &Options, kept: Aspects, plain: bool) -> Recorder<'s> {
        let mut whole = Snapshot { kept: Aspect::ALL.into(), ..Snapshot::default() };
        let compiled = Compilation::new(source, options, Keep::Both);
        let found: Vec<_> =
            compiled.diagnostics.iter().cloned().chain(compiled.missing_values()).collect();
        whole.set(Section::Diagnostics, &rendered(source, &found));
        if kept.contains(&Aspect::Trace) {
            whole.set(Section::Trace, &steps(source, options, plain));
        }
        if !compiled.has_errors() {
            let polish =
                listing::text(|out| listing::polish(out, &compiled, 0, plain, Appearance::PLAIN));
            let orders = listing::text(|out| listing::orders(out, &compiled, 0, Appearance::PLAIN));
            whole.set(Section::Polish, &polish);
            whole.set(Section::Orders, &orders);
        }
        Recorder { compiled, refusal: found.into_iter().find(Diagnostic::is_error), whole, kept }
    }

    /// Runs the source on both engines, if its output is kept. Returns `None` if a run needs more
    /// memory than a worker thread may take.
    pub(in crate::cli) fn record(
        &self,
        limits: RunLimits,
        input: &[u8],
        thread: Thread,
    ) -> Option<Record> {
        let narrowed = |whole: Snapshot| whole.narrowed(&self.kept).unwrap_or(whole);
        if self.refusal.is_some() || !self.kept.contains(&Aspect::Output) {
            let (snapshot, error) = (narrowed(self.whole.clone()), self.refusal.clone());
            return Some(Record { snapshot, stopped: false, error, disagreement: None });
        }
        let machine = captured::run(&self.compiled, Engine::Machine, limits, input, thread)?;
        let checked = LEAST_CHECKED
            .max(machine.steps / CHECKED_SHARE)
            .min(limits.max_steps.unwrap_or(DEFAULT_STEPS));
        let limits = RunLimits { max_steps: Some(checked), ..limits };
        let evaluator = captured::run(&self.compiled, Engine::Polish, limits, input, thread)?;
        // The engines count steps differently, so a stopped run need only agree as far as it got.
        let agree = match machine.is_stopped() || evaluator.is_stopped() {
            false => machine.output == evaluator.output && machine.error == evaluator.error,
            true => machine.output.iter().zip(&evaluator.output).all(|(a, b)| a == b),
        };
        Some(Record {
            stopped: machine.is_stopped(),
            disagreement: (!agree)
                .then(|| [&machine, &evaluator].map(|ran| self.with_run(ran).text())),
            snapshot: narrowed(self.with_run(&machine)),
            error: machine.error.map(|error| *error),
        })
    }

    /// Returns the snapshot with the output and the error of a run added. Each line of output
    /// stands between bars, so that no editor and no git setting can change its blanks or its line
    /// end. A line with no newline ends in `…` instead of the second bar.
    fn with_run(&self, ran: &Ran) -> Snapshot {
        let mut body = String::new();
        for line in ran.shown().split_inclusive('\n') {
            body.push('|');
            for c in line.chars() {
                match c {
                    '\n' => body.push('|'),
                    _ if c == '\\' || crate::present::is_control(c) => {
                        body.extend(c.escape_default())
                    }
                    _ => body.push(c),
                }
            }
            body += if line.ends_with('\n') { "\n" } else { "…\n" };
        }
        let mut snapshot = self.whole.clone();
        snapshot.set(Section::Output, &body);
        snapshot.set(Section::RunError, &rendered(self.compiled.source, ran.error.as_deref()));
        snapshot
    }
}

/// The steps of pass 6 without their reasons: `input │ operator stack │ types │ output`.
fn steps(source: &Source, options: &Options, plain: bool) -> String {
    fn spaced(stack: &Stack<impl ToString>) -> String {
        let dots = (stack.omitted > 0).then(|| "…".into());
        dots.into_iter()
            .chain(stack.members.iter().map(ToString::to_string))
            .collect::<Vec<_>>()
            .join(" ")
    }
    let mut wanted = TraceOptions::new().stages(&[Stage::Pass6]).depth(TRACE_DEPTH);
    wanted.view.plain = plain;
    let mut lines = Vec::new();
    trace(source, options, &wanted, &mut io::empty(), |step| {
        if let Step::Pass6(step) = step {
            let operators = spaced(&step.operators);
            let types = spaced(&step.types);
            let output = step.output.join(" ");
            lines.push(format!("{:8} │ {operators:32} │ {types:16} │ {output}\n", step.symbol));
        }
        if lines.len() < MOST_TRACED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    Appearance::PLAIN.spell(&lines.concat()).into()
}

fn rendered<'d>(source: &Source, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> String {
    diagnostics
        .into_iter()
        .map(|found| diagnostic::render(&found.reworded(as_flags), source, Appearance::PLAIN))
        .collect()
}
