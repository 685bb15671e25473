//! Parallel loops on the cores that no job is using.
//!
//! The calling thread always takes part and helpers start only on idle cores. So a small job never
//! waits behind a large one, as it would in a shared pool, and a busy server is not oversubscribed.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

use crate::runtime::error::Result;

static BUSY: AtomicUsize = AtomicUsize::new(0);
static CORES: LazyLock<AtomicUsize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from).into());

pub fn cores() -> usize {
    CORES.load(Relaxed)
}

/// Sets this process's share of the machine. Helpers that are at work finish their loops.
pub fn limit_cores(cores: usize) {
    CORES.store(cores, Relaxed);
}

/// Marks one core as busy until it is dropped.
pub struct Core(());

impl Core {
    pub fn occupy() -> Self {
        BUSY.fetch_add(1, Relaxed);
        Self(())
    }

    fn idle() -> Option<Self> {
        let take = |busy: usize| (busy < cores()).then_some(busy + 1);
        BUSY.fetch_update(Relaxed, Relaxed, take).ok().map(|_| Self(()))
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        BUSY.fetch_sub(1, Relaxed);
    }
}

/// Runs both closures, side by side if a core is idle.
pub fn join<A, B: Send>(here: impl FnOnce() -> A, there: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let there = &there;
        let helper = Core::idle().and_then(|core| {
            let work = move || {
                let _core = core;
                there()
            };
            thread::Builder::new().spawn_scoped(scope, work).ok()
        });
        let first = here();
        match helper.map(thread::ScopedJoinHandle::join) {
            Some(Ok(second)) => (first, second),
            Some(Err(panic)) => std::panic::resume_unwind(panic),
            None => (first, there()),
        }
    })
}

/// Maps the items in order, and stops at an error.
pub fn map<T, U: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let threads = items.len().min(cores());
    let queue = Mutex::new(items.enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).map(|(at, item)| Ok((at, work(item)?))).collect();
    let mut results = on_threads(threads, &drain)?;
    results.sort_unstable_by_key(|&(at, _)| at);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

fn on_threads<U: Send>(
    threads: usize,
    drain: &(impl Fn() -> Result<Vec<U>> + Sync),
) -> Result<Vec<U>> {
    if threads <= 1 {
        return drain();
    }
    let (mine, others) = join(drain, || on_threads(threads - 1, drain));
    let mut results = mine?;
    results.append(&mut others?);
    Ok(results)
}
