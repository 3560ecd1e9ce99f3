//! What a source gives now, as a snapshot.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::{Aspect, Aspects, Section, Snapshot};
use crate::cli::wording::as_flags;
use crate::driver::compile::{Compilation, Keep};
use crate::driver::listing;
use crate::driver::options::Options;
use crate::driver::run::{Engine, RunOptions};
use crate::driver::trace::{TraceOptions, trace};
use crate::present::{Appearance, diagnostic};
use crate::source::{Code, Diagnostic, Source};
use crate::step::{Stack, Stage, Step, Unobserved};

/// A trace keeps so many members at the top of each stack, and so many steps.
const TRACE_DEPTH: usize = 24;
const MOST_TRACED: usize = 100_000;

/// A run is stopped after so many steps unless its source asks for more, or at so much output.
pub(crate) const DEFAULT_STEPS: u64 = 50_000_000;
const MOST_OUTPUT: usize = 4 << 20;
/// Of a run that was stopped, so many bytes of output are kept.
const STOPPED_OUTPUT: usize = 1000;

/// The evaluator is much slower than the machine. So it checks only the first steps of a long run: so
/// many, or one in so many of the machine's.
const LEAST_CHECKED: u64 = 1_000_000;
const CHECKED_SHARE: u64 = 100;

pub(crate) struct Record {
    pub snapshot: Snapshot,
    /// Whether the run was stopped at a limit on steps or output.
    pub stopped: bool,
    /// If the engines disagree, what the machine and the evaluator each gave.
    pub disagreement: Option<[String; 2]>,
}

pub(crate) fn record(
    source: &Source,
    options: &Options,
    run: RunOptions,
    kept: &Aspects,
    plain: bool,
    input: &[u8],
) -> Record {
    let mut whole = Snapshot { kept: Aspect::ALL.into(), ..Snapshot::default() };
    let compiled = Compilation::new(source, options, Keep::Both);
    let refusal = compiled.missing_values();
    whole.set(Section::Diagnostics, &rendered(source, compiled.diagnostics.iter().chain(&refusal)));
    if kept.contains(&Aspect::Trace) {
        whole.set(Section::Trace, &steps(source, options, plain));
    }
    if !compiled.has_errors() {
        let polish =
            listing::text(|out| listing::polish(out, &compiled, 0, plain, Appearance::PLAIN));
        whole.set(Section::Polish, &polish);
        whole.set(
            Section::Orders,
            &listing::text(|out| listing::orders(out, &compiled, 0, Appearance::PLAIN)),
        );
    }
    let narrowed = |whole: Snapshot| whole.narrowed(kept).unwrap_or(whole);
    if compiled.has_errors() || refusal.is_some() || !kept.contains(&Aspect::Output) {
        return Record { snapshot: narrowed(whole), stopped: false, disagreement: None };
    }
    let run_on = |engine, run: RunOptions| {
        let mut input = input;
        let mut output = Capped(Vec::new());
        let mut runtime = compiled.runtime(&run, &mut input, &mut output);
        let error = compiled.run(&mut runtime, engine, None, Unobserved).err();
        (runtime.steps, Ran { output: output.0, error })
    };
    let (steps, machine) = run_on(Engine::Machine, run);
    let checked =
        LEAST_CHECKED.max(steps / CHECKED_SHARE).min(run.limits.steps.unwrap_or(u64::MAX));
    let (_, evaluator) = run_on(Engine::Polish, run.max_steps(checked));
    // The engines count steps differently, so a stopped run need only agree as far as it got.
    let agree = match (machine.is_stopped(), evaluator.is_stopped()) {
        (false, false) => machine == evaluator,
        _ => machine.output.iter().zip(&evaluator.output).all(|(a, b)| a == b),
    };
    let [by_machine, by_evaluator] =
        [&machine, &evaluator].map(|ran| ran.added_to(whole.clone(), source));
    Record {
        stopped: machine.is_stopped(),
        disagreement: (!agree).then(|| [by_machine.text(), by_evaluator.text()]),
        snapshot: narrowed(by_machine),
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

#[derive(PartialEq)]
struct Ran {
    output: Vec<u8>,
    error: Option<Box<Diagnostic>>,
}

impl Ran {
    fn is_stopped(&self) -> bool {
        self.error
            .as_ref()
            .is_some_and(|error| matches!(error.code, Code::StepLimit | Code::Output))
    }

    /// The output stands between bars, so that no editor and no git setting can change its blanks
    /// or its line ends. A line with no end has `…` for its second bar.
    fn added_to(&self, mut snapshot: Snapshot, source: &Source) -> Snapshot {
        let kept = if self.is_stopped() {
            STOPPED_OUTPUT.min(self.output.len())
        } else {
            self.output.len()
        };
        let mut body = String::new();
        for line in String::from_utf8_lossy(&self.output[..kept]).split_inclusive('\n') {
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
        snapshot.set(Section::Output, &body);
        snapshot.set(Section::RunError, &rendered(source, self.error.as_deref()));
        snapshot
    }
}

struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_OUTPUT {
            return Err(io::Error::other("a snapshot holds at most 4 MiB of it"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
