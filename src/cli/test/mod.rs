//! `gier test`: tests many sources at a time, and reports them in the order of their paths.
//!
//! `gather.rs` finds the sources, `inputs.rs` their inputs, and `missing.rs` the folders that lack a
//! submission. `jobs.rs` shares the sources among threads. `compare.rs` compares each source with
//! its snapshot, or `against.rs` compares it with a solution. Either gives an [`Outcome`] for each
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
mod inputs;
mod jobs;
mod junit;
mod links;
mod missing;
mod orphans;
mod outcome;
mod report;
mod tolerance;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::thread;

use super::args::{TestArgs, TestFormat};
use super::captured::Thread;
use super::{CommandResult, Exit, Terminal, files};
use crate::present::Appearance;
use crate::runtime::DEFAULT_MEMORY;
use crate::source::Code;
use against::Solution;
use flags::Command;
use gather::{Found, SNAPSHOT_ENDING};
use inputs::{Folders, Inputs};
use missing::Missing;
use orphans::Orphan;
use outcome::{Outcome, Tested, Verdict};

/// A source with more bytes than this may need much memory to compile, so no worker takes it.
const LARGE_SOURCE: u64 = 1 << 20;

pub(super) fn test(args: &TestArgs, terminal: Terminal) -> CommandResult {
    let command = Command::new(args)?;
    let Found { mut sources, orphans } = gather::gather(&args.paths, args.against.is_none())?;
    let mut missing = Missing::default();
    if let Some(solution) = &args.against {
        sources.retain(|path| args.paths.contains(path) || !gather::is_same_entry(path, solution));
        missing = missing::find(&args.paths, &sources, solution)?;
        sources.extend(missing.folders.keys().cloned());
    }
    let mut folders = Folders::default();
    let sources = Vec::from_iter(sources);
    let solution = args.against.as_ref().map(|path| (path.clone(), folders.inputs(path, &sources)));
    let sources: Vec<_> =
        sources.into_iter().map(|path| (path.clone(), folders.inputs(&path, &[]))).collect();
    let read: Vec<_> = sources.iter().chain(&solution).flat_map(files_of).collect();
    let mut out = args.to.open(terminal, read.iter().chain(&orphans))?;
    out.outlives_reader = true;

    let solution_warnings = solution.iter().flat_map(|(_, found)| &found.warnings);
    solution_warnings.chain(&missing.warnings).for_each(|warning| terminal.warn(warning));
    let solution = solution
        .map(|(path, found)| Solution::run(&path, &found.inputs, &command, terminal))
        .transpose()?;
    let appearance = Appearance {
        color: out.appearance.color && args.format == TestFormat::Text,
        ..out.appearance
    };
    let test_one = |(path, found): &(PathBuf, Inputs), thread| {
        if let Some(remark) = missing.folders.get(path) {
            return Some(failed(path, remark));
        }
        if thread == Thread::Worker && !suits_worker(path) {
            return None;
        }
        let tested = match &solution {
            Some(solution) => solution.test(path, appearance, thread),
            None => compare::test(path, &found.inputs, &command, thread),
        };
        let mut tested = tested.unwrap_or_else(|failure| Some(Tested::refused(path, failure)))?;
        if solution.is_none() {
            tested.warnings.extend_from_slice(&found.warnings);
        }
        let is_final = thread == Thread::Main || !may_have_lacked_memory(&tested);
        is_final.then_some(tested)
    };

    let mut exit = Exit::Done;
    let mut verdicts = Vec::new();
    let mut kept = Vec::new();
    let mut totals = Vec::new();
    let mut orphans: Vec<_> = orphans.into_iter().map(Orphan::new).collect();
    jobs::in_order(&sources, workers(args, &sources), &test_one, &mut |mut tested| {
        orphans::note_rename(&mut orphans, &mut tested);
        totals.push(report::Total::of(&tested));
        match args.format {
            TestFormat::Text => report::text(&mut out, &tested, args.to.output.is_some())?,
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

    if args.prune {
        for failure in orphans::prune(&mut orphans, sources.iter().map(|(path, _)| &**path)) {
            exit = terminal.fail(failure);
        }
    }
    let remaining = orphans.iter().filter(|orphan| args.strict && !orphan.is_pruned);
    let failed: Vec<_> =
        remaining.map(|it| failed(&it.path, &format!("its source {}", it.fate()))).collect();
    if verdicts.iter().any(|verdict| verdict.is_failure()) || !failed.is_empty() {
        exit = exit.max(Exit::Faulty);
    }
    match args.format {
        TestFormat::Text => {
            if let Some(solution) = &solution {
                report::totals(&mut out, &totals, solution.number_of_runs())?;
            }
            report::summary(&mut out, &verdicts, &orphans, args.bless)?
        }
        TestFormat::Json => failed.iter().try_for_each(|it| report::json(&mut out, it))?,
        TestFormat::Junit => {
            kept.extend(failed);
            junit::write(&mut out, &kept, appearance)?;
        }
    }
    out.flush()?;
    if args.format != TestFormat::Text {
        orphans.iter().for_each(|orphan| terminal.warn(&orphan.warning()));
    }
    if sources.is_empty() {
        exit = terminal.fail(files::no_sources(&args.paths[0]));
    }
    // The report is complete whatever the verdicts are, so it always replaces the file of `-o`.
    out.finish(Exit::Done)?;
    Ok(exit)
}

/// Returns the paths of a source, its snapshot and its inputs.
fn files_of((path, found): &(PathBuf, Inputs)) -> impl Iterator<Item = PathBuf> {
    let inputs = found.inputs.iter().map(|input| input.path.clone());
    inputs.chain([path.clone(), path.with_added_extension(SNAPSHOT_ENDING)])
}

fn failed(path: &Path, remark: &str) -> Tested {
    let remark = remark.into();
    Tested::new(path, vec![Outcome { verdict: Verdict::Failed, remark, ..Outcome::default() }])
}

/// Returns the number of worker threads to start.
fn workers(args: &TestArgs, sources: &[(PathBuf, Inputs)]) -> usize {
    // Sources that share a snapshot are blessed in order, since one reads what another writes.
    let is_linked = |path: &Path| path.with_added_extension(SNAPSHOT_ENDING).is_symlink();
    if args.bless && sources.iter().any(|(path, _)| is_linked(path)) {
        return 0;
    }
    let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, usize::from);
    let store = args.limits.max_memory.unwrap_or(DEFAULT_MEMORY);
    jobs::affordable(jobs.min(sources.len()), store)
}

/// Whether a worker may test a source. A pipe does not qualify, since it cannot be read again.
fn suits_worker(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGE_SOURCE)
}

/// Whether the system may have refused the memory to read or to compile a source.
fn may_have_lacked_memory(tested: &Tested) -> bool {
    let mut errors = tested.outcomes.iter().filter_map(|outcome| outcome.error.as_ref());
    tested.refusal.is_some() || errors.any(|error| error.code == Code::TooLarge.name())
}
