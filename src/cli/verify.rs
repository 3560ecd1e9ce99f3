//! `gier verify`

use std::io::Write;
use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde::ser::Serializer;

use super::args::{MachineName, VerifyArgs};
use super::batch::Results;
use super::wording::error_summary;
use super::{CommandResult, Exit, Failure, Terminal, files};
use crate::driver::compile::{Compilation, Keep};
use crate::present::diagnostic::Summary;
use crate::source::{Source, count};
use crate::step::Unobserved;
use crate::{Cost, CounterExample, Options, Verdict, VerifyOptions};

/// A verdict as a line of JSON.
#[derive(Serialize)]
struct VerdictJson<'a> {
    line: usize,
    verdict: &'static str,
    reason: &'a str,
    #[serde(flatten)]
    cost: Option<CostJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reference: Option<CostJson>,
    #[serde(flatten)]
    counter_example: Option<CounterExampleJson<'a>>,
    /// The errors in the answer.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<Summary>,
}

#[derive(Serialize)]
struct CostJson {
    orders: usize,
    cells: usize,
}

#[derive(Serialize)]
struct CounterExampleJson<'a> {
    #[serde(serialize_with = "as_object")]
    values: &'a [(String, String)],
    expected: &'a str,
    got: &'a str,
    replay: String,
}

fn as_object<S: Serializer>(pairs: &[(String, String)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

pub(super) fn verify(args: &VerifyArgs, terminal: Terminal) -> CommandResult {
    let answer_path = args.answer.path().to_path_buf();
    let inputs = || args.input.path.iter().chain(&args.operators).chain([&answer_path]);
    if inputs().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(Failure::Usage("only one file can be `-`, the standard input".into()));
    }
    let table = match &args.operators {
        Some(path) => match terminal.table(&files::read_table(path)?) {
            None => return Ok(Exit::Usage),
            table => table,
        },
        None => None,
    };
    let wanted = match (&args.answer.postfix, &args.answer.prefix) {
        (Some(_), _) => VerifyOptions::postfix(),
        (_, Some(_)) => VerifyOptions::prefix(),
        _ => VerifyOptions::orders(),
    };
    let wanted = if args.typed { wanted.typed() } else { wanted };
    let wanted = table.as_ref().map_or(wanted, |table| wanted.operators(table));
    let options = Options::new().machine(args.numbers.machine());

    let file = files::read_source(&answer_path)?;
    let mut results = Results::new(args.to.open(terminal, inputs())?, terminal, &args.batch);
    let judge = Judge { args, options, wanted };
    let exit = match args.batch.each_line {
        true => judge.sheet(&file, &mut results)?,
        false => judge.one(&args.input.read()?, Some(&file), &mut results)?,
    };
    // The verdicts on a sheet are worth keeping even if one of its sources is faulty.
    results.out.finish(if args.batch.each_line { Exit::Done } else { exit })?;
    Ok(exit)
}

struct Judge<'a> {
    args: &'a VerifyArgs,
    options: Options,
    wanted: VerifyOptions<'a>,
}

impl Judge<'_> {
    /// Judges one answer, which may be missing, and writes the verdict.
    fn one(
        &self,
        source: &Source,
        answer: Option<&Source>,
        results: &mut Results,
    ) -> CommandResult {
        let empty = Source::new("", "");
        let text = answer.unwrap_or(&empty);
        let verdict = match crate::verify(source, text, &self.options, &self.wanted) {
            Ok(verdict) if answer.is_none() => verdict.of_missing_answer(),
            Ok(verdict) => verdict,
            Err(error) => {
                results.report(source, error.diagnostics())?;
                return Ok(Exit::Usage);
            }
        };
        results.report(source, verdict.source_warnings())?;
        write_verdict(&verdict, text, self.args, results)?;
        Ok(if verdict.is_right() { Exit::Done } else { Exit::Faulty })
    }

    /// Judges an answer from `file` for each line of the source, and writes the total.
    fn sheet(&self, file: &Source, results: &mut Results) -> CommandResult {
        let are_listings = self.args.answer.code.is_some();
        let mut sources = Vec::new();
        results.for_each(&self.args.input, &self.args.batch, &mut |source, _| {
            sources.push((first_line(source), source.copy(), self.needs_answer(source)));
            Ok(Exit::Done)
        })?;
        let answers = separate_answers(file, are_listings)?;

        // A student who skips a question leaves its line blank. The answers are then too few, and
        // each has the line number of its question.
        let questions: FxHashSet<usize> =
            sources.iter().filter(|(.., needs_answer)| *needs_answer).map(|it| it.0).collect();
        let has_gaps = !are_listings
            && answers.len() < questions.len()
            && answers.iter().all(|answer| questions.contains(&first_line(answer)));

        let mut answers = answers.into_iter().peekable();
        let mut total = Total::default();
        let mut worst = Exit::Done;
        for (line, source, needs_answer) in sources {
            if !needs_answer {
                // `compile --each-line --emit code` prints a `zq` for such a line.
                answers.next_if(|answer| are_listings && answer.text().trim() == "zq");
                continue;
            }
            results.line = Some(line);
            let answer = answers.next_if(|answer| !has_gaps || first_line(answer) == line);
            let exit = self.one(&source, answer.as_ref(), results)?;
            total.right += usize::from(exit == Exit::Done);
            total.judged += usize::from(exit != Exit::Usage);
            total.faulty_sources += usize::from(exit == Exit::Usage);
            worst = worst.max(exit);
        }
        total.left_over = answers.len();
        if let Some(first) = answers.next() {
            results.out.flush()?;
            results.terminal.warn(&format!(
                "`{}` has too many answers: those from line {} on are not judged",
                file.name(),
                first_line(&first)
            ));
            worst = worst.max(Exit::Faulty);
        }
        if !results.is_json {
            results.out.write_text(&total.text())?;
        }
        Ok(worst)
    }

    /// Whether a line of a sheet has anything to translate. A comment has not, for example.
    fn needs_answer(&self, line: &Source) -> bool {
        if self.args.operators.is_some() {
            return true;
        }
        let compiled = Compilation::once(line, &self.options, Keep::Polish, Unobserved);
        compiled.has_errors() || !compiled.polish.items.is_empty()
    }
}

/// The line of its file in which a part of that file begins.
fn first_line(part: &Source) -> usize {
    part.position(0).line
}

#[derive(Default)]
struct Total {
    judged: usize,
    right: usize,
    faulty_sources: usize,
    left_over: usize,
}

impl Total {
    fn text(&self) -> String {
        let mut text = format!("{} of {} right", self.right, count(self.judged, "answer"));
        if self.faulty_sources > 0 {
            text += &format!("; {} not judged", count(self.faulty_sources, "faulty source"));
        }
        if self.left_over > 0 {
            text += &format!("; {} left over", count(self.left_over, "answer"));
        }
        text + "\n"
    }
}

/// Divides a file into the answers for `--each-line`. A Polish string is one line, and a listing
/// ends with its `zq`. Blank lines and comments between the answers are skipped.
fn separate_answers(file: &Source, are_listings: bool) -> Result<Vec<Source>, Failure> {
    if let Some(trouble) = file.unreadable() {
        return Err(Failure::Usage(format!(
            "cannot read `{}`: {}",
            file.name(),
            trouble.message()
        )));
    }
    let comment_marks: &[char] = if are_listings { &['#', ';'] } else { &['#'] };
    let mut answers = Vec::new();
    // The number of the first line of the answer that is being gathered, and its text so far.
    let mut open: Option<(usize, String)> = None;
    for (index, line) in file.text().lines().enumerate() {
        let content = line.split(comment_marks).next().unwrap_or(line).trim();
        if content.is_empty() && open.is_none() {
            continue;
        }
        let (_, text) = open.get_or_insert((index + 1, String::new()));
        text.extend([line, "\n"]);
        let order = content.rsplit(':').next().unwrap_or(content).trim();
        if !are_listings || order.eq_ignore_ascii_case("zq") {
            answers.extend(open.take());
        }
    }
    answers.extend(open);
    let as_source = |(line, text)| Source::new(file.name(), text).starting_at(line);
    Ok(answers.into_iter().map(as_source).collect())
}

fn write_verdict(
    verdict: &Verdict,
    answer: &Source,
    args: &VerifyArgs,
    results: &mut Results,
) -> Result<(), Failure> {
    let word = if verdict.is_right() { "right" } else { "wrong" };
    if results.is_json {
        let (errors, warnings): (Vec<_>, Vec<_>) =
            verdict.diagnostics().iter().partition(|it| it.is_error());
        results.report(answer, warnings)?;
        let cost = |cost: Cost| CostJson { orders: cost.orders, cells: cost.cells };
        let json = VerdictJson {
            line: results.line_of_result(1),
            verdict: word,
            reason: verdict.reason(),
            cost: verdict.cost().map(cost),
            reference: verdict.reference_cost().map(cost),
            counter_example: verdict.counter_example().map(|example| CounterExampleJson {
                values: &example.values,
                expected: &example.expected,
                got: &example.got,
                replay: replay(example, answer, args),
            }),
            errors: errors.into_iter().map(|error| error_summary(error, answer)).collect(),
        };
        return Ok(results.out.write_json(&json)?);
    }

    let place = results.line.map_or(String::new(), |line| format!("line {line}: "));
    let mut text = format!("{place}{word}: {}\n", verdict.reason());
    if let (true, Some(cost), Some(reference)) =
        (verdict.is_right(), verdict.cost(), verdict.reference_cost())
    {
        let size = |cost: Cost| {
            format!("{} and {}", count(cost.orders, "order"), count(cost.cells, "working cell"))
        };
        text += &format!("  {}; gier has {}\n", size(cost), size(reference));
    }
    if let Some(example) = verdict.counter_example() {
        let values: Vec<_> =
            example.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if !values.is_empty() {
            text += &format!("  values:   {}\n", values.join(", "));
        }
        text += &format!("  expected: {}\n", example.expected);
        text += &format!("  got:      {}\n", example.got);
        text += &format!("  replay:   {}\n", replay(example, answer, args));
    }
    results.out.write_text(&text)?;
    results.report(answer, verdict.diagnostics())?;
    Ok(())
}

/// Returns the `gier trace` command that runs the answer on the values of a counter-example.
fn replay(example: &CounterExample, answer: &Source, args: &VerifyArgs) -> String {
    let mut command = String::from("gier trace --from code");
    if args.numbers.machine == MachineName::Gier {
        command += " --machine gier";
    }
    for (name, value) in &example.settings {
        command += &format!(" --set {}", quoted(&format!("{name}={value}")));
    }
    // A part of a file, or the standard input, has no name that another command could open.
    if args.batch.each_line || args.answer.path() == Path::new("-") {
        format!("{command} -e {}", quoted(answer.text().trim_end()))
    } else if answer.name().starts_with('-') {
        format!("{command} -- {}", quoted(answer.name()))
    } else {
        format!("{command} {}", quoted(answer.name()))
    }
}

/// Returns a text as one word for a POSIX shell.
fn quoted(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "=.-+_/".contains(c);
    if text.chars().all(is_plain) && !text.is_empty() {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}
