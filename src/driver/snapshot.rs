//! The record that `gier test` keeps of a source: diagnostics, Polish string, orders and output.

use std::io::{self, Write};

use crate::driver::compile::{Compilation, Keep, Options};
use crate::driver::listing;
use crate::driver::run::{Engine, RunOptions};
use crate::present::{Appearance, diagnostic};
use crate::source::{Code, Diagnostic, Source};
use crate::step::Unobserved;

/// A snapshot begins with these words and its format's version.
pub(crate) const HEADER: &str = "gier snapshot, format ";
pub(crate) const VERSION: u32 = 1;

/// A run is stopped after so many steps unless its source asks for more, or at so much output.
pub(crate) const DEFAULT_STEPS: u64 = 50_000_000;
const MOST_OUTPUT: usize = 4 << 20;
/// Of a run that was stopped, so many bytes of output are kept.
const STOPPED_OUTPUT: usize = 1000;

pub(crate) struct Record {
    pub text: String,
    /// Whether the run was stopped at a limit on steps or output.
    pub stopped: bool,
    /// If the engines disagree, what the machine and the evaluator each gave.
    pub disagreement: Option<[String; 2]>,
}

/// The version of a snapshot's format, if the text is a snapshot.
pub(crate) fn version(text: &str) -> Option<u32> {
    text.lines().next()?.strip_prefix(HEADER)?.trim().parse().ok()
}

pub(crate) fn record(
    source: &Source,
    options: &Options,
    run: RunOptions,
    plain: bool,
    input: &[u8],
) -> Record {
    let compiled = Compilation::new(source, options, Keep::Both);
    let refusal = compiled.missing_values();
    let mut text = format!("{HEADER}{VERSION}\n");
    section(
        &mut text,
        "diagnostics",
        &rendered(source, compiled.diagnostics.iter().chain(&refusal)),
    );
    if !compiled.has_errors() {
        section(
            &mut text,
            "Polish string",
            &listing::text(|out| listing::polish(out, &compiled, 0, plain, Appearance::PLAIN)),
        );
        section(
            &mut text,
            "orders",
            &listing::text(|out| listing::orders(out, &compiled, 0, Appearance::PLAIN)),
        );
    }
    if compiled.has_errors() || refusal.is_some() {
        return Record { text, stopped: false, disagreement: None };
    }
    let [machine, evaluator] = [Engine::Machine, Engine::Polish].map(|engine| {
        let (mut input, mut output) = (input, Capped(Vec::new()));
        let error = compiled
            .run(&mut compiled.runtime(&run, &mut input, &mut output), engine, None, Unobserved)
            .err();
        Ran { output: output.0, error }
    });
    // The engines count steps differently, so a stopped run need only agree as far as it got.
    let agree = match (machine.is_stopped(), evaluator.is_stopped()) {
        (false, false) => machine == evaluator,
        _ => machine.output.iter().zip(&evaluator.output).all(|(a, b)| a == b),
    };
    text += &machine.text(source);
    Record {
        text,
        stopped: machine.is_stopped(),
        disagreement: (!agree).then(|| [machine.text(source), evaluator.text(source)]),
    }
}

fn section(text: &mut String, title: &str, body: &str) {
    if !body.is_empty() {
        *text += &format!("\n== {title} ==\n");
        text.extend(body.trim_end().lines().flat_map(|line| [line.trim_end(), "\n"]));
    }
}

fn rendered<'d>(source: &Source, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> String {
    diagnostics
        .into_iter()
        .map(|found| diagnostic::render(found, source, Appearance::PLAIN))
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
    fn text(&self, source: &Source) -> String {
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
        let mut text = String::new();
        section(&mut text, "output", &body);
        section(&mut text, "run-time error", &rendered(source, self.error.as_deref()));
        text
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
