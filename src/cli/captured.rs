//! Runs programs and keeps their output in memory. The limits are small enough for several runs at
//! a time.

use std::io::{self, Write};

use super::args::RunLimits;
use crate::driver::compile::Compilation;
use crate::runtime::DEFAULT_MEMORY;
use crate::source::{Code, Diagnostic};
use crate::step::Unobserved;
use crate::{Engine, RunOptions};

/// The default limit on steps for `gier test` and `gier run --each-line`.
pub(super) const DEFAULT_STEPS: u64 = 50_000_000;
/// How many bytes of output are shown for a run that was stopped at a limit.
const STOPPED_OUTPUT: usize = 1000;
const MOST_OUTPUT_MIB: usize = 4;

/// The most memory that a run on a worker thread gets, in bytes.
const WORKER_STORE: u64 = 32 << 20;
/// The memory that a run on the main thread gets first, unless `--max-memory` is given. A run that
/// fills it with no deep recursion is repeated with `DEFAULT_MEMORY`.
const RECURSION_STORE: u64 = 384 << 20;

/// The thread on which a run takes place. An allocator keeps the memory that each thread has freed.
/// So runs that need much memory all take place on the main thread, one after another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Thread {
    Main,
    Worker,
}

pub(super) struct Ran {
    pub output: Vec<u8>,
    pub error: Option<Box<Diagnostic>>,
    pub steps: u64,
    /// Whether the run filled its memory in a deep recursion.
    was_deep: bool,
}

impl Ran {
    pub fn ends_in(&self, code: Code) -> bool {
        self.error.as_ref().is_some_and(|error| error.code == code)
    }

    /// Whether the run was stopped at a limit on steps or output.
    pub fn is_stopped(&self) -> bool {
        self.ends_in(Code::StepLimit) || self.ends_in(Code::Output)
    }

    /// The output, or its beginning if the run was stopped.
    pub fn shown(&self) -> String {
        let most = if self.is_stopped() { STOPPED_OUTPUT } else { usize::MAX };
        String::from_utf8_lossy(&self.output[..most.min(self.output.len())]).into_owned()
    }
}

/// Runs a compiled source. Returns `None` if the run needs more memory than a worker thread may
/// take.
pub(super) fn run(
    compiled: &Compilation,
    engine: Engine,
    limits: RunLimits,
    input: &[u8],
    thread: Thread,
) -> Option<Ran> {
    let with_store = |bytes: u64| {
        let options = limits.over(RunOptions::new().max_steps(DEFAULT_STEPS)).max_memory(bytes);
        let (mut input, mut output) = (input, Capped::new(MOST_OUTPUT_MIB));
        let mut runtime = compiled.runtime(&options, &mut input, &mut output);
        let error = compiled.run(&mut runtime, engine, None, Unobserved).err();
        let is_full = error.as_ref().is_some_and(|error| error.code == Code::MemoryLimit);
        let steps = runtime.steps;
        let was_deep = is_full && runtime.has_been_deep();
        Ran { output: output.bytes, error, steps, was_deep }
    };
    let store = limits.max_memory.unwrap_or(RECURSION_STORE);
    if thread == Thread::Worker && store > WORKER_STORE {
        let ran = with_store(WORKER_STORE);
        return if ran.ends_in(Code::MemoryLimit) { None } else { Some(ran) };
    }
    let ran = with_store(store);
    let may_have_more =
        ran.ends_in(Code::MemoryLimit) && limits.max_memory.is_none() && !ran.was_deep;
    Some(if may_have_more { with_store(DEFAULT_MEMORY) } else { ran })
}

/// A buffer for output. A write that would take it beyond its limit fails.
pub(super) struct Capped {
    pub bytes: Vec<u8>,
    most_mib: usize,
}

impl Capped {
    pub fn new(most_mib: usize) -> Capped {
        Capped { bytes: Vec::new(), most_mib }
    }
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > self.most_mib << 20 {
            return Err(io::Error::other(format!(
                "at most {} MiB of it can be kept",
                self.most_mib
            )));
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
