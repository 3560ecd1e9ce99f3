//! gier's library for the playground's workers.
//!
//! A worker calls [`reserve`] for a buffer, writes a request into it as JSON, and calls [`record`],
//! [`run`], [`judge`] or another function that is exported here. The answer, which is JSON too, comes
//! back through the worker's function `answer`. A program's output comes back through `printed`.

mod values;

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use gier_algol::{
    Diagnostic, Fixity, Library, Machine, OperatorTable, Options, Remedy, RunOptions, Severity,
    Source, Stage, TraceOptions, Verdict, VerifyOptions, practice,
};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// The most memory that a run may take, in bytes. A phone can spare this much.
const MEMORY: u64 = 256 << 20;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Takes the answer to a request.
    safe fn answer(text: *const u8, length: usize);
    /// Takes what a run prints. A length of 0 only tells the worker that the run is still going.
    safe fn printed(text: *const u8, length: usize);
}

static REQUEST: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// A request from the worker. `compiler.js` has the same fields in its type `Request`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Request {
    source: String,
    input: String,
    /// Values such as `a=1 b=2`, with blanks, commas or semicolons between them.
    set: String,
    machine: String,
    from: String,
    fold: String,
    /// The name of a built-in library.
    library: String,
    /// `algol`, `textbook`, or `own` for the operators in `table`.
    operators: String,
    table: String,
    /// `eval` or `machine` to trace only that run. Anything else traces all stages.
    stage: String,
    skip: u64,
    most: u64,
    /// The level and the seed of an exercise.
    level: u8,
    seed: u32,
    /// What practice has asked, and what the student has answered.
    question: Option<Question>,
    answer: String,
}

/// A question of practice. `questions.js` has the same fields in its type `Asked`.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Question {
    /// Which symbols go out? They have the indices `from..to` in the Polish string.
    Symbols { from: usize, to: usize, needs_types: bool },
    /// Which value is on top of the stack? The stack shows it as `shown`.
    Value { shown: String },
    /// Which orders do what the source does?
    Orders,
}

/// The answer of [`judge`]. `questions.js` has the same fields in its type `Verdict`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Judged {
    /// `null` if no answer can be judged against this source.
    is_right: Option<bool>,
    reason: String,
}

/// The answer of [`record`]. `playground.js` has the same fields in its type `Answer`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Recorded {
    /// The steps for the viewer, or `null` if the table of operators has errors.
    recording: Option<Box<RawValue>>,
    /// Why each unused value could not be set.
    on_values: Vec<String>,
    /// The errors and warnings of the table of operators.
    on_table: String,
}

/// The answer of [`describe`].
#[derive(Serialize)]
struct Description {
    /// The flags in the source's `gier:` comments, or `null` if a quote in them is not closed.
    flags: Option<Vec<String>>,
    /// The names of the built-in libraries.
    libraries: Vec<&'static str>,
    /// The text of the built-in table of operators.
    textbook: &'static str,
}

impl Request {
    fn take() -> Request {
        let bytes = REQUEST.lock().unwrap_or_else(PoisonError::into_inner);
        serde_json::from_slice(&bytes).expect("the worker writes a request")
    }

    fn source(&self) -> Source {
        Source::new("playground", &self.source)
    }

    /// Returns the options without the values that the source cannot take, and a note on each such
    /// value.
    fn options(&self, source: &Source) -> (Options, Vec<String>) {
        let (values, mut notes) = values::settings(&self.set);
        let refusal = |options: &Options| {
            let found = gier_algol::check(source, options);
            found.iter().find(|it| it.code() == "bad-setting").map(|it| it.message().to_string())
        };
        let mut options = self.reading();
        let all = values.iter().fold(options.clone(), |all, (name, value)| all.set(name, value));
        if values.is_empty() || refusal(&all).is_none() {
            return (all, notes);
        }
        for (name, value) in values {
            let with_it = options.clone().set(name, value);
            match refusal(&with_it) {
                Some(note) => notes.push(note),
                None => options = with_it,
            }
        }
        (options, notes)
    }

    /// Returns `None` for Algol's operators. Otherwise returns the table, if it has no errors, and
    /// its diagnostics as text.
    fn operator_table(&self) -> Option<(Option<OperatorTable>, String)> {
        let text = match &*self.operators {
            "textbook" => OperatorTable::TEXTBOOK,
            "own" => &self.table,
            _ => return None,
        };
        let source = Source::new("operators", text);
        let rendered = |found: &[Diagnostic]| found.iter().map(|it| it.render(&source)).collect();
        Some(match OperatorTable::parse(&source) {
            Ok(table) => {
                let warnings = rendered(table.warnings());
                (Some(table), warnings)
            }
            Err(error) => (None, rendered(error.diagnostics())),
        })
    }

    fn reading(&self) -> Options {
        let mut options = Options::new();
        options = if self.machine == "gier" { options.machine(Machine::Gier) } else { options };
        options = match &*self.from {
            "postfix" => options.postfix(),
            "prefix" => options.prefix(),
            "code" => options.orders(),
            _ => options,
        };
        options = Library::shipped(&self.library).into_iter().fold(options, Options::library);
        if self.fold == "no" { options.no_fold() } else { options }
    }
}

/// Words the advice in hints in terms of the playground's controls.
fn as_controls(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Set(values) => {
            let values: Vec<_> =
                values.iter().map(|(name, value)| format!("{name}={value}")).collect();
            format!("write `{}` in Values", values.join(" "))
        }
        Remedy::Postfix => "choose the notation Postfix, under Input and options".into(),
        Remedy::Algol => "choose the notation Algol, under Input and options".into(),
        Remedy::Notation => "check the notation, under Input and options".into(),
        Remedy::Library(names) if names.is_empty() => "declare it in the source".into(),
        Remedy::Library(names) => {
            format!("choose the library {}, under Input and options", names.join(" or "))
        }
        _ => "run it with the `gier` command, whose limits can be raised".into(),
    }
}

fn send(value: &impl Serialize) {
    let text = serde_json::to_string(value).expect("every key is a string");
    answer(text.as_ptr(), text.len());
}

/// Wraps JSON from the library, so that an answer includes it unchanged.
fn verbatim(json: String) -> Box<RawValue> {
    RawValue::from_string(json).expect("the library writes valid JSON")
}

struct Printer;

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        printed(bytes.as_ptr(), bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Returns a buffer of `length` bytes for the next request.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    let mut bytes = REQUEST.lock().unwrap_or_else(PoisonError::into_inner);
    bytes.resize(length, 0);
    bytes.as_mut_ptr()
}

/// Answers with steps for the viewer, and with any notes on the values and on the table.
#[unsafe(no_mangle)]
pub extern "C" fn record() {
    let request = Request::take();
    let source = request.source();
    let wanted = TraceOptions::new().skip(request.skip).run(RunOptions::new().max_memory(MEMORY));
    let one = [Stage::Eval, Stage::Machine].into_iter().find(|it| it.name() == request.stage);
    let wanted = if let Some(stage) = one { wanted.stages(&[stage]) } else { wanted };
    let wanted = wanted.wording(as_controls);
    send(&match request.operator_table() {
        Some((table, on_table)) => {
            let recording = table.map(|table| verbatim(table.record(&source, &wanted)));
            Recorded { recording, on_values: Vec::new(), on_table }
        }
        None => {
            let (options, on_values) = request.options(&source);
            let input = &mut request.input.as_bytes();
            let steps = gier_algol::record(&source, &options, &wanted, request.most, input);
            Recorded { recording: Some(verbatim(steps)), on_values, on_table: String::new() }
        }
    });
}

/// Runs the source with no trace, and answers with the diagnostics. With a table of operators,
/// prints the postfix instead of running.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    let request = Request::take();
    let source = request.source();
    let limits = RunOptions::new().max_memory(MEMORY);
    let never = || {
        printed(std::ptr::null(), 0);
        false
    };
    let found = match request.operator_table() {
        Some((Some(table), _)) => {
            table.translate(&source, Fixity::Infix, Fixity::Postfix).map(|translation| {
                printed(translation.text.as_ptr(), translation.text.len());
                Vec::new()
            })
        }
        Some((None, _)) => Ok(Vec::new()),
        None => gier_algol::compile(&source, &request.options(&source).0).map(|program| {
            program.run_reporting(&limits, &mut request.input.as_bytes(), &mut Printer, &never)
        }),
    };
    let found = found.unwrap_or_else(|refusal| refusal.diagnostics().into());
    let for_viewer = |it: &Diagnostic| verbatim(it.reworded(as_controls).record(&source));
    send(&found.iter().map(for_viewer).collect::<Vec<_>>());
}

/// Answers with the source of an exercise, or with `null` if there is no such level.
#[unsafe(no_mangle)]
pub extern "C" fn exercise() {
    let request = Request::take();
    let is_textbook = request.operators != "algol";
    send(&gier_algol::exercise(request.level, request.seed, is_textbook));
}

/// The answer of [`decode`]. `files.js` has the same fields in its type `Decoded`.
#[derive(Serialize)]
struct Decoded<'a> {
    /// The text of the file, or `null` if the file cannot be read as text.
    text: Option<&'a str>,
    /// The error or the warning from decoding, or an empty string.
    trouble: String,
}

/// Decodes a file as the command does. The request is the bytes of the file, not JSON.
#[unsafe(no_mangle)]
pub extern "C" fn decode() {
    let bytes = std::mem::take(&mut *REQUEST.lock().unwrap_or_else(PoisonError::into_inner));
    let source = Source::decode("file", bytes);
    let found = gier_algol::check(&source, &Options::new());
    let fault =
        found.iter().find(|it| ["encoding", "binary-file", "too-large"].contains(&it.code()));
    let is_unreadable = fault.is_some_and(|it| it.severity() == Severity::Error);
    let sentences =
        fault.into_iter().flat_map(|it| std::iter::once(it.message()).chain(it.hints()));
    let trouble = sentences.collect::<Vec<_>>().join("; ");
    send(&Decoded { text: (!is_unreadable).then(|| source.text()), trouble });
}

/// Answers with values for the variables of an exercise, as the field Values holds them.
#[unsafe(no_mangle)]
pub extern "C" fn values() {
    send(&values::for_exercise(&Request::take().source()));
}

/// Answers with the verdict on an answer in practice.
#[unsafe(no_mangle)]
pub extern "C" fn judge() {
    let request = Request::take();
    let source = request.source();
    let given = Source::new("answer", &request.answer);
    let table = request.operator_table().and_then(|(table, _)| table);
    let verdict = match (&request.question, table) {
        (&Some(Question::Symbols { from, to, .. }), Some(table)) => {
            Ok(practice::judge_symbols_by_table(&source, &table, from..to, &given))
        }
        (&Some(Question::Symbols { from, to, needs_types }), None) => {
            let (options, _) = request.options(&source);
            Ok(practice::judge_symbols(&source, &options, from..to, &given, needs_types))
        }
        (Some(Question::Value { shown }), _) => Ok(practice::judge_value(shown, given.text())),
        (Some(Question::Orders) | None, _) => {
            let (options, _) = request.options(&source);
            gier_algol::verify(&source, &given, &options, &VerifyOptions::orders())
        }
    };
    send(&match verdict {
        Ok(verdict) => {
            Judged { is_right: Some(verdict.is_right()), reason: in_full(&verdict, &given) }
        }
        Err(error) => {
            let errors = error.diagnostics().iter().filter(|it| it.severity() == Severity::Error);
            Judged { is_right: None, reason: errors.take(1).map(Diagnostic::message).collect() }
        }
    });
}

/// Returns a verdict's reason, followed by the answer's first error, by its counter-example, or by
/// the size of right orders.
fn in_full(verdict: &Verdict, given: &Source) -> String {
    let mut words = verdict.reason().to_string();
    if let Some(error) = verdict.diagnostics().iter().find(|it| it.severity() == Severity::Error) {
        let line =
            given.text().bytes().take(error.range().start).filter(|&it| it == b'\n').count() + 1;
        words += &format!(". Line {line}: {}", error.message());
        words.extend(error.reworded(as_controls).hints().map(|hint| format!("; {hint}")));
    }
    if let Some(example) = verdict.counter_example() {
        let values: Vec<_> =
            example.values.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let opening = if values.is_empty() {
            "The".into()
        } else {
            format!("With `{}` the", values.join(" "))
        };
        words += &format!(
            ". {opening} source gives {}, and your orders give {}",
            example.expected, example.got
        );
    }
    if let (true, Some(own), Some(reference)) =
        (verdict.is_right(), verdict.cost(), verdict.reference_cost())
    {
        words += &format!(". Orders: {} (gier has {})", own.orders, reference.orders);
        words += &format!(". Working cells: {} (gier has {})", own.cells, reference.cells);
    }
    words
}

/// Answers with the facts that `examples.js` needs.
#[unsafe(no_mangle)]
pub extern "C" fn describe() {
    let flags = Request::take().source().flags();
    let libraries = Library::shipped_names().collect();
    send(&Description { flags, libraries, textbook: OperatorTable::TEXTBOOK });
}
