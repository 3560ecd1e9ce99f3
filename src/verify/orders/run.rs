//! Runs the source or the answer on one set of values.

use crate::arithmetic::{Type, Value, Word};
use crate::driver::compile::Compilation;
use crate::driver::run::RunOptions;
use crate::machine::simulate;
use crate::polish::evaluate;
use crate::source::{Code, Diagnostic};
use crate::step::Unobserved;

/// The most bytes that the frames and arrays of one run may take.
const MEMORY: u64 = 16 << 20;

/// A variable of the source that the source or the answer uses.
pub(super) struct Variable {
    pub name: String,
    pub ty: Type,
    /// Its cell in the source's main frame.
    pub source_cell: u32,
    /// Its cell in the answer's main frame, if an order of the answer names it.
    pub answer_cell: Option<u32>,
    /// Whether the source or the answer reads it.
    pub is_read: bool,
    /// Whether the source has an assignment to it.
    pub is_assigned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    /// The source runs as its Polish string, so pass 7 has no part in a verdict.
    Source,
    Answer,
}

/// What a run did.
pub(super) struct Run {
    pub printed: Vec<Value>,
    /// The last value of each variable.
    pub finals: Vec<Word>,
    pub steps: u64,
    pub error: Option<Box<Diagnostic>>,
}

impl Run {
    pub fn ended_with(&self, code: Code) -> bool {
        self.error.as_ref().is_some_and(|error| error.code == code)
    }
}

pub(super) struct Runner<'a> {
    source: &'a Compilation<'a>,
    answer: &'a Compilation<'a>,
    pub variables: &'a [Variable],
    /// The store of the last run. Every run takes it over, because to allocate and clear a new
    /// store would take a hundred times as long as to run a formula.
    store: Vec<Word>,
    /// The work of all runs so far: their steps, and the cells that were prepared for them.
    pub work: u64,
}

impl<'a> Runner<'a> {
    pub fn new(
        source: &'a Compilation,
        answer: &'a Compilation,
        variables: &'a [Variable],
    ) -> Runner<'a> {
        Runner { source, answer, variables, store: Vec::new(), work: 0 }
    }

    /// Runs one side with these first values of the variables, for at most `most_steps`. Only the
    /// first `most_printed` printed values are kept.
    pub fn run(
        &mut self,
        side: Side,
        values: &[Word],
        most_steps: u64,
        most_printed: usize,
    ) -> Run {
        let compiled = if side == Side::Source { self.source } else { self.answer };
        let cell_of = |variable: &Variable| match side {
            Side::Source => Some(variable.source_cell as usize),
            Side::Answer => variable.answer_cell.map(|cell| cell as usize),
        };
        let mut printed = Vec::new();
        let mut keep_printed = |value| {
            if printed.len() < most_printed {
                printed.push(value);
            }
        };
        let options = RunOptions::new().max_steps(most_steps).max_memory(MEMORY);
        let mut input = std::io::empty();
        // There is no room for text, so a standard procedure that writes ends the run.
        let mut output: &mut [u8] = &mut [];
        let mut runtime = compiled.runtime(&options, &mut input, &mut output);
        runtime.on_print = Some(&mut keep_printed);
        let prepared_cells = runtime.take_over(std::mem::take(&mut self.store));
        let main = runtime.main;

        let started = runtime.start().map_err(|fault| runtime.diagnose(*fault, 0, main, |_| 0));
        let outcome = started.and_then(|()| {
            for (variable, &word) in self.variables.iter().zip(values) {
                if let Some(cell) = cell_of(variable) {
                    runtime.store[main + cell] = word;
                }
            }
            match side {
                Side::Source => evaluate(&compiled.polish.symbols, &mut runtime, Unobserved),
                Side::Answer => simulate(&compiled.code, &mut runtime, None, Unobserved),
            }
        });
        let mut error = outcome.err();
        if side == Side::Source {
            // The GIER goes on after some overflows, but the source then has no true result.
            error = error.or(runtime.warning.take().map(Box::new));
        }

        let last_value = |(variable, &first): (&Variable, &Word)| {
            cell_of(variable).map_or(first, |cell| runtime.store[main + cell])
        };
        let finals = self.variables.iter().zip(values).map(last_value).collect();
        let steps = runtime.steps;
        self.work += steps + prepared_cells as u64;
        self.store = std::mem::take(&mut runtime.store);
        drop(runtime);
        Run { printed, finals, steps, error }
    }
}
