//! The results of `gier test`, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::outcome::{Outcome, Tested, Verdict};
use crate::cli::output::Output;
use crate::present::STRONG;
use crate::present::json::Object;
use crate::source::count;

pub(super) fn text(out: &mut Output, tested: &Tested) -> io::Result<()> {
    let mut shown = ("", "");
    for outcome in &tested.outcomes {
        let (word, color) = match outcome.verdict {
            Verdict::Passed => ("ok     ", AnsiColor::Green),
            Verdict::Blessed => ("blessed", AnsiColor::Cyan),
            Verdict::Failed | Verdict::New => ("FAILED ", AnsiColor::Red),
        };
        let mut line = tested.path.display().to_string();
        line.extend(outcome.case.as_ref().map(|case| format!(" on {case}")));
        line += if outcome.is_stopped { " (stopped at a limit)" } else { "" };
        if !outcome.remark.is_empty() && tested.refusal.is_none() {
            line.extend([": ", &outcome.remark]);
        }
        status(out, word, color, &line)?;
        // What is wrong with the source itself is the same on every input.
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

pub(super) fn summary(
    out: &mut Output,
    verdicts: &[Verdict],
    orphans: &[&Path],
    is_blessing: bool,
) -> io::Result<()> {
    for path in orphans {
        status(
            out,
            "orphan ",
            AnsiColor::Yellow,
            &format!("{}: its source is gone", path.display()),
        )?;
    }
    let number = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    write!(
        out,
        "\n{} passed, {} failed",
        number(Verdict::Passed),
        number(Verdict::Failed) + number(Verdict::New)
    )?;
    if is_blessing {
        write!(out, ", {} blessed", number(Verdict::Blessed))?;
    }
    if !orphans.is_empty() {
        write!(out, ", {}", count(orphans.len(), "orphaned snapshot"))?;
    }
    writeln!(out)
}

pub(super) fn json(out: &mut Output, tested: &Tested) -> io::Result<()> {
    tested.outcomes.iter().try_for_each(|outcome| out.write_json(&object(&tested.path, outcome)))
}

fn object(path: &Path, outcome: &Outcome) -> Object {
    let verdict = match outcome.verdict {
        Verdict::Passed => "passed",
        Verdict::Failed => "failed",
        Verdict::New | Verdict::Blessed => "new",
    };
    let mut object = Object::default()
        .with("file", path.to_string_lossy())
        .with("input", outcome.case.clone())
        .with("verdict", verdict)
        .with_object("error", outcome.error.as_ref());
    for (name, text) in [("difference", &outcome.difference), ("remark", &outcome.remark)] {
        if !text.is_empty() {
            object = object.with(name, &**text);
        }
    }
    if outcome.verdict == Verdict::Blessed { object.with("blessed", true) } else { object }
}
