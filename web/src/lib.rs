//! gier's library for the playground's workers.
//!
//! A worker writes a request as JSON into the room that [`reserve`] gives, and calls [`record`] or
//! [`run`]. Text comes back through the two functions that it provides.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use gier_algol::{Library, Machine, Options, RunOptions, Source, Stage, TraceOptions};
use serde::Deserialize;

/// A run may take so many bytes, which a phone can spare.
const MEMORY: u64 = 256 << 20;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Takes the answer to a request.
    safe fn answer(text: *const u8, length: usize);
    /// Takes what a run prints. With a length of 0, it only hears that the run goes on.
    safe fn printed(text: *const u8, length: usize);
}

static REQUEST: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// The same as `Request` in `compiler.js`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Request {
    source: String,
    input: String,
    /// As `--set` takes them, with blanks or commas between.
    set: String,
    machine: String,
    from: String,
    fold: String,
    /// The name of a built-in library.
    library: String,
    /// The one run that is wanted, if not all stages are.
    stage: String,
    skip: u64,
    most: u64,
}

impl Request {
    fn take() -> Request {
        let bytes = REQUEST.lock().unwrap_or_else(PoisonError::into_inner);
        serde_json::from_slice(&bytes).expect("the worker writes a request")
    }

    fn source(&self) -> Source {
        Source::new("playground", &self.source)
    }

    fn options(&self) -> Options {
        let mut options = Options::new();
        let tight = self.set.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        for setting in tight.split([' ', ',', ';']).filter(|setting| !setting.is_empty()) {
            let (name, value) = setting.split_once('=').unwrap_or((setting, ""));
            options = options.set(name, value);
        }
        options = if self.machine == "gier" { options.machine(Machine::Gier) } else { options };
        options = match &*self.from {
            "postfix" => options.postfix(),
            "prefix" => options.prefix(),
            _ => options,
        };
        options = Library::shipped(&self.library).into_iter().fold(options, Options::library);
        if self.fold == "no" { options.no_fold() } else { options }
    }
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

/// Makes room for a request of so many bytes.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    let mut bytes = REQUEST.lock().unwrap_or_else(PoisonError::into_inner);
    bytes.resize(length, 0);
    bytes.as_mut_ptr()
}

/// Answers with steps for the viewer.
#[unsafe(no_mangle)]
pub extern "C" fn record() {
    let request = Request::take();
    let wanted = TraceOptions::new().skip(request.skip).run(RunOptions::new().max_memory(MEMORY));
    let one = [Stage::Eval, Stage::Machine].into_iter().find(|it| it.name() == request.stage);
    let wanted = if let Some(stage) = one { wanted.stages(&[stage]) } else { wanted };
    let input = &mut request.input.as_bytes();
    let text =
        gier_algol::record(&request.source(), &request.options(), &wanted, request.most, input);
    answer(text.as_ptr(), text.len());
}

/// Runs to the end, unwatched, and answers with the error that ended the run, or with `null`.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    let request = Request::take();
    let source = request.source();
    let limits = RunOptions::new().max_memory(MEMORY);
    let never = || {
        printed(std::ptr::null(), 0);
        false
    };
    let error = match gier_algol::compile(&source, &request.options()) {
        Ok(program) => {
            program.run_until(&limits, &mut request.input.as_bytes(), &mut Printer, &never).err()
        }
        Err(refusal) => refusal.diagnostics().first().cloned(),
    };
    let text = serde_json::json!(error.map(|error| serde_json::json!({
        "code": error.code(),
        "isError": true,
        "from": error.range().start,
        "to": error.range().end,
        "message": error.message(),
        "hints": error.hints().collect::<Vec<_>>(),
        "text": error.render(&source),
    })))
    .to_string();
    answer(text.as_ptr(), text.len());
}
