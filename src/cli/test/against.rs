//! `gier test --against`: compares a source's output with a solution's.

use std::path::Path;
use std::time::Instant;

use super::flags::{Command, Flags};
use super::gather::Input;
use super::outcome::{Outcome, Tested, Verdict};
use super::tolerance;
use crate::Engine;
use crate::cli::captured::Thread;
use crate::cli::diff::Length;
use crate::cli::diff::Origins;
use crate::cli::wording::{as_flags, error_summary};
use crate::cli::{Failure, Terminal, captured, diff, files};
use crate::driver::compile::{Compilation, Keep};
use crate::present::{Appearance, diagnostic};
use crate::source::{Diagnostic, Pos};

pub(super) struct Solution {
    name: String,
    flags: Flags,
    runs: Vec<Expected>,
    tolerance: Option<f64>,
    length: Length,
}

struct Expected {
    case: Option<String>,
    input: Vec<u8>,
    output: String,
}

/// Returns the output without the blanks at the ends of its lines and without the empty lines at
/// its end, which are not compared.
fn trimmed(output: &str) -> String {
    output.trim_end().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// What a source has given on one input.
#[derive(Default)]
struct Answer {
    output: String,
    /// The offset in the output and the source place of each piece that was printed.
    writes: Vec<(u32, Pos)>,
    error: Option<Diagnostic>,
}

/// Returns the first error that keeps a source from running.
fn refusal(compiled: &Compilation) -> Option<Diagnostic> {
    compiled.diagnostics.iter().find(|it| it.is_error()).cloned().or(compiled.missing_values())
}

/// Returns a function that runs a source on an input. That function returns `None` if the run needs
/// more memory than a worker thread may take.
fn runner<'a>(
    compiled: &'a Compilation,
    flags: &'a Flags,
    thread: Thread,
) -> impl Fn(&[u8]) -> Option<Answer> + 'a {
    let refusal = refusal(compiled);
    move |input| {
        if refusal.is_some() {
            return Some(Answer { error: refusal.clone(), ..Answer::default() });
        }
        let ran = captured::run(compiled, Engine::Machine, flags.limits, input, thread)?;
        Some(Answer { output: ran.shown(), writes: ran.writes, error: ran.error.map(|it| *it) })
    }
}

impl Solution {
    pub fn run(
        path: &Path,
        inputs: &[Input],
        command: &Command,
        terminal: Terminal,
    ) -> Result<Solution, Failure> {
        let source = files::read_source(path)?;
        let flags = command.flags(&source, path)?;
        let compiled = Compilation::new(&source, &flags.options, Keep::Orders);
        let run = runner(&compiled, &flags, Thread::Main);
        let expected = |input: &Input| {
            let bytes = input.read()?;
            let Answer { output, error, .. } =
                run(&bytes).expect("the main thread may take any store");
            let output = trimmed(&output);
            if terminal.report(&source, &error) != crate::cli::Exit::Done {
                let has_run = refusal(&compiled).is_none();
                let notes = if has_run { input.notes(path) } else { String::new() };
                return Err(Failure::Usage(format!(
                    "the solution `{}` fails, so nothing is compared with it{notes}",
                    source.name()
                )));
            }
            if output.is_empty() {
                terminal.warn(&format!(
                    "the solution `{}` prints nothing{}",
                    source.name(),
                    input.notes(path)
                ));
            }
            Ok(Expected { case: input.case.clone(), input: bytes, output })
        };
        let runs = inputs.iter().map(expected).collect::<Result<_, _>>()?;
        drop(run);
        Ok(Solution {
            name: source.name().into(),
            flags,
            runs,
            tolerance: command.args.tolerance,
            length: command.args.format.length(),
        })
    }

    pub fn number_of_runs(&self) -> usize {
        self.runs.len()
    }

    /// Returns the remark on an output that is not as expected, or `None` if the output is right.
    fn fault(&self, expected: &str, output: &str) -> Option<String> {
        let remark = "its output differs from the solution's";
        match self.tolerance {
            None => (output != expected).then(|| remark.into()),
            Some(most) => {
                tolerance::mismatch(expected, output, most).map(|word| format!("{remark}: {word}"))
            }
        }
    }

    /// Compares a source with the solution on each input. Returns `None` if a run needs more memory
    /// than a worker thread may take.
    pub fn test(
        &self,
        path: &Path,
        appearance: Appearance,
        thread: Thread,
    ) -> Result<Option<Tested>, Failure> {
        let source = files::read_source(path)?;
        let compiled = Compilation::new(&source, &self.flags.options, Keep::Orders);
        let run = runner(&compiled, &self.flags, thread);
        let outcome = |expected: &Expected| {
            let start = Instant::now();
            let Answer { output: printed, writes, error } = run(&expected.input)?;
            let case = expected.case.clone();
            let mut outcome = Outcome { case, time: start.elapsed(), ..Outcome::default() };
            let output = trimmed(&printed);
            if let Some(remark) = self.fault(&expected.output, &output)
                && !(error.is_some() && output.is_empty())
            {
                let origins = Origins::of_output(printed.trim_end(), &writes, 0, char::len_utf8);
                outcome.verdict = Verdict::Failed;
                outcome.remark = remark;
                outcome.difference = diff::unified(
                    (&self.name, &expected.output),
                    (source.name(), &output),
                    Some((&origins, compiled.whole())),
                    self.length,
                );
            }
            if let Some(error) = error {
                outcome.verdict = Verdict::Failed;
                outcome.remark = format!(
                    "error[{}] in {}",
                    error.code(),
                    error.text_or(&source).line_name(error.span().start)
                );
                outcome.error = Some(error_summary(&error, &source));
                outcome.excerpt =
                    diagnostic::render(&error.reworded(as_flags), &source, appearance);
            }
            Some(outcome)
        };
        let outcomes: Option<_> = self.runs.iter().map(outcome).collect();
        Ok(outcomes.map(|outcomes| Tested::new(path, outcomes)))
    }
}
