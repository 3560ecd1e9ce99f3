//! The running system: the store, frames, arrays, parameters, jumps and standard procedures.
//!
//! Both engines run on it, with frames of the same size, so they agree on every result and every
//! error. It knows neither of them.

mod array;
mod channel;
pub(crate) mod frame;
mod host;
mod inspect;
mod kept;
mod parameter;

use std::io::{BufRead, Write};

pub(crate) use array::{Address, Array};
pub(crate) use inspect::Inspector;
pub(crate) use kept::Kept;
pub(crate) use parameter::{Actual, ActualKind, Description, Fetched};

use index_vec::IndexVec;

use crate::arithmetic::{Fault, Machine, Outcome, Type, Word};
use crate::source::{Code, Diagnostic, Pos, Source};
use crate::standard::gier::Devices;
use crate::tables::{
    BlockId, FIRST_PARAMETER, Kind, LabelId, LoopId, MAIN, NO_LOOP, Purpose, RoutineId, Tables,
};
use frame::Entry;

/// The store that a run may take unless it is told otherwise, in bytes.
pub(crate) const DEFAULT_MEMORY: u64 = 2 << 30;
/// Addresses have 32 bits.
const MOST_CELLS: u64 = 0xF000_0000;
/// The store grows by at least so many cells at a time.
const GROWTH: usize = 1 << 10;
/// After so many steps a run asks again whether it is to stop.
const BETWEEN_ASKING: u64 = 1 << 12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub memory: u64,
}

pub(crate) struct Runtime<'a> {
    pub tables: &'a Tables,
    pub source: &'a Source,
    /// The constants, and then the stack of frames.
    pub store: Vec<Word>,
    /// Number 0 is no array. The fixed ones follow, and then the others as a stack.
    pub arrays: Vec<Array>,
    /// Where the main frame begins.
    pub main: usize,
    /// The size of each routine's frame.
    pub sizes: IndexVec<RoutineId, u32>,
    /// A frame may end here or before with no further ado.
    pub room: usize,
    array_cells: usize,
    limits: Limits,
    /// Is asked now and then whether the run is to be stopped.
    pub interrupt: Option<&'a dyn Fn() -> bool>,
    pub steps: u64,
    /// The order at which the machine starts, and the values from an earlier run.
    pub first_step: usize,
    pub kept: Kept,
    channels: channel::Channels<'a>,
    devices: Devices,
    /// Whether the program has called `stop`.
    is_stopped: bool,
    /// The last place that was given a value through its address.
    last_stored: Option<Address>,
}

impl<'a> Runtime<'a> {
    pub fn new(
        tables: &'a Tables,
        source: &'a Source,
        limits: Limits,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
    ) -> Runtime<'a> {
        let store: Vec<Word> = tables.pools.constants.words().collect();
        Runtime {
            tables,
            source,
            main: store.len(),
            store,
            arrays: vec![Array::default(); 1 + tables.fixed_arrays as usize],
            sizes: tables
                .routines
                .iter()
                .map(|routine| routine.variables + routine.depth)
                .collect(),
            room: 0,
            array_cells: 0,
            limits,
            interrupt: None,
            steps: 0,
            first_step: 0,
            kept: Kept::default(),
            channels: channel::Channels::new(input, output),
            devices: Devices::default(),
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
                self.arrays[1 + number as usize].decl = id;
                self.store[self.main + decl.cell as usize] =
                    Description::array(decl.ty, 1 + number as usize).0;
            }
        }
        self.apply_presets();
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

    /// Whether steps must be counted one by one.
    pub fn is_metered(&self) -> bool {
        self.limits.steps.is_some() || self.interrupt.is_some()
    }

    /// Counts a step that is about to be taken.
    #[inline]
    pub fn tick(&mut self) -> Outcome<()> {
        if Some(self.steps) == self.limits.steps {
            let fault = Fault::new(
                Code::StepLimit,
                format!("the run is stopped after {} steps", self.steps),
            );
            return Err(fault.hint("look for an endless loop, or raise `--max-steps`"));
        }
        if self.interrupt.is_some_and(|stop| self.steps.is_multiple_of(BETWEEN_ASKING) && stop()) {
            return Err(Fault::new(Code::Interrupted, "the run is interrupted"));
        }
        self.steps += 1;
        Ok(())
    }

    /// Where the frame at `frame` ends, and the next would begin.
    pub fn end_of(&self, frame: usize) -> usize {
        frame + self.sizes[frame::routine(&self.store, frame)] as usize
    }

    /// Makes a frame at `at`, whose parameters are in place.
    #[inline]
    pub fn enter(&mut self, at: usize, entry: Entry, caller: usize, resume: usize) -> Outcome<()> {
        let end = at + self.sizes[entry.routine] as usize;
        if end > self.room {
            self.grow(end)?;
        }
        frame::enter(&mut self.store, at, entry, caller, resume);
        Ok(())
    }

    /// The cells that frames and arrays may take together.
    fn capacity(&self) -> usize {
        (self.limits.memory / 8).min(MOST_CELLS) as usize
    }

    /// Beyond the last frame there is always room to put the next call's parameters.
    fn margin(&self) -> usize {
        (FIRST_PARAMETER + self.tables.longest_list + 2) as usize
    }

    fn measure_room(&mut self) {
        let allowed = (self.main + self.capacity()).saturating_sub(self.array_cells);
        self.room = allowed.min(self.store.len().saturating_sub(self.margin()));
    }

    #[cold]
    fn grow(&mut self, end: usize) -> Outcome<()> {
        let length = (end + self.margin() + GROWTH).max(self.store.len());
        if end - self.main + self.array_cells > self.capacity()
            || self.store.try_reserve(length - self.store.len()).is_err()
        {
            return Err(self.out_of_memory(
                "the calls in progress need",
                "look for a recursion that never ends",
            ));
        }
        self.store.resize(length, 0);
        self.measure_room();
        Ok(())
    }

    fn out_of_memory(&self, subject: &str, mend: &str) -> Box<Fault> {
        let or_raise =
            if self.capacity() < MOST_CELLS as usize { ", or raise `--max-memory`" } else { "" };
        let bytes = self.capacity() * 8;
        let units = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB"), (1, "bytes")];
        let (size, unit) = units
            .into_iter()
            .find(|&(size, _)| bytes >= size && bytes.is_multiple_of(size))
            .unwrap_or(units[3]);
        Fault::new(
            Code::MemoryLimit,
            format!("out of memory: {subject} more than the store of {} {unit}", bytes / size),
        )
        .hint(format!("{mend}{or_raise}"))
    }

    /// Clears a block's variables.
    pub fn begin(&mut self, block: BlockId, frame: usize) {
        let cells = &self.tables.block(block).cells;
        self.store[frame + cells.start as usize..frame + cells.end as usize].fill(0);
        if block == self.tables.outermost {
            self.apply_presets();
        }
    }

    /// Leaves the blocks and calls between here and a label. The result is the label and its
    /// frame, or nothing for the label that a switch gives when its index is out of range.
    pub fn go(&mut self, label: Word) -> Outcome<Option<(LabelId, usize)>> {
        let target = Description(label);
        let decl = self.tables.decls.get(target.decl()).filter(|_| label != 0);
        let Some((decl, Kind::Label(label, body))) = decl.map(|decl| (decl, decl.kind)) else {
            return Ok(None);
        };
        let frame = target.place();
        if let Some(running) = self.tables.routine(decl.routine).running_loop {
            let cell = &mut self.store[frame + self.tables.decl(running).cell as usize];
            if body != NO_LOOP
                && !(body..=self.tables.loops[body].last).contains(&LoopId::from_raw(*cell as u32))
            {
                let message = format!(
                    "a jump to `{}` leads into a `for` body from outside",
                    self.tables.name_of(target.decl())
                );
                return Err(
                    Fault::new(Code::JumpIntoFor, message).hint("move the label out of the body")
                );
            }
            *cell = body.raw().into();
        }
        self.release(frame, self.tables.block(decl.block).array_depth);
        Ok(Some((label, frame)))
    }

    /// The error for a fault at `at`. `call_site` gives the place of the call that a return
    /// address follows.
    #[cold]
    pub fn diagnose(
        &self,
        fault: Fault,
        at: Pos,
        frame: usize,
        call_site: impl Fn(usize) -> Pos,
    ) -> Box<Diagnostic> {
        let mut error = Diagnostic::error(fault.code, self.tables.span(at), fault.message);
        let alarm = fault.alarm.filter(|_| self.machine() == Machine::Gier);
        let alarm = alarm.map(|name| format!("the GIER's alarm: {name}"));
        error = alarm
            .into_iter()
            .chain(self.chain_of_calls(frame, call_site))
            .fold(error, Diagnostic::note);
        Box::new(match fault.hint {
            Some(hint) => error.hint(hint),
            None => error,
        })
    }

    /// A line for each call in progress, innermost first, with the middle of a long chain left out.
    fn chain_of_calls(&self, frame: usize, call_site: impl Fn(usize) -> Pos) -> Vec<String> {
        const INNER: usize = 5;
        const OUTER: usize = 3;
        let frames = || frame::callers(&self.store, frame, self.main);
        let total = frames().count();
        let line = |(depth, frame): (usize, usize)| {
            let routine = frame::routine(&self.store, frame);
            let name = self.tables.routine_name(routine);
            let what = || match self.tables.routine(routine).purpose {
                Purpose::Thunk(_) => "in a parameter called by name, used".into(),
                Purpose::Switch(_) => format!("in the switch `{name}`, used"),
                Purpose::Adapter(decl) => {
                    format!("in `{}` as a parameter, called", self.tables.name_of(decl))
                }
                _ => format!("in `{name}`, called"),
            };
            match depth {
                INNER if total > INNER + OUTER + 1 => {
                    format!("… {} more calls …", total - INNER - OUTER)
                }
                _ => format!(
                    "{} on line {}",
                    what(),
                    self.source.location(call_site(frame::resume(&self.store, frame))).line
                ),
            }
        };
        frames()
            .enumerate()
            .filter(|&(depth, _)| depth <= INNER || depth + OUTER >= total)
            .map(line)
            .collect()
    }

    /// Prints the value of a bare expression.
    pub fn print(&mut self, ty: Type, word: Word) -> Outcome<()> {
        self.channels.write(&format!("{}\n", crate::arithmetic::Value::new(ty, word)))
    }

    /// Whether the last line of the output is unfinished.
    pub fn is_mid_line(&self) -> bool {
        self.channels.mid_line
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.channels.flush()
    }
}
