//! Parallel loops on the cores that no job is using.
//!
//! The calling thread always takes part and helpers start only on idle cores. So a small job never
//! waits behind a large one, as it would in a shared pool, and a busy server is not oversubscribed.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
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
    let mut here = Some(here);
    let mut first = None;
    let second = Mutex::new(None);
    side_by_side(&mut || first = here.take().map(|here| here()), &|| {
        *lock(&second) = Some(there());
    });
    first.zip(lock(&second).take()).expect("both closures have run")
}

/// Maps the items in order, and stops at an error.
pub fn map<T, U: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let count = items.len();
    let queue = Mutex::new(items.enumerate());
    let results = Mutex::new((0..count).map(|_| None).collect::<Vec<Option<U>>>());
    repeat_on_threads(count.min(cores()), &|| {
        let Some((at, item)) = lock(&queue).next() else { return Ok(Queue::Empty) };
        let result = work(item)?;
        lock(&results)[at] = Some(result);
        Ok(Queue::MayHaveMore)
    })?;
    Ok(std::mem::take(&mut *lock(&results)).into_iter().flatten().collect())
}

/// Takes a lock whether or not a thread has panicked with it: the panic is passed on anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

enum Queue {
    Empty,
    MayHaveMore,
}

// Threads are started only in the functions below. These are not generic, because the code that
// starts a thread is large, and would be compiled again for every caller and field.

fn repeat_on_threads(threads: usize, step: &(dyn Fn() -> Result<Queue> + Sync)) -> Result<()> {
    let first_error = OnceLock::new();
    on_threads(threads, &|| {
        while first_error.get().is_none() {
            match step() {
                Ok(Queue::MayHaveMore) => {}
                Ok(Queue::Empty) => break,
                Err(error) => drop(first_error.set(error)),
            }
        }
    });
    first_error.into_inner().map_or(Ok(()), Err)
}

fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    if threads <= 1 {
        return work();
    }
    side_by_side(&mut || work(), &|| on_threads(threads - 1, work));
}

fn side_by_side(here: &mut dyn FnMut(), there: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        let helper = Core::idle().and_then(|core| {
            let work = move || {
                let _core = core;
                there();
            };
            thread::Builder::new().spawn_scoped(scope, work).ok()
        });
        here();
        match helper.map(thread::ScopedJoinHandle::join) {
            Some(Ok(())) => {}
            Some(Err(panic)) => std::panic::resume_unwind(panic),
            None => there(),
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::error::Error;

    #[test]
    fn results_keep_their_sequence_and_an_error_is_passed_on() {
        assert_eq!(map(0..100, |i| Ok(2 * i)), Ok((0..100).map(|i| 2 * i).collect()));
        let fail_at_7 = |i: u32| if i == 7 { Err(Error::internal("seven")) } else { Ok(i) };
        assert_eq!(map(0..100, fail_at_7), Err(Error::internal("seven")));
    }
}
