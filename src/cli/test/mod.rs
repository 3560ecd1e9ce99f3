//! `gier test`: tests many sources at a time, and reports them in the order of their paths.
//!
//! `gather.rs` finds the sources and their inputs. `compare.rs` compares each source with its
//! snapshot, or `against.rs` compares it with a solution. Either gives an [`Outcome`] for each
//! input, which `report.rs` or `junit.rs` writes. The files of one source look like this:
//!
//! ```text
//! sum.alg         the source
//! sum.alg.snap    its snapshot
//! sum.in          the standard input of one run
//! sum.big.in      the standard input of another run, whose case is "big"
//! ```

mod against;
mod compare;
mod flags;
mod gather;
mod junit;
mod outcome;
mod report;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use pariter::IteratorExt;

use super::args::{TestArgs, TestFormat};
use super::captured::Thread;
use super::{CommandResult, Exit, Failure, Terminal, files};
use crate::present::Appearance;
use against::Solution;
use flags::Command;
use gather::{Folders, Found, Input, SNAPSHOT_ENDING};
use outcome::{Outcome, Tested, Verdict};

const MOST_JOBS: usize = 256;
/// The most results that may wait to be reported while an earlier source is still being tested.
const MOST_WAITING: usize = 1024;

pub(super) fn test(args: &TestArgs, terminal: Terminal) -> CommandResult {
    let command = Command::new(args)?;
    let Found { mut sources, orphans } = gather::gather(&args.paths, args.against.is_none())?;
    if let Some(solution) = &args.against {
        sources.retain(|path| args.paths.contains(path) || !gather::is_same_entry(path, solution));
    }
    let mut folders = Folders::default();
    let sources = Vec::from_iter(sources);
    let solution = args.against.as_ref().map(|path| (path.clone(), folders.inputs(path, &sources)));
    let sources: Vec<_> =
        sources.into_iter().map(|path| (path.clone(), folders.inputs(&path, &[]))).collect();
    let read: Vec<_> = sources.iter().chain(&solution).flat_map(files_of).collect();
    let mut out = args.to.open(terminal, read.iter().chain(&orphans))?;
    out.outlives_reader = true;

    let solution = solution
        .map(|(path, inputs)| Solution::run(&path, &inputs, &command, terminal))
        .transpose()?;
    let appearance = Appearance {
        color: out.appearance.color && args.format == TestFormat::Text,
        ..out.appearance
    };
    let test_one = |(path, inputs): &(PathBuf, Vec<Input>), thread| {
        let tested = match &solution {
            Some(solution) => solution.test(path, appearance, thread),
            None => compare::test(path, inputs, &command, thread),
        };
        tested.unwrap_or_else(|failure| Some(Tested::refused(path, failure)))
    };

    let mut exit = Exit::Done;
    let mut verdicts = Vec::new();
    let mut kept = Vec::new();
    in_order(&sources, args.jobs, &test_one, &mut |mut tested| {
        match args.format {
            TestFormat::Text => report::text(&mut out, &tested)?,
            TestFormat::Json => report::json(&mut out, &tested)?,
            TestFormat::Junit => {}
        }
        out.flush()?;
        tested.warnings.iter().for_each(|warning| terminal.warn(warning));
        if let Some(failure) = tested.refusal.take() {
            exit = terminal.fail(failure);
        }
        verdicts.extend(tested.outcomes.iter().map(|outcome| outcome.verdict));
        if args.format == TestFormat::Junit {
            kept.push(tested);
        }
        Ok(())
    })?;

    let orphans: Vec<_> = orphans.iter().map(PathBuf::as_path).collect();
    let failed: Vec<_> = orphans.iter().filter(|_| args.strict).map(|path| orphan(path)).collect();
    if verdicts.iter().any(|verdict| verdict.is_failure()) || !failed.is_empty() {
        exit = exit.max(Exit::Faulty);
    }
    match args.format {
        TestFormat::Text => report::summary(&mut out, &verdicts, &orphans, args.bless)?,
        TestFormat::Json => failed.iter().try_for_each(|it| report::json(&mut out, it))?,
        TestFormat::Junit => {
            kept.extend(failed);
            junit::write(&mut out, &kept, appearance)?;
        }
    }
    out.flush()?;
    if args.format != TestFormat::Text {
        orphans
            .iter()
            .for_each(|path| terminal.warn(&format!("the source of `{}` is gone", path.display())));
    }
    if sources.is_empty() {
        exit = terminal.fail(files::no_sources(&args.paths[0]));
    }
    out.finish(exit)
}

/// Returns the paths of a source, its snapshot and its inputs.
fn files_of((path, inputs): &(PathBuf, Vec<Input>)) -> impl Iterator<Item = PathBuf> {
    let inputs = inputs.iter().map(|input| input.path.clone());
    inputs.chain([path.clone(), path.with_added_extension(SNAPSHOT_ENDING)])
}

fn orphan(path: &Path) -> Tested {
    let remark = "its source is gone".into();
    Tested::new(path, vec![Outcome { verdict: Verdict::Failed, remark, ..Outcome::default() }])
}

/// Tests the sources on worker threads, and reports them in order on this thread. If a worker
/// returns `None`, the source needs much memory and is tested again on this thread. A terminal gets
/// a progress bar.
fn in_order<T: Sync>(
    sources: &[T],
    jobs: Option<NonZeroUsize>,
    test: &(dyn Fn(&T, Thread) -> Option<Tested> + Sync),
    report: &mut dyn FnMut(Tested) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let jobs = jobs
        .or(thread::available_parallelism().ok())
        .map_or(1, usize::from)
        .min(sources.len())
        .min(MOST_JOBS);
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(sources.len() as u64).with_style(style.progress_chars("=> "));
    let test = |source: &T, thread| test(source, thread).inspect(|_| bar.inc(1));
    let mut report = |source: &T, tested: Option<Tested>| {
        let tested = tested.or_else(|| test(source, Thread::Main));
        bar.suspend(|| tested.map_or(Ok(()), &mut *report))
    };
    bar.tick();
    let done = match jobs {
        0 | 1 => sources.iter().try_for_each(|source| report(source, None)),
        _ => thread::scope(|scope| {
            let results = sources.iter().parallel_map_scoped_custom(
                scope,
                |it| it.threads(jobs).buffer_size(MOST_WAITING),
                |source| test(source, Thread::Worker),
            );
            sources.iter().zip(results).try_for_each(|(source, tested)| report(source, tested))
        }),
    };
    bar.finish_and_clear();
    done
}
