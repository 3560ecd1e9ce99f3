//! Compiles and runs a source, and records the results as a snapshot.

use std::io;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Aspect, Aspects, Section, Snapshot};
use crate::cli::args::RunLimits;
use crate::cli::captured::{self, DEFAULT_STEPS, Ran, Thread};
use crate::cli::diff::Origins;
use crate::cli::wording::as_flags;
use crate::driver::compile::{Compilation, Keep};
use crate::driver::listing::OrderLines;
use crate::driver::options::Options;
use crate::driver::run::Engine;
use crate::driver::trace::{TraceOptions, trace};
use crate::present::{Appearance, diagnostic};
use crate::source::{Code, Diagnostic, Pos, Source};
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
    /// Whether the source was run. If not, its input played no part.
    pub has_run: bool,
    pub time: Duration,
    /// The source with its library files, if it uses any. The origins are places in this text.
    pub with_files: Option<Arc<Source>>,
    origins: SectionOrigins,
}

/// The origins of each section's lines. The runs of a source share most of them.
type SectionOrigins = [Arc<Origins>; Section::ALL.len()];

impl Record {
    pub(super) fn origins(&self, section: Section) -> &Origins {
        &self.origins[section as usize]
    }
}

/// A snapshot that is being made, with the origins of its lines.
#[derive(Clone)]
struct Draft {
    snapshot: Snapshot,
    origins: SectionOrigins,
}

impl Draft {
    /// Fills a section with pieces of text, each of which comes with the source place that made it.
    fn fill(&mut self, section: Section, pieces: impl IntoIterator<Item = (String, Option<Pos>)>) {
        let mut body = String::new();
        let mut origins = Origins::default();
        let mut lines = 0;
        for (text, place) in pieces {
            for line in text.lines() {
                body.extend([line, "\n"]);
                if let Some(at) = place.filter(|_| !line.is_empty()) {
                    origins.mark(lines, 0, at);
                }
                lines += 1;
            }
        }
        self.set(section, &body, origins);
    }

    fn set(&mut self, section: Section, body: &str, origins: Origins) {
        self.snapshot.set(section, body);
        self.origins[section as usize] = Arc::new(origins);
    }
}

/// A compiled source, which can be run on each input to make a [`Record`].
pub(crate) struct Recorder<'s> {
    compiled: Compilation<'s>,
    /// The first error that keeps the source from running.
    refusal: Option<Diagnostic>,
    /// The sections that do not depend on a run.
    whole: Draft,
    kept: Aspects,
}

impl<'s> Recorder<'s> {
    pub fn new(source: &'s Source, options: &Options, kept: Aspects, plain: bool) -> Recorder<'s> {
        let snapshot = Snapshot { kept: Aspect::ALL.into(), ..Snapshot::default() };
        let mut whole = Draft { snapshot, origins: Default::default() };
        let compiled = Compilation::new(source, options, Keep::Both);
        let found: Vec<_> =
            compiled.diagnostics.iter().cloned().chain(compiled.missing_values()).collect();
        whole.fill(Section::Diagnostics, found.iter().map(|it| rendered(source, it)));
        if kept.contains(&Aspect::Trace) {
            whole.fill(Section::Trace, steps(source, options, plain));
        }
        if !compiled.has_errors() {
            let polish = compiled.polish.items.iter().map(|item| {
                let line = compiled.polish.line(item, &compiled.tables, plain);
                (format!("{}\n", Appearance::PLAIN.spell(&line)), Some(item.first))
            });
            whole.fill(Section::Polish, polish);
            let lines = OrderLines::new(&compiled, Appearance::PLAIN);
            let orders = compiled.code.orders.iter().enumerate();
            whole.fill(Section::Orders, orders.map(|(index, it)| (lines.line(index), Some(it.at))));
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
        let start = Instant::now();
        if self.refusal.is_some() || !self.kept.contains(&Aspect::Output) {
            return Some(self.finished(self.whole.clone(), self.refusal.clone()));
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
                .then(|| [&machine, &evaluator].map(|ran| self.with_run(ran).snapshot.text())),
            has_run: true,
            time: start.elapsed(),
            ..self.finished(self.with_run(&machine), machine.error.map(|error| *error))
        })
    }

    /// Makes a record of the aspects that are kept. The caller adds what it knows of a run.
    fn finished(&self, draft: Draft, error: Option<Diagnostic>) -> Record {
        let Draft { snapshot, mut origins } = draft;
        let mut failure = Origins::default();
        if let Some(at) = error.as_ref().and_then(place) {
            failure.mark(0, 0, at);
        }
        origins[Section::Failure as usize] = Arc::new(failure);
        Record {
            snapshot: snapshot.narrowed(&self.kept).unwrap_or(snapshot),
            stopped: false,
            error,
            disagreement: None,
            has_run: false,
            time: Duration::ZERO,
            with_files: self.compiled.with_files.clone(),
            origins,
        }
    }

    /// Returns the snapshot with the output and the error of a run added. Each line of output
    /// stands between bars, so that no editor and no git setting can change its blanks or its line
    /// end. A line with no newline ends in `…` instead of the second bar.
    fn with_run(&self, ran: &Ran) -> Draft {
        let output = ran.shown();
        let mut body = String::new();
        for line in output.split_inclusive('\n') {
            body.push('|');
            for c in line.chars() {
                match c {
                    '\n' => body.push('|'),
                    _ if is_escaped(c) => body.extend(c.escape_default()),
                    _ => body.push(c),
                }
            }
            body += if line.ends_with('\n') { "\n" } else { "…\n" };
        }
        let width = |c: char| if is_escaped(c) { c.escape_default().len() } else { c.len_utf8() };
        let origins = Origins::of_output(&output, &ran.writes, "|".len(), width);
        let error = ran.error.as_deref().map(|error| rendered(self.compiled.source, error));
        let mut draft = self.whole.clone();
        draft.set(Section::Output, &body, origins);
        draft.fill(Section::RunError, error);
        draft
    }
}

fn is_escaped(c: char) -> bool {
    c == '\\' || crate::present::is_control(c)
}

/// The steps of pass 6 without their reasons: `input │ operator stack │ types │ output`.
fn steps(source: &Source, options: &Options, plain: bool) -> Vec<(String, Option<Pos>)> {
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
        let at = step.at() as Pos;
        if let Step::Pass6(step) = step {
            let operators = spaced(&step.operators);
            let types = spaced(&step.types);
            let output = step.output.join(" ");
            let line = format!("{:8} │ {operators:32} │ {types:16} │ {output}\n", step.symbol);
            lines.push((Appearance::PLAIN.spell(&line).into(), Some(at)));
        }
        if lines.len() < MOST_TRACED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    lines
}

/// Returns a diagnostic as text, and its place in the source.
fn rendered(source: &Source, found: &Diagnostic) -> (String, Option<Pos>) {
    (diagnostic::render(&found.reworded(as_flags), source, Appearance::PLAIN), place(found))
}

/// Returns the place of a diagnostic. An error in `--set` has no place in the source.
fn place(found: &Diagnostic) -> Option<Pos> {
    (found.code != Code::BadSetting).then(|| found.span().start)
}
