//! The running system: the store, frames, arrays, parameters, jumps and standard procedures.
//!
//! The two engines (the evaluator of the Polish string, and the machine) both run on this module,
//! with frames of the same size, so they agree on every result and every error. This module depends
//! on neither engine.
//!
//! The *store* is one vector of 64-bit words, called *cells*. It holds the constants and then a
//! stack of frames. The elements of arrays are outside the store, in a vector for each array. A
//! word has no type tag, so the caller passes the type along with the word. Only a value of
//! type `any` carries its own type (see `any.rs`).
//!
//! A *routine* is any code that gets a frame: the main program, a procedure, a switch, or a
//! *thunk*, which computes an actual parameter that is called by name. The cell of such a parameter
//! holds a one-word [`Description`] of the actual parameter. While `p(i + 1)` uses its formal `x`,
//! the store is:
//!
//! ```text
//! constants | main frame: i | frame of p: x | frame of the thunk for i + 1
//! ```
//!
//! Here `x` describes the thunk and names the main frame, which becomes the thunk's static link. An
//! operation that fails returns a [`Fault`], and `backtrace.rs` adds the place in the source.

mod address;
mod any;
mod array;
mod backtrace;
mod channel;
mod description;
pub(crate) mod frame;
mod host;
mod inspect;
mod jump;
mod kept;
mod parameter;
mod passage;
mod shapes;
mod store;
mod symbolic;

use std::io::{BufRead, Write};

pub(crate) use address::Address;
pub(crate) use any::{Dynamic, on_numbers};
pub(crate) use array::{Array, are_kept};
pub(crate) use backtrace::FaultNotes;
pub(crate) use description::{Actual, ActualKind, Description};
pub(crate) use frame::Frames;
pub(crate) use inspect::Inspector;
pub(crate) use jump::JumpTarget;
pub(crate) use kept::Kept;
pub(crate) use parameter::{Fetched, Template};
pub(crate) use passage::Passage;
pub(crate) use shapes::Shapes;
pub(crate) use store::WINDOW;
pub(crate) use symbolic::Formula;

use index_vec::IndexVec;

use crate::arithmetic::{Fault, Machine, Outcome, Type, Value, Word};
use crate::source::{Code, Diagnostic, Remedy, Source};
use crate::standard::SystemState;
use crate::tables::{BlockId, Kind, MAIN, RoutineId, Tables};
use frame::Entry;

/// The default memory limit of a run, in bytes.
pub(crate) const DEFAULT_MEMORY: u64 = 2 << 30;
/// How many steps a run takes between two calls of `Runtime::interrupt`.
const BETWEEN_ASKING: u64 = 1 << 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub memory: u64,
    /// Returns the time in seconds. Without a clock, the time is always 0.
    pub clock: Option<fn() -> f64>,
}

pub(crate) struct Runtime<'a> {
    pub tables: &'a Tables,
    fault_notes: &'a FaultNotes,
    pub source: &'a Source,
    /// The constants, and then the stack of frames.
    pub store: Vec<Word>,
    /// All arrays, by number. Entry 0 is unused. Next come the *fixed* arrays, which get their
    /// numbers at compile time. The remaining entries are used as a stack.
    pub arrays: Vec<Array>,
    /// Where the main frame begins.
    pub main: usize,
    /// The size of each routine's frame.
    pub sizes: IndexVec<RoutineId, u32>,
    /// A frame that ends at or below this address fits in the store without growing it.
    pub store_limit: usize,
    array_cells: usize,
    limits: Limits,
    /// Called at intervals. The run stops if it returns true.
    pub interrupt: Option<&'a dyn Fn() -> bool>,
    next_asking: u64,
    /// If present, it gets the value of each bare expression, in place of the output.
    pub on_print: Option<&'a mut dyn FnMut(Value)>,
    pub steps: u64,
    /// The order at which the machine starts.
    pub first_step: usize,
    /// The values from an earlier run of the same interactive session.
    pub kept: Kept,
    /// The first fault after which the run continued with a substitute value.
    pub warning: Option<Diagnostic>,
    pub unknowns: symbolic::Unknowns,
    boxes: any::SharedBoxes,
    pub shapes: Shapes,
    channels: channel::Channels<'a>,
    systems: SystemState,
    /// The cell where the parameters of the running standard procedure begin.
    arguments_at: usize,
    /// Whether the program has called `stop`.
    is_stopped: bool,
    /// The address of the last variable that `store_at` assigned to.
    last_stored: Option<Address>,
}

impl<'a> Runtime<'a> {
    pub fn new(
        tables: &'a Tables,
        fault_notes: &'a FaultNotes,
        source: &'a Source,
        limits: Limits,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
    ) -> Runtime<'a> {
        let store: Vec<Word> = tables.pools.constants.words().collect();
        Runtime {
            tables,
            fault_notes,
            source,
            main: store.len(),
            store,
            arrays: vec![Array::default(); 1 + tables.fixed_arrays as usize],
            sizes: tables
                .routines
                .iter()
                .map(|routine| routine.variables + routine.depth)
                .collect(),
            store_limit: 0,
            array_cells: 0,
            limits,
            interrupt: None,
            next_asking: 0,
            on_print: None,
            steps: 0,
            first_step: 0,
            kept: Kept::default(),
            warning: None,
            unknowns: Default::default(),
            boxes: Default::default(),
            shapes: Default::default(),
            channels: channel::Channels::new(input, source.slice(tables.data).as_bytes(), output),
            systems: SystemState::default(),
            arguments_at: 0,
            is_stopped: false,
            last_stored: None,
        }
    }

    /// Makes the main frame.
    pub fn start(&mut self) -> Outcome<()> {
        if self.tables.decls.len().max(self.tables.routines.len()) > Description::MOST_IDS {
            return Err(Fault::new(
                Code::MemoryLimit,
                "the source has too many names and parameters to be run",
            ));
        }
        self.enter(self.main, Entry::of(MAIN, self.main), self.main, 0)?;
        for (id, decl) in self.tables.decls.iter_enumerated() {
            if let Kind::Array { fixed: Some(number), .. } = decl.kind {
                self.arrays[number as usize].decl = id;
                self.store[self.main + decl.cell as usize] =
                    Description::array(decl.ty, number as usize).0;
            }
        }
        self.apply_presets();
        self.begin_unknowns();
        self.restore();
        Ok(())
    }

    fn apply_presets(&mut self) {
        for &(decl, word) in &self.tables.presets {
            self.store[self.main + self.tables.decl(decl).cell as usize] = word;
        }
    }

    pub fn machine(&self) -> Machine {
        self.tables.machine
    }

    /// Converts a value from the type `from` to the type `to`.
    #[inline(always)]
    pub fn convert(&self, word: Word, from: Type, to: Type) -> Outcome<Word> {
        if from == to {
            Ok(word)
        } else if from.is_arithmetic() && to.is_arithmetic() && !self.is_unknown(word) {
            self.machine().convert(word, from, to)
        } else {
            self.fit(word, from, to, false)
        }
    }

    /// Returns the step count at which the step limit or the interrupt must next be checked. While
    /// `steps` is below it, an engine may take up to `at_a_time` steps without calling `tick`.
    pub fn free_until(&self, at_a_time: u64) -> u64 {
        let next_asking = self.interrupt.map_or(u64::MAX, |_| self.next_asking);
        self.limits.steps.unwrap_or(u64::MAX).saturating_sub(at_a_time).min(next_asking)
    }

    /// Counts a step that is about to be taken.
    #[inline]
    pub fn tick(&mut self) -> Outcome<()> {
        if Some(self.steps) == self.limits.steps {
            let fault = Fault::new(
                Code::StepLimit,
                format!("the run is stopped after {} steps", self.steps),
            );
            return Err(fault.advise("look for an endless loop, or ", Remedy::MaxSteps));
        }
        if let Some(stop) = self.interrupt
            && self.steps >= self.next_asking
        {
            self.next_asking = self.steps + BETWEEN_ASKING;
            if stop() {
                return Err(channel::interrupted());
            }
        }
        self.steps += 1;
        Ok(())
    }

    /// Clears a block's variables.
    #[inline]
    pub fn begin(&mut self, block: BlockId, frame: usize) {
        let cells = &self.tables.block(block).cells;
        self.store[frame + cells.start as usize..frame + cells.end as usize].fill(0);
        if block == self.tables.outermost {
            self.apply_presets();
        }
    }

    /// Prints the value of a bare expression.
    pub fn print(&mut self, ty: Type, word: Word) -> Outcome<()> {
        if let Some(take) = &mut self.on_print {
            take(Value::new(ty, word));
            return Ok(());
        }
        let text =
            self.unknowns.get(word).map_or_else(|| Value::new(ty, word).to_string(), |it| it.text);
        self.channels.write(&(text + "\n"))
    }

    /// Whether the last line of the output is unfinished.
    #[cfg(feature = "cli")]
    pub fn is_mid_line(&self) -> bool {
        self.channels.mid_line
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.channels.flush()
    }
}
