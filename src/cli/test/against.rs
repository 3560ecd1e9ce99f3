//! `gier test --against`: compares a source's output with a solution's.

use std::path::Path;

use super::flags::{Command, Flags};
use super::gather::Input;
use super::outcome::{Outcome, Tested, Verdict};
use crate::Engine;
use crate::cli::captured::Thread;
use crate::cli::wording::{as_flags, error_summary};
use crate::cli::{Failure, Terminal, captured, diff, files};
use crate::driver::compile::{Compilation, Keep};
use crate::present::{Appearance, diagnostic};
use crate::source::{Diagnostic, Source};

pub(super) struct Solution {
    name: String,
    flags: Flags,
    runs: Vec<Expected>,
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

/// Compiles a source, and returns a function that runs it on an input. That function returns the
/// output and any error, or `None` if the run needs more memory than a worker thread may take.
fn runner<'a>(
    source: &'a Source,
    flags: &'a Flags,
    thread: Thread,
) -> impl Fn(&[u8]) -> Option<(String, Option<Diagnostic>)> + 'a {
    let compiled = Compilation::new(source, &flags.options, Keep::Orders);
    let refusal =
        compiled.diagnostics.iter().find(|it| it.is_error()).cloned().or(compiled.missing_values());
    move |input| {
        if refusal.is_some() {
            return Some((String::new(), refusal.clone()));
        }
        let ran = captured::run(&compiled, Engine::Machine, flags.limits, input, thread)?;
        Some((trimmed(&ran.shown()), ran.error.map(|error| *error)))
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
        let run = runner(&source, &flags, Thread::Main);
        let expected = |input: &Input| {
            let bytes = input.read()?;
            let (output, error) = run(&bytes).expect("the main thread may take any store");
            if terminal.report(&source, &error) != crate::cli::Exit::Done {
                return Err(Failure::Usage(format!(
                    "the solution `{}` fails, so nothing is compared with it{}",
                    source.name(),
                    input.notes(path)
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
        Ok(Solution { name: source.name().into(), flags, runs })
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
        let run = runner(&source, &self.flags, thread);
        let outcome = |expected: &Expected| {
            let (output, error) = run(&expected.input)?;
            let mut outcome = Outcome { case: expected.case.clone(), ..Outcome::default() };
            if output != expected.output && !(error.is_some() && output.is_empty()) {
                outcome.verdict = Verdict::Failed;
                outcome.remark = "its output differs from the solution's".into();
                outcome.difference =
                    diff::unified((&self.name, &expected.output), (source.name(), &output));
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
