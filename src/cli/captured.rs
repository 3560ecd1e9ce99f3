//! Runs programs and keeps their output in memory. The limits are small enough for several runs at
//! a time.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::args::RunLimits;
use crate::driver::compile::Compilation;
use crate::runtime::DEFAULT_MEMORY;
use crate::source::{Code, Diagnostic, Pos};
use crate::step::Unobserved;
use crate::{Engine, RunOptions};

/// The default limit on steps for `gier test` and `gier run --each-line`.
pub(super) const DEFAULT_STEPS: u64 = 50_000_000;
/// The limit on the time of a run in `gier test`, unless `--timeout` or `--max-steps` is given.
pub(super) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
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
    /// The offset in the output and the source place of each piece that the machine printed.
    pub writes: Vec<(u32, Pos)>,
    pub error: Option<Box<Diagnostic>>,
    pub steps: u64,
    /// Whether the run filled its memory in a deep recursion.
    was_deep: bool,
}

impl Ran {
    pub fn ends_in(&self, code: Code) -> bool {
        self.error.as_ref().is_some_and(|error| error.code == code)
    }

    /// Whether the run was stopped at a limit on steps, output or time.
    pub fn is_stopped(&self) -> bool {
        self.ends_in(Code::StepLimit) || self.ends_in(Code::Output) || self.is_timed_out()
    }

    fn is_timed_out(&self) -> bool {
        self.ends_in(Code::Interrupted)
    }

    /// The output, or its beginning if the run was stopped. A run that ran out of time shows none,
    /// since how far it got is a matter of chance.
    pub fn shown(&self) -> String {
        if self.is_timed_out() {
            return String::new();
        }
        let most = if self.is_stopped() { STOPPED_OUTPUT } else { usize::MAX };
        String::from_utf8_lossy(&self.output[..most.min(self.output.len())]).into_owned()
    }
}

/// Runs a compiled source. Returns `None` if a run on a worker thread runs short of memory or time.
/// It must then be repeated on the main thread, alone.
pub(super) fn run(
    compiled: &Compilation,
    engine: Engine,
    limits: RunLimits,
    input: &[u8],
    thread: Thread,
) -> Option<Ran> {
    let start = Instant::now();
    let is_late = || limits.timeout.is_some_and(|timeout| start.elapsed() >= timeout);
    let with_store = |bytes: u64| {
        let options = limits.over(RunOptions::new().max_steps(DEFAULT_STEPS)).max_memory(bytes);
        let (mut input, mut output) = (input, Capped::new(MOST_OUTPUT_MIB));
        let mut runtime = compiled.runtime(&options, &mut input, &mut output);
        if limits.timeout.is_some() {
            runtime.interrupt = Some(&is_late);
        }
        runtime.record_writes();
        let error = compiled.run(&mut runtime, engine, None, Unobserved).err();
        let error = error.map(|error| match limits.timeout {
            Some(timeout) if error.code == Code::Interrupted => timed_out(*error, timeout).into(),
            _ => error,
        });
        let is_full = error.as_ref().is_some_and(|error| error.code == Code::MemoryLimit);
        let steps = runtime.steps;
        let was_deep = is_full && runtime.has_been_deep();
        let writes = runtime.take_writes();
        Ran { output: output.bytes, writes, error, steps, was_deep }
    };
    let store = limits.max_memory.unwrap_or(RECURSION_STORE);
    if thread == Thread::Worker {
        let ran = with_store(store.min(WORKER_STORE));
        let ran_short = ran.ends_in(Code::MemoryLimit) || ran.is_timed_out();
        return (!ran_short).then_some(ran);
    }
    let ran = with_store(store);
    let may_have_more =
        ran.ends_in(Code::MemoryLimit) && limits.max_memory.is_none() && !ran.was_deep;
    Some(if may_have_more { with_store(DEFAULT_MEMORY) } else { ran })
}

fn timed_out(interruption: Diagnostic, timeout: Duration) -> Diagnostic {
    let seconds = timeout.as_secs_f64();
    interruption
        .with_message(format!("the run is stopped at its time limit of {seconds} s"))
        .hint("look for an endless loop, or raise `--timeout`")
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
