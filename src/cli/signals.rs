//! Postpones Ctrl-C, SIGTERM and similar signals while a temporary file has a name.
//!
//! On Unix the signals are blocked, and no handler is set. So a signal still has its usual effect
//! afterwards, and a signal that was ignored, as under `nohup`, stays ignored.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(super) use system::{postponed, prepare_for_threads};

/// Returns the lock that is held during work which no signal may cut short.
fn lock() -> MutexGuard<'static, ()> {
    static BUSY: Mutex<()> = Mutex::new(());
    BUSY.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
mod system {
    use std::{io, thread};

    use nix::sys::signal::{SigSet, SigmaskHow, Signal, raise};

    fn ending_signals() -> SigSet {
        SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT])
    }

    /// Does `work`. A signal that arrives in the meantime takes effect afterwards.
    pub fn postponed<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let _busy = super::lock();
        let before = ending_signals().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
        let result = work();
        before.thread_set_mask()?;
        result
    }

    /// Must succeed before threads are started that call `postponed`. The system gives a signal to
    /// any thread that does not block it. So all threads block the signals, and one waits for them.
    pub fn prepare_for_threads() -> io::Result<()> {
        let signals = ending_signals();
        let before = signals.thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
        let pass_on = move || -> nix::Result<()> {
            loop {
                let signal = signals.wait()?;
                let _busy = super::lock();
                signals.thread_unblock()?;
                raise(signal)?;
                signals.thread_block()?;
            }
        };
        let started = thread::Builder::new().spawn(pass_on);
        if started.is_err() {
            before.thread_set_mask()?;
        }
        started.map(drop)
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;
    use std::sync::Once;

    /// The exit code of a process that Ctrl-C has ended.
    const INTERRUPTED: i32 = 130;

    /// Does `work`. A Ctrl-C in the meantime takes effect afterwards.
    pub fn postponed<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            // With no handler, the worst result is a hidden file left behind.
            let _ = ctrlc::try_set_handler(|| {
                let _busy = super::lock();
                std::process::exit(INTERRUPTED)
            });
        });
        let _busy = super::lock();
        work()
    }

    /// The handler of Ctrl-C serves all threads, so there is nothing to prepare.
    pub fn prepare_for_threads() -> io::Result<()> {
        Ok(())
    }
}
