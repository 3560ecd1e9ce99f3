//! Compares a source with the snapshot beside it. With `--bless`, writes a new snapshot instead.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::flags::{Command, Flags};
use super::gather::{Input, SNAPSHOT_ENDING, not_ours};
use super::inputs::has_usual_spelling;
use super::links;
use super::outcome::{Outcome, Tested, Verdict};
use super::tolerance;
use crate::cli::args::{RunLimits, TestArgs};
use crate::cli::captured::Thread;
use crate::cli::diff::Length;
use crate::cli::output::Output;
use crate::cli::snapshot::{self, Aspect, Record, Recorder, Snapshot, SnapshotFile};
use crate::cli::wording::error_summary;
use crate::cli::{Exit, Failure, diff, files};
use crate::present::Appearance;
use crate::runtime::DEFAULT_MEMORY;
use crate::source::{Code, Source, count};

/// A source, its stored snapshot, and the runs that have just been made.
struct Comparison<'a> {
    args: &'a TestArgs,
    path: &'a Path,
    source: Source,
    /// The path of the snapshot.
    file: PathBuf,
    /// The text of the snapshot, if it exists.
    text: Option<String>,
    /// The snapshot, or the number of its damaged line.
    old: Option<Result<SnapshotFile, usize>>,
    runs: Vec<(Input, Record)>,
}

/// Tests or blesses one source. Returns `None`, and writes nothing, if a run needs more memory than
/// a worker thread may take.
pub(super) fn test(
    path: &Path,
    inputs: &[Input],
    command: &Command,
    thread: Thread,
) -> Result<Option<Tested>, Failure> {
    let Some(name) = path.file_name().filter(|_| path != Path::new("-")) else {
        return Err(Failure::Usage(
            "`gier test` needs files, since a snapshot lies beside its source".into(),
        ));
    };
    let file = path.with_added_extension(SNAPSHOT_ENDING);
    let text = stored(&file)?;
    let old = text.as_deref().map(SnapshotFile::read);
    let held = old.as_ref().and_then(|old| old.as_ref().ok());
    // The bare name keeps the snapshot the same wherever the test is run from.
    let source = Source::decode(files::spelt(name), files::read(path)?);
    let flags = command.flags(&source, path)?;
    let is_blessing = command.args.bless;
    let Some(runs) = record(&source, path, inputs, flags, held, is_blessing, thread)? else {
        return Ok(None);
    };
    let comparison = Comparison {
        args: command.args,
        path,
        source: source.renamed(&files::name(path)),
        file,
        text,
        old,
        runs,
    };
    let is_sound = |record: &Record| record.disagreement.is_none() && !is_timed_out(record);
    let first_results = comparison.old.is_none().then(|| comparison.results());
    if is_blessing && comparison.runs.iter().all(|(_, record)| is_sound(record)) {
        return Ok(Some(Tested { first_results, ..comparison.bless()? }));
    }
    let tested = Tested { first_results, ..comparison.compare(inputs) };
    let (newer, older): (Vec<_>, Vec<_>) =
        inputs.iter().cloned().partition(|input| comparison.may_predate(input));
    if is_blessing || newer.is_empty() || tested.outcomes.iter().all(is_pass) {
        return Ok(Some(tested));
    }
    // A snapshot that was recorded without an input such as `a.x.IN` must keep passing.
    let Some(mut without) = test(path, &older, command, thread)? else { return Ok(None) };
    without.warnings.extend(newer.iter().map(|input| {
        let (source, input) = (files::name(path), files::name(&input.path));
        format!("the snapshot of `{source}` has no run on `{input}`; --bless would add it")
    }));
    Ok(Some(if without.outcomes.iter().all(is_pass) { without } else { tested }))
}

fn is_pass(outcome: &Outcome) -> bool {
    outcome.verdict == Verdict::Passed
}

fn is_timed_out(record: &Record) -> bool {
    record.error.as_ref().is_some_and(|error| error.code == Code::Interrupted)
}

/// Returns the text of the snapshot at `path`, or `None` if there is no such file. Fails if the
/// file is not a snapshot or has a later format.
fn stored(path: &Path) -> Result<Option<String>, Failure> {
    if !path.exists() {
        return Ok(None);
    }
    files::check_regular(path)?;
    // Decoding undoes whatever git or an editor has done to the line ends.
    let text = String::from(files::read_source(path)?.text());
    match snapshot::version(&text) {
        None => Err(not_ours(path)),
        Some(version) if version > snapshot::LATEST_FORMAT => Err(Failure::Usage(format!(
            "`{}` has format {version}, which this gier is too old to read\n  = hint: update gier",
            files::name(path)
        ))),
        Some(_) => Ok(Some(text)),
    }
}

/// Runs a source on its inputs. The stored snapshot, `held`, decides which aspects are kept unless
/// `--keep` is given. If it has no named cases, only `NAME.in` is run, except when blessing.
fn record(
    source: &Source,
    path: &Path,
    inputs: &[Input],
    flags: Flags,
    held: Option<&SnapshotFile>,
    is_blessing: bool,
    thread: Thread,
) -> Result<Option<Vec<(Input, Record)>>, Failure> {
    let kept =
        flags.kept.or(held.map(|held| held.0[0].1.kept.clone())).unwrap_or_else(Aspect::usual);
    let has_cases =
        kept.contains(&Aspect::Output) && (is_blessing || held.is_none_or(SnapshotFile::has_cases));
    let mut inputs: Vec<_> =
        inputs.iter().filter(|it| has_cases || it.case.is_none()).cloned().collect();
    let has_plain = inputs.iter().any(|input| input.case.is_none());
    if !has_plain && (inputs.is_empty() || held.is_some_and(|held| held.run(&None).is_some())) {
        inputs.insert(0, Input::plain(path));
    }
    let recorder = Recorder::new(source, &flags.options, kept, flags.plain);
    let mut runs = Vec::new();
    for input in inputs {
        let bytes = input.read()?;
        let old = held.and_then(|held| held.run(&input.case));
        let record = recorder.record(flags.limits, &bytes, thread).and_then(|record| {
            if flags.limits.max_memory.is_some()
                || !old.is_some_and(|old| had_more_store(old, &record))
            {
                return Some(record);
            }
            recorder.record(
                RunLimits { max_memory: Some(DEFAULT_MEMORY), ..flags.limits },
                &bytes,
                thread,
            )
        });
        let Some(record) = record else { return Ok(None) };
        runs.push((input, record));
    }
    // If the source has input files, do not store a run that failed on the empty input.
    if is_blessing && runs.len() > 1 {
        runs.retain(|(input, record)| input.exists || record.error.is_none());
    }
    Ok(Some(runs))
}

/// Whether a run that has just reached the memory limit may have had more memory when its snapshot
/// was written. Such a run is repeated with `DEFAULT_MEMORY`.
fn had_more_store(old: &Snapshot, now: &Record) -> bool {
    let ended_in = |code: Code| old.failure() == Some(&format!("error[{}]", code.name()));
    now.error.as_ref().is_some_and(|error| error.code == Code::MemoryLimit)
        && old.differs_from(&now.snapshot)
        && (ended_in(Code::StepLimit)
            || ended_in(Code::MemoryLimit)
            || old.has_code_of(&now.snapshot))
}

impl Comparison<'_> {
    fn held(&self) -> Option<&SnapshotFile> {
        self.old.as_ref()?.as_ref().ok()
    }

    /// Whether the snapshot may come from a release that took no input with this letter case. The
    /// snapshot then has no such run, or has one that failed on the empty input.
    fn may_predate(&self, input: &Input) -> bool {
        let Some(held) = self.held() else { return false };
        let lacked_input = |old: &Snapshot| old.failure() == Some("error[input]");
        input.exists
            && !has_usual_spelling(&input.path, self.path)
            && held.run(&input.case).is_none_or(lacked_input)
    }

    /// Returns the snapshot of the runs that have just been made.
    fn results(&self) -> SnapshotFile {
        let runs =
            self.runs.iter().map(|(input, record)| (input.case.clone(), record.snapshot.clone()));
        SnapshotFile(runs.collect())
    }

    fn outcome(&self, (input, record): &(Input, Record)) -> Outcome {
        let error = record.error.as_ref().map(|error| error_summary(error, &self.source));
        Outcome {
            case: input.case.clone(),
            is_stopped: record.stopped,
            time: record.time,
            error,
            ..Outcome::default()
        }
    }

    /// The cases of the snapshot's runs whose inputs no longer exist.
    fn gone(&self) -> impl Iterator<Item = &Option<String>> {
        let has_output = self.runs[0].1.snapshot.kept.contains(&Aspect::Output);
        let cases = self.held().filter(|_| has_output).into_iter().flat_map(|held| &held.0);
        cases
            .filter(|(case, _)| self.runs.iter().all(|(input, _)| input.case != *case))
            .map(|(case, _)| case)
    }

    fn compare(&self, inputs: &[Input]) -> Tested {
        let mut outcomes: Vec<_> = self.runs.iter().map(|run| self.compare_run(run)).collect();
        outcomes.extend(self.gone().map(|case| Outcome {
            case: case.clone(),
            verdict: Verdict::Failed,
            remark: "its input is gone; accept this with --bless".into(),
            ..Outcome::default()
        }));
        let more = inputs.iter().filter(|input| input.case.is_some()).count();
        let is_single = self
            .held()
            .is_some_and(|held| !held.has_cases() && held.0[0].1.kept.contains(&Aspect::Output));
        let unused = (more > 0 && is_single).then(|| {
            format!(
                "the snapshot of `{}` has one run; --bless would add {}",
                files::name(self.path),
                count(more, "more input")
            )
        });
        Tested { warnings: Vec::from_iter(unused), ..Tested::new(self.path, outcomes) }
    }

    fn compare_run(&self, run: &(Input, Record)) -> Outcome {
        let (input, record) = run;
        let outcome = self.outcome(run);
        if is_timed_out(record) {
            let remark = "it ran out of time; look for an endless loop, or raise --timeout".into();
            return Outcome { verdict: Verdict::Failed, remark, ..outcome };
        }
        if let Some([machine, evaluator]) = &record.disagreement {
            let remark = "the engines disagree, which is a fault in gier".into();
            let difference = diff::unified(
                ("the machine", machine),
                ("the evaluator", evaluator),
                None,
                self.args.format.length(),
            );
            return Outcome { verdict: Verdict::Failed, remark, difference, ..outcome };
        }
        let Some((verdict, why, changed)) = self.fault(run) else { return outcome };
        let length = self.args.format.length();
        let difference = if verdict == Verdict::New && length == Length::Shortened {
            record.snapshot.preview()
        } else {
            let stored = self.text.as_deref().unwrap_or("");
            let origins = changed.origins(&input.case, record);
            let source = record.with_files.as_deref().unwrap_or(&self.source);
            diff::unified(
                (&files::name(&self.file), stored),
                ("now", &changed.text()),
                Some((&origins, source)),
                length,
            )
        };
        let remark = format!("{why}; accept this with --bless");
        Outcome { verdict, remark, difference, ..outcome }
    }

    /// If a run does not pass, returns its verdict, the reason, and the snapshot with which it
    /// would pass.
    fn fault(&self, (input, record): &(Input, Record)) -> Option<(Verdict, String, SnapshotFile)> {
        let new = &record.snapshot;
        let alone = || SnapshotFile(vec![(input.case.clone(), new.clone())]);
        let held = match &self.old {
            None => return Some((Verdict::New, "it has no snapshot".into(), alone())),
            Some(Err(line)) => {
                let why = format!("line {line} of its snapshot is damaged");
                return Some((Verdict::Failed, why, self.results()));
            }
            Some(Ok(held)) => held,
        };
        // If the output is not kept, all stored runs are alike, so the first will do.
        let any = (!new.kept.contains(&Aspect::Output)).then(|| &held.0[0].1);
        let Some(old) = held.run(&input.case).or(any) else {
            let why = "its snapshot has no run on this input".into();
            return Some((Verdict::New, why, held.with_run(&input.case, new)));
        };
        let Some(old) = old.narrowed(&new.kept) else {
            let why = "its snapshot lacks a part that is to be kept".into();
            return Some((Verdict::Failed, why, self.results()));
        };
        let mut why = String::from("it differs from its snapshot");
        let mut new = new.clone();
        if let Some(tolerance) = self.args.tolerance.filter(|_| any.is_none()) {
            match tolerance::mismatch(&old.printed(), &new.printed(), tolerance) {
                Some(word) => why += &format!(": {word}"),
                None => new = new.with_output_of(&old),
            }
        }
        if !old.differs_from(&new) {
            return None;
        }
        if !input.exists && record.error.as_ref().is_some_and(|it| it.code == Code::Input) {
            why += &format!(", and there is no `{}`", files::name(&input.path));
        }
        Some((Verdict::Failed, why, held.with_run(&input.case, &new)))
    }

    fn bless(&self) -> Result<Tested, Failure> {
        let text = self.results().text();
        let is_changed = self.text.as_deref().map(str::trim_end) != Some(text.trim_end());
        if is_changed {
            self.write(&text)?;
        }
        let outcome = |run: &(Input, Record)| {
            let snapshot = &run.1.snapshot;
            let output = count(snapshot.lines_of_output(), "line");
            let remark = match snapshot.failure() {
                _ if !is_changed => return self.outcome(run),
                Some(error) if snapshot.lines_of_output() == 0 => error.into(),
                Some(error) => format!("{output} of output, and {error}"),
                None if snapshot.kept.contains(&Aspect::Output) => format!("{output} of output"),
                None => String::new(),
            };
            Outcome { verdict: Verdict::Blessed, remark, ..self.outcome(run) }
        };
        let mut warnings: Vec<_> = self.runs.iter().filter_map(|run| self.warning(run)).collect();
        // An error in the source itself is the same on every input.
        warnings.dedup();
        warnings.extend(self.gone().map(|case| {
            format!(
                "the snapshot of `{}` no longer has the run `{}`, whose input is gone",
                files::name(self.path),
                case.clone().unwrap_or_else(|| files::name(&Input::plain(self.path).path))
            )
        }));
        Ok(Tested { warnings, ..Tested::new(self.path, self.runs.iter().map(outcome).collect()) })
    }

    fn warning(&self, (input, record): &(Input, Record)) -> Option<String> {
        let error = record.error.as_ref()?;
        let old = self.held().and_then(|held| held.run(&input.case));
        let replaces =
            match old.is_some_and(|old| old.failure().is_none() && old.lines_of_output() > 0) {
                true => "had output, which is replaced by",
                false => "records",
            };
        let notes = if record.has_run { input.notes(self.path) } else { String::new() };
        Some(format!(
            "the snapshot of `{}` {replaces} a failure\n  = {}: {error}{notes}",
            files::name(self.path),
            error.text_or(&self.source).line_name(error.span().start),
        ))
    }

    fn write(&self, text: &str) -> Result<(), Failure> {
        links::check_writable(self.path, &self.source)?;
        let mut file = Output::file(&self.file, Appearance::PLAIN)?;
        file.write_all(text.as_bytes())?;
        file.finish(Exit::Done).map(drop)
    }
}
