//! Tests many sources at a time, with the same results as one at a time.
//!
//! Worker threads test the sources, and the main thread reports them in order. A worker gives up on
//! a source that runs short of memory or time, since the other workers may be the cause. The main
//! thread then pauses the workers and tests that source again.

use std::collections::BTreeMap;
use std::iter;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError, RwLock};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

use super::outcome::Tested;
use crate::cli::captured::Thread;
use crate::cli::{Failure, signals};

const MOST_JOBS: usize = 256;
/// The most results that may wait to be reported while an earlier source is still being tested.
const MOST_WAITING: usize = 1024;
/// The address space that a thread may take for its stack, its runs and its allocator.
const THREAD_SPACE: usize = 256 << 20;
/// No run uses more memory than this, whatever `--max-memory` says.
const LARGEST_STORE: u64 = 30 << 30;

/// Returns how many of `wanted` workers there is room for, beside a run whose store has `store`
/// bytes. A thread keeps its address space until the process ends. Under a limit such as
/// `ulimit -v`, one worker too many would leave too little for a run that passes with `--jobs 1`.
pub(super) fn affordable(wanted: usize, store: u64) -> usize {
    if wanted < 2 {
        return 0;
    }
    // A growing store may reserve twice its size. One more share is for the thread of `signals`.
    let shares_kept = 2 * store.min(LARGEST_STORE).div_ceil(THREAD_SPACE as u64) as usize + 1;
    let reserve_share = || {
        let mut share = Vec::<u8>::new();
        share.try_reserve_exact(THREAD_SPACE).ok().map(|()| share)
    };
    let shares_wanted = shares_kept + wanted.min(MOST_JOBS);
    let shares: Vec<_> = iter::from_fn(reserve_share).take(shares_wanted).collect();
    // An allocation that nothing uses may be optimised away.
    std::hint::black_box(&shares).len().saturating_sub(shares_kept)
}

/// Tests the sources on up to `workers` threads, and reports them in order on this thread. `test`
/// returns `None` when a worker gives up. A terminal gets a progress bar.
pub(super) fn in_order<T: Sync>(
    sources: &[T],
    workers: usize,
    test: &(dyn Fn(&T, Thread) -> Option<Tested> + Sync),
    report: &mut dyn FnMut(Tested) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(sources.len() as u64).with_style(style.progress_chars("=> "));
    bar.tick();
    let test = |source: &T, thread| test(source, thread).inspect(|_| bar.inc(1));
    let workers = if workers > 1 && signals::prepare_for_threads().is_ok() { workers } else { 0 };

    // Each worker holds this lock for reading while it tests a source.
    let running = RwLock::new(());
    let (to_do, queue) = mpsc::channel::<usize>();
    let queue = Mutex::new(queue);
    let done = thread::scope(|scope| {
        // The workers end when this closure drops its ends of the two channels.
        let to_do = to_do;
        let (finished, results) = mpsc::channel();
        for _ in 0..workers {
            let (finished, queue, running) = (finished.clone(), &queue, &running);
            let work = move || {
                while let Some(index) = next_of(queue) {
                    let _running = running.read();
                    if finished.send((index, test(&sources[index], Thread::Worker))).is_err() {
                        break;
                    }
                }
            };
            if thread::Builder::new().spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        drop(finished);

        let mut unqueued = 0..sources.len();
        let mut waiting = BTreeMap::new();
        for (index, source) in sources.iter().enumerate() {
            let room = if index == 0 { MOST_WAITING } else { 1 };
            for next in unqueued.by_ref().take(room) {
                to_do.send(next).expect("the queue outlives this loop");
            }
            // With no workers, `recv` fails at once.
            while !waiting.contains_key(&index)
                && let Ok((other, tested)) = results.recv()
            {
                waiting.insert(other, tested);
            }
            let tested = waiting.remove(&index).flatten().or_else(|| {
                let _alone = running.write();
                test(source, Thread::Main)
            });
            let tested = tested.expect("the main thread never gives up");
            bar.suspend(|| report(tested))?;
        }
        Ok(())
    });
    bar.finish_and_clear();
    done
}

fn next_of(queue: &Mutex<Receiver<usize>>) -> Option<usize> {
    queue.lock().unwrap_or_else(PoisonError::into_inner).recv().ok()
}

#[cfg(test)]
mod tests {
    use std::path::PathBuf;
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::SeqCst;

    use super::*;

    #[test]
    fn a_source_that_a_worker_gives_up_is_tested_alone_and_reported_in_its_place() {
        let sources = Vec::from_iter(0..2 * MOST_WAITING);
        let path = |source: &usize| PathBuf::from(source.to_string());
        let running = AtomicUsize::new(0);
        let disturbed = AtomicUsize::new(0);
        let test = |source: &usize, thread| {
            let others_before = running.fetch_add(1, SeqCst);
            thread::yield_now();
            let others_after = running.fetch_sub(1, SeqCst) - 1;
            if thread == Thread::Main {
                disturbed.fetch_add(others_before + others_after, SeqCst);
            }
            let gives_up = thread == Thread::Worker && source.is_multiple_of(3);
            (!gives_up).then(|| Tested::new(&path(source), Vec::new()))
        };
        let mut reported = Vec::new();
        let done = in_order(&sources, 4, &test, &mut |tested| {
            reported.push(tested.path);
            Ok(())
        });
        assert!(done.is_ok());
        assert_eq!(reported, Vec::from_iter(sources.iter().map(path)));
        assert_eq!(disturbed.into_inner(), 0);
    }
}
