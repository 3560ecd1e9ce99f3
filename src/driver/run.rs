//! Running a compiled source on either engine.

use std::io::{BufRead, Write};

use crate::driver::compile::Compilation;
#[cfg(feature = "cli")]
use crate::driver::compile::Keep;
use crate::machine::{self, Counts};
use crate::polish;
use crate::runtime::{DEFAULT_MEMORY, Limits, Runtime};
use crate::source::Diagnostic;
use crate::step::Observer;

/// What runs a program. Both engines give the same output and the same errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The register machine, which runs the orders of pass 7.
    #[default]
    Machine,
    /// The operand-stack evaluator, which runs the Polish string of pass 6.
    Polish,
}

#[cfg(feature = "cli")]
impl Engine {
    /// Returns what a compilation must keep for this engine to run it.
    pub(crate) fn needs(self) -> Keep {
        if self == Engine::Machine { Keep::Orders } else { Keep::Polish }
    }
}

/// How a program is to be run.
#[derive(Clone, Copy, Debug)]
pub struct RunOptions {
    pub(crate) engine: Engine,
    pub(crate) limits: Limits,
}

impl Default for RunOptions {
    fn default() -> RunOptions {
        RunOptions {
            engine: Engine::Machine,
            limits: Limits { steps: None, memory: DEFAULT_MEMORY, clock: None },
        }
    }
}

impl RunOptions {
    /// Returns the default options: the register machine, 2 GiB of memory and no limit on steps.
    pub fn new() -> RunOptions {
        RunOptions::default()
    }

    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> RunOptions {
        RunOptions { engine, ..self }
    }

    /// Gives the program a clock, in seconds. Without one, the time is always 0.
    pub fn clock(mut self, seconds: fn() -> f64) -> RunOptions {
        self.limits.clock = Some(seconds);
        self
    }

    /// Ends the run with an error after `steps` orders or Polish symbols.
    pub fn max_steps(mut self, steps: u64) -> RunOptions {
        self.limits.steps = Some(steps);
        self
    }

    /// Ends the run with an error if its frames and arrays need more than `bytes` bytes.
    pub fn max_memory(mut self, bytes: u64) -> RunOptions {
        self.limits.memory = bytes;
        self
    }
}

impl Compilation<'_> {
    /// Returns the run-time state for this source, not yet started.
    pub fn runtime<'a>(
        &'a self,
        options: &RunOptions,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
    ) -> Runtime<'a> {
        let fault_notes = &self.polish.fault_notes;
        Runtime::new(&self.tables, fault_notes, self.whole(), options.limits, input, output)
    }

    /// Runs to the end. The output is flushed, whether or not the run fails.
    pub fn run(
        &self,
        runtime: &mut Runtime,
        engine: Engine,
        counts: Option<&mut Counts>,
        observer: impl Observer,
    ) -> Result<(), Box<Diagnostic>> {
        runtime.start().map_err(|fault| runtime.diagnose(*fault, 0, runtime.main, |_| 0))?;
        let engine = if self.code.is_listed() { Engine::Machine } else { engine };
        let outcome = match engine {
            Engine::Machine => machine::simulate(&self.code, runtime, counts, observer),
            Engine::Polish => polish::evaluate(&self.polish.symbols, runtime, observer),
        };
        runtime.warning = runtime.warning.take().map(|it| it.within(self.with_files.as_ref()));
        let flushed =
            runtime.flush().map_err(|fault| runtime.diagnose(*fault, 0, runtime.main, |_| 0));
        outcome.and(flushed).map_err(|error| Box::new(error.within(self.with_files.as_ref())))
    }
}
