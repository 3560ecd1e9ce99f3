//! The results of `gier test`, as text and as JSON.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use serde::Serialize;

use super::orphans::Orphan;
use super::outcome::{Tested, Verdict};
use crate::cli::files;
use crate::cli::output::Output;
use crate::present::STRONG;
use crate::present::diagnostic::Summary;
use crate::source::count;

/// Writes the results of one source. The reason for a refusal goes to standard error, so it is
/// repeated here only if the report goes to a file, which is read on its own.
pub(super) fn text(out: &mut Output, tested: &Tested, is_to_file: bool) -> io::Result<()> {
    let mut shown = ("", "");
    for outcome in &tested.outcomes {
        let (word, color) = match outcome.verdict {
            Verdict::Passed => ("ok     ", AnsiColor::Green),
            Verdict::Blessed => ("blessed", AnsiColor::Cyan),
            Verdict::Failed | Verdict::New => ("FAILED ", AnsiColor::Red),
        };
        let mut line = files::name(&tested.path);
        line.extend(outcome.case.as_ref().map(|case| format!(" on {case}")));
        line += if outcome.is_stopped { " (stopped at a limit)" } else { "" };
        if !outcome.remark.is_empty() && (tested.refusal.is_none() || is_to_file) {
            line.extend([": ", &outcome.remark]);
        }
        status(out, word, color, &line)?;
        // An error in the source itself is the same on every input, so repeated details are shown
        // once.
        let details = (&*outcome.excerpt, &*outcome.difference);
        if std::mem::replace(&mut shown, details) != details {
            out.write_all(outcome.excerpt.as_bytes())?;
            difference(out, &outcome.difference)?;
        }
    }
    Ok(())
}

fn status(out: &mut Output, word: &str, color: AnsiColor, line: &str) -> io::Result<()> {
    let appearance = out.appearance;
    writeln!(out, "{} {}", appearance.paint(color.on_default(), word), appearance.spell(line))
}

fn difference(out: &mut Output, difference: &str) -> io::Result<()> {
    let appearance = out.appearance;
    difference.lines().try_for_each(|line| {
        let style = match line.as_bytes().first() {
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'@') => STRONG,
            _ => Style::new(),
        };
        writeln!(out, "{}", appearance.paint(style, &appearance.spell(line)))
    })
}

/// How many of its runs a submission has passed.
pub(super) struct Total {
    name: String,
    passed: usize,
}

impl Total {
    pub fn of(tested: &Tested) -> Total {
        let passed = tested.outcomes.iter().filter(|it| it.verdict == Verdict::Passed).count();
        Total { name: files::name(&tested.path), passed }
    }
}

/// Writes a line for each submission. `runs` is the number of the solution's inputs.
pub(super) fn totals(out: &mut Output, totals: &[Total], runs: usize) -> io::Result<()> {
    let width = runs.to_string().len();
    writeln!(out)?;
    totals.iter().try_for_each(|Total { name, passed }| {
        let color = if *passed == runs { AnsiColor::Green } else { AnsiColor::Red };
        status(out, &format!("{passed:width$} of {runs} "), color, name)
    })
}

pub(super) fn summary(
    out: &mut Output,
    verdicts: &[Verdict],
    orphans: &[Orphan],
    is_blessing: bool,
) -> io::Result<()> {
    for orphan in orphans {
        let line = format!("{}: its source {}", files::name(&orphan.path), orphan.fate());
        let word = if orphan.is_pruned { "pruned " } else { "orphan " };
        status(out, word, AnsiColor::Yellow, &line)?;
    }
    let number = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let failed = number(Verdict::Failed) + number(Verdict::New);
    write!(out, "\n{} passed, {failed} failed", number(Verdict::Passed))?;
    if is_blessing {
        write!(out, ", {} blessed", number(Verdict::Blessed))?;
    }
    let pruned = orphans.iter().filter(|orphan| orphan.is_pruned).count();
    if pruned > 0 {
        write!(out, ", {pruned} pruned")?;
    }
    if orphans.len() > pruned {
        write!(out, ", {}", count(orphans.len() - pruned, "orphaned snapshot"))?;
    }
    writeln!(out)
}

/// The result of one source on one input, as a line of JSON.
#[derive(Serialize)]
struct OutcomeJson<'a> {
    file: String,
    /// The `CASE` of `NAME.CASE.in`, or `null` for `NAME.in`.
    input: Option<&'a str>,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a Summary>,
    #[serde(skip_serializing_if = "str::is_empty")]
    difference: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    remark: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    blessed: bool,
}

pub(super) fn json(out: &mut Output, tested: &Tested) -> io::Result<()> {
    for outcome in &tested.outcomes {
        out.write_json(&OutcomeJson {
            file: files::name(&tested.path),
            input: outcome.case.as_deref(),
            verdict: match outcome.verdict {
                Verdict::Passed => "passed",
                Verdict::Failed => "failed",
                Verdict::New | Verdict::Blessed => "new",
            },
            error: outcome.error.as_ref(),
            difference: &outcome.difference,
            remark: &outcome.remark,
            blessed: outcome.verdict == Verdict::Blessed,
        })?;
    }
    Ok(())
}
