//! The library's functions to compile, check and run a source.

use std::fmt;
use std::io::{BufRead, Write};

use crate::driver::compile::{Compilation, Keep};
use crate::driver::listing;
use crate::driver::options::Options;
use crate::driver::run::RunOptions;
use crate::present::{self, Appearance};
use crate::source::{Diagnostic, Source};
use crate::step::Unobserved;

/// Compiles a program or an expression file.
pub fn compile<'s>(source: &'s Source, options: &Options) -> Result<Program<'s>, CompileError> {
    let compiled = Compilation::new(source, options, Keep::Both);
    if compiled.has_errors() {
        Err(CompileError(compiled.diagnostics))
    } else {
        Ok(Program(compiled))
    }
}

/// Returns the errors and warnings of a source, in the order of its text.
///
/// ```
/// use gier_algol::{Options, Source, check};
///
/// let source = Source::new("example", "1 + 2\n3 + true");
/// let found = check(&source, &Options::new());
/// assert_eq!(found[0].code(), "operand-type");
/// assert_eq!(source.locate(&found[0]).line, 2);
/// assert!(found[0].render(&source).contains("3 + true"));
/// ```
pub fn check(source: &Source, options: &Options) -> Vec<Diagnostic> {
    Compilation::new(source, options, Keep::Nothing).diagnostics
}

/// A source that has compiled with no error.
#[derive(Debug)]
pub struct Program<'s>(Compilation<'s>);

impl Program<'_> {
    /// The warnings of the compilation.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The typed Polish string, one line an item.
    pub fn polish(&self) -> String {
        listing::text(|out| listing::polish(out, &self.0, 0, false, Appearance::PLAIN))
    }

    /// The machine's orders, one a line.
    pub fn orders(&self) -> String {
        listing::text(|out| listing::orders(out, &self.0, 0, Appearance::PLAIN))
    }

    /// Runs the program, with `input` as channel 0 and `output` as channel 1.
    ///
    /// The error is a run-time error, or says that a variable is read but never gets a value.
    ///
    /// This method drops the run's warnings, such as an overflow after which the GIER went on. Use
    /// [`Program::run_reporting`] to get them too.
    ///
    /// ```
    /// use gier_algol::{Engine, Options, RunOptions, Source, compile};
    ///
    /// let source = Source::new("example", "begin again: go to again end");
    /// let program = compile(&source, &Options::new()).unwrap();
    /// let options = RunOptions::new().engine(Engine::Polish).max_steps(1000);
    /// let error = program.run(&options, &mut std::io::empty(), &mut Vec::new()).unwrap_err();
    /// assert_eq!(error.code(), "step-limit");
    /// ```
    pub fn run(
        &self,
        options: &RunOptions,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> Result<(), Diagnostic> {
        self.run_until(options, input, output, &|| false)
    }

    /// Runs the program as [`Program::run`] does, and calls `stop` every few thousand steps. If
    /// `stop` returns `true`, the run ends with the error `interrupted`. `stop` may look at a
    /// clock, for example, or at a flag that another thread sets.
    ///
    /// This method drops the run's warnings. Use [`Program::run_reporting`] to get them too.
    pub fn run_until(
        &self,
        options: &RunOptions,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Diagnostic> {
        self.run_reporting(options, input, output, stop)
            .into_iter()
            .find(Diagnostic::is_error)
            .map_or(Ok(()), Err)
    }

    /// Runs the program as [`Program::run_until`] does, and returns all the diagnostics of the run:
    /// its warning, if it has one, and then its error, if it has one.
    ///
    /// ```
    /// use gier_algol::{Machine, Options, RunOptions, Severity, Source, compile};
    ///
    /// let source = Source::new("example", "integer i; i := maxint; i + 1");
    /// let program = compile(&source, &Options::new().machine(Machine::Gier)).unwrap();
    /// let found = program.run_reporting(&RunOptions::new(), &mut std::io::empty(), &mut Vec::new(), &|| false);
    /// assert_eq!((found[0].severity(), found[0].code()), (Severity::Warning, "overflow"));
    /// ```
    pub fn run_reporting(
        &self,
        options: &RunOptions,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        stop: &dyn Fn() -> bool,
    ) -> Vec<Diagnostic> {
        if let Some(refusal) = self.0.missing_values() {
            return vec![refusal];
        }
        let mut runtime = self.0.runtime(options, input, output);
        runtime.interrupt = Some(stop);
        let error = self.0.run(&mut runtime, options.engine, None, Unobserved).err();
        runtime.warning.take().into_iter().chain(error.map(|error| *error)).collect()
    }
}

impl Diagnostic {
    /// The diagnostic as the `gier` command draws it, with its source lines and hints.
    pub fn render(&self, source: &Source) -> String {
        present::diagnostic::render(self, source, Appearance::PLAIN)
    }
}

/// Why a source does not compile.
#[derive(Clone, Debug)]
pub struct CompileError(pub(crate) Vec<Diagnostic>);

impl CompileError {
    /// At least one error, and any warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for CompileError {}
