//! `gier test`: compares each source with the snapshot beside it.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use anstyle::AnsiColor;
use clap::Parser;

use super::args::{SourceFlags, TestArgs};
use super::output::Output;
use super::snapshot::{self, Aspect, Aspects, Record, Snapshot};
use super::{CommandResult, Exit, Failure, Terminal, files};
use crate::RunOptions;
use crate::present::{Appearance, STRONG};
use crate::source::{Source, count};

const ENDING: &str = "snap";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Passed,
    Blessed,
    Failed,
}

pub(super) fn test(args: &TestArgs, terminal: Terminal) -> CommandResult {
    let (sources, orphans) = gather(&args.paths)?;
    let beside = |path: &PathBuf| {
        [path.clone(), path.with_added_extension(ENDING), path.with_extension("in")]
    };
    let inputs: Vec<_> = sources.iter().flat_map(beside).chain(orphans.iter().cloned()).collect();
    let mut out = args.to.open(terminal, &inputs)?;
    out.outlives_reader = true;
    let mut verdicts = Vec::new();
    let mut exit = Exit::Done;
    for path in &sources {
        let verdict = match test_one(path, args, &mut out) {
            Err(Failure::Usage(message)) => {
                status(&mut out, Verdict::Failed, path, "")?;
                out.flush()?;
                exit = terminal.fail(Failure::Usage(message));
                Verdict::Failed
            }
            other => other?,
        };
        verdicts.push(verdict);
        out.flush()?;
    }
    for path in &orphans {
        let line = format!(
            "{} {}: its source is gone",
            out.appearance.paint(AnsiColor::Yellow.on_default(), "orphan "),
            out.appearance.spell(&path.to_string_lossy())
        );
        writeln!(out, "{line}")?;
    }
    let number = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let mut summary =
        format!("{} passed, {} failed", number(Verdict::Passed), number(Verdict::Failed));
    if args.bless {
        summary += &format!(", {} blessed", number(Verdict::Blessed));
    }
    if !orphans.is_empty() {
        summary += &format!(", {}", count(orphans.len(), "orphaned snapshot"));
    }
    if number(Verdict::Failed) > 0 || args.strict && !orphans.is_empty() {
        exit = exit.max(Exit::Faulty);
    }
    writeln!(out, "\n{summary}")?;
    if sources.is_empty() {
        out.flush()?;
        exit = terminal.fail(files::no_sources(&args.paths[0]));
    }
    out.finish(exit)
}

/// The sources at the paths, and the snapshots in their folders that have no source.
fn gather(paths: &[PathBuf]) -> Result<(BTreeSet<PathBuf>, BTreeSet<PathBuf>), Failure> {
    let mut sources = BTreeSet::new();
    let mut orphans = BTreeSet::new();
    let is_snapshot = |file: &Path| file.extension().is_some_and(|ending| ending == ENDING);
    for path in paths {
        let found = if path.is_dir() { files::walk(path)? } else { vec![path.clone()] };
        for file in found {
            if !is_snapshot(&file) {
                if !path.is_dir() || files::is_source(&file) {
                    sources.insert(file);
                }
            } else if snapshot::version(&read_text(&file)?).is_none() {
                if !path.is_dir() {
                    return Err(not_ours(&file));
                }
            } else if file.with_extension("").is_file() {
                sources.insert(file.with_extension(""));
            } else {
                orphans.insert(file);
            }
        }
    }
    Ok((sources, orphans))
}

fn not_ours(file: &Path) -> Failure {
    Failure::Usage(format!(
        "`{}` is not a snapshot of gier's, so it is left alone\n  = hint: move it away, or rename the source",
        file.display()
    ))
}

/// A file's text, with whatever git or an editor has done to its line ends undone.
fn read_text(path: &Path) -> Result<String, Failure> {
    Ok(files::read_source(path)?.text().into())
}

/// The text of the snapshot at `path`, if there is one that this gier may read and replace.
fn stored(path: &Path) -> Result<Option<String>, Failure> {
    let Some(text) = path.exists().then(|| read_text(path)).transpose()? else { return Ok(None) };
    match snapshot::version(&text) {
        None => Err(not_ours(path)),
        Some(version) if version > snapshot::LATEST_FORMAT => Err(Failure::Usage(format!(
            "`{}` has format {version}, which this gier is too old to read\n  = hint: update gier",
            path.display()
        ))),
        Some(_) => Ok(Some(text)),
    }
}

fn test_one(path: &Path, args: &TestArgs, out: &mut Output) -> Result<Verdict, Failure> {
    let file = path.with_added_extension(ENDING);
    let text = stored(&file)?;
    let old = text.as_deref().map(Snapshot::read);
    let held = old.as_ref().and_then(|old| Some(old.as_ref().ok()?.kept.clone()));
    let record = record(path, args.keeping.chosen(), held)?;
    let stopped = if record.stopped { " (stopped at a limit)" } else { "" };
    if let Some([machine, evaluator]) = &record.disagreement {
        status(out, Verdict::Failed, path, ": the engines disagree, which is a fault in gier")?;
        diff(out, ("the machine", machine), ("the evaluator", evaluator))?;
        return Ok(Verdict::Failed);
    }
    let new = record.snapshot;
    let text = text.unwrap_or_default();
    if text.trim_end() == new.text().trim_end() {
        return status(out, Verdict::Passed, path, stopped);
    }
    if args.bless {
        let mut file = Output::file(&file, Appearance::PLAIN)?;
        file.write_all(new.text().as_bytes())?;
        file.finish(Exit::Done)?;
        return status(out, Verdict::Blessed, path, stopped);
    }
    let whole = [text, new.text()];
    let (why, [before, now]) = match old.map(|old| old.map(|old| old.narrowed(&new.kept))) {
        None => ("it has no snapshot".into(), whole),
        Some(Err(line)) => (format!("line {line} of its snapshot is damaged"), whole),
        Some(Ok(None)) => ("its snapshot lacks a part that is to be kept".into(), whole),
        Some(Ok(Some(old))) => match old.differences(&new) {
            Some(sections) => ("it differs from its snapshot".into(), sections),
            None => return status(out, Verdict::Passed, path, stopped),
        },
    };
    status(out, Verdict::Failed, path, &format!("{stopped}: {why}; accept this with --bless"))?;
    diff(out, (&file.to_string_lossy(), &before), ("now", &now))?;
    Ok(Verdict::Failed)
}

/// The parts to keep are those `asked` for, or those in the source's comment, or those `held` so far.
fn record(path: &Path, asked: Option<Aspects>, held: Option<Aspects>) -> Result<Record, Failure> {
    let Some(name) = path.file_name().filter(|_| path != Path::new("-")) else {
        return Err(Failure::Usage(
            "`gier test` needs files, since a snapshot lies beside its source".into(),
        ));
    };
    // The bare name keeps the snapshot the same wherever the test is run from.
    let source = Source::decode(name.to_string_lossy(), files::read(path)?);
    let flags = flags(&source).map_err(|why| {
        Failure::Usage(format!("in the `gier:` comment of `{}`: {why}", path.display()))
    })?;
    let input = Some(path.with_extension("in")).filter(|input| input.exists() && input != path);
    let input = input.map(|input| files::read(&input)).transpose()?.unwrap_or_default();
    let run = flags.limits.over(RunOptions::new().max_steps(snapshot::DEFAULT_STEPS));
    let kept = asked.or(flags.keeping.chosen()).or(held).unwrap_or_else(Aspect::usual);
    Ok(snapshot::record(
        &source,
        &flags.reading.options(path.parent().unwrap_or(path))?,
        run,
        &kept,
        flags.plain,
        &input,
    ))
}

/// The flags in the comments `# gier: …` and `comment gier: …;`.
fn flags(source: &Source) -> Result<SourceFlags, String> {
    let words =
        std::iter::once("gier".into()).chain(source.flags().ok_or("a quote is not closed")?);
    let first_line = |error: clap::Error| {
        error.to_string().lines().next().unwrap_or("").trim_start_matches("error: ").into()
    };
    SourceFlags::try_parse_from(words).map_err(first_line)
}

fn status(
    out: &mut Output,
    verdict: Verdict,
    path: &Path,
    remark: &str,
) -> Result<Verdict, Failure> {
    let (word, color) = match verdict {
        Verdict::Passed => ("ok     ", AnsiColor::Green),
        Verdict::Blessed => ("blessed", AnsiColor::Cyan),
        Verdict::Failed => ("FAILED ", AnsiColor::Red),
    };
    let appearance = out.appearance;
    writeln!(
        out,
        "{} {}{remark}",
        appearance.paint(color.on_default(), word),
        appearance.spell(&path.to_string_lossy())
    )?;
    Ok(verdict)
}

fn diff(
    out: &mut Output,
    (old_name, old): (&str, &str),
    (new_name, new): (&str, &str),
) -> Result<(), Failure> {
    let appearance = out.appearance;
    for line in super::diff::unified((old_name, old), (new_name, new)).lines() {
        let style = match line.as_bytes().first() {
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'@') => STRONG,
            _ => anstyle::Style::new(),
        };
        writeln!(out, "{}", appearance.paint(style, &appearance.spell(line)))?;
    }
    Ok(())
}
