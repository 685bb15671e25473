//! The one thing every long loop consults: deadline, work, memory and progress.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::parallel::lock;

/// The clock is read once in 2^14 units of work, so that `spend` suits inner loops.
const CHECK_INTERVAL_BITS: u32 = 14;

/// Where a running job is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Progress {
    /// What the engine is doing, in words.
    #[schema(value_type = String)]
    pub stage: Cow<'static, str>,
    /// The steps of this stage that are finished.
    pub done: u64,
    /// The steps in this stage, where that is known.
    pub total: Option<u64>,
}

impl Default for Progress {
    fn default() -> Self {
        Self { stage: "starting".into(), done: 0, total: None }
    }
}

pub fn out_of_memory(limit: usize) -> Error {
    Error::new(
        ErrorCode::MemoryLimit,
        format!("the job needs more than its {} MiB of memory", limit >> 20),
    )
}

struct Shared {
    deadline: Option<Instant>,
    memory_limit: usize,
    memory_used: AtomicUsize,
    progress: Mutex<Progress>,
}

/// The limits of one computation. Clones share them, so that another thread can watch.
#[derive(Clone)]
pub struct Budget {
    shared: Arc<Shared>,
    meter: Arc<Meter>,
    is_quiet: bool,
}

/// Counts the work of one attempt, and passes it on to the attempt that it is part of.
struct Meter {
    work: AtomicU64,
    limit: AtomicU64,
    parent: Option<Arc<Meter>>,
}

impl Meter {
    fn new(limit: u64, parent: Option<Arc<Self>>) -> Arc<Self> {
        Arc::new(Self { work: AtomicU64::new(0), limit: AtomicU64::new(limit), parent })
    }

    fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |meter| meter.parent.as_deref())
    }
}

impl Budget {
    pub fn new(time: Duration, memory_bytes: usize) -> Self {
        let shared = Shared {
            deadline: Instant::now().checked_add(time),
            memory_limit: memory_bytes,
            memory_used: AtomicUsize::new(0),
            progress: Mutex::default(),
        };
        Self { shared: Arc::new(shared), meter: Meter::new(u64::MAX, None), is_quiet: false }
    }

    pub fn unlimited() -> Self {
        Self::new(Duration::MAX, usize::MAX)
    }

    pub fn check(&self) -> Result<()> {
        let late = self.shared.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let is_spent = |meter: &Meter| meter.work.load(Relaxed) >= meter.limit.load(Relaxed);
        if late || self.meter.ancestors().any(is_spent) {
            return Err(Error::new(ErrorCode::TimeLimit, "the job ran out of time"));
        }
        Ok(())
    }

    /// Counts work, in units of about one word multiplication, and checks the limits now and then.
    pub fn spend(&self, work: usize) -> Result<()> {
        let before = self.meter.work.fetch_add(work as u64, Relaxed);
        let intervals = |work: u64| work >> CHECK_INTERVAL_BITS;
        let passed = intervals(before.saturating_add(work as u64)) - intervals(before);
        if passed == 0 {
            return Ok(());
        }
        for meter in self.meter.ancestors().skip(1) {
            meter.work.fetch_add(passed << CHECK_INTERVAL_BITS, Relaxed);
        }
        self.check()
    }

    pub fn work_done(&self) -> u64 {
        self.meter.work.load(Relaxed)
    }

    /// A budget for one attempt, which ends with this one or after `work` units of its own.
    pub fn part(&self, work: u64) -> Self {
        Self { meter: Meter::new(work, Some(self.meter.clone())), ..self.clone() }
    }

    /// For work on the side, whose stages are not the job's.
    pub fn quiet(self) -> Self {
        Self { is_quiet: true, ..self }
    }

    /// Ends a part, without ending the whole.
    pub fn exhaust(&self) {
        self.meter.limit.store(0, Relaxed);
    }

    /// Runs `attempt` for at most `work` units, and gives `None` if they or the memory run out.
    pub fn within<T>(
        &self,
        work: u64,
        attempt: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        match attempt(&self.part(work)) {
            Err(error) if error.code.is_exhaustion() => self.check().map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    pub fn memory_limit(&self) -> usize {
        self.shared.memory_limit
    }

    /// An empty claim on the job's memory, to be grown along with a large structure.
    pub fn reservation(&self) -> Reservation {
        Reservation { shared: self.shared.clone(), bytes: 0 }
    }

    pub fn report(&self, stage: impl Into<Cow<'static, str>>, done: u64, total: Option<u64>) {
        if self.is_quiet {
            return;
        }
        *lock(&self.shared.progress) = Progress { stage: stage.into(), done, total };
    }

    pub fn progress(&self) -> Progress {
        lock(&self.shared.progress).clone()
    }
}

/// Memory counted against a budget until it is dropped.
pub struct Reservation {
    shared: Arc<Shared>,
    bytes: usize,
}

impl Reservation {
    pub fn grow(&mut self, bytes: usize) -> Result<()> {
        let limit = self.shared.memory_limit;
        let add = |used: usize| used.checked_add(bytes).filter(|&total| total <= limit);
        if self.shared.memory_used.fetch_update(Relaxed, Relaxed, add).is_err() {
            return Err(out_of_memory(limit));
        }
        self.bytes += bytes;
        Ok(())
    }

    pub fn resize(&mut self, bytes: usize) -> Result<()> {
        if bytes >= self.bytes {
            return self.grow(bytes - self.bytes);
        }
        self.shared.memory_used.fetch_sub(self.bytes - bytes, Relaxed);
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.shared.memory_used.fetch_sub(self.bytes, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spin(budget: &Budget) -> Result<()> {
        loop {
            budget.spend(100)?;
        }
    }

    #[test]
    fn a_loop_stops_on_the_deadline() {
        let budget = Budget::new(Duration::ZERO, 0);
        assert_eq!(spin(&budget).unwrap_err().code, ErrorCode::TimeLimit);
    }

    #[test]
    fn an_attempt_that_runs_out_of_work_is_no_error_but_the_end_of_the_whole_is() {
        let budget = Budget::unlimited();
        assert_eq!(budget.within(1000, spin), Ok(None));
        budget.exhaust();
        assert_eq!(budget.within(1000, spin).unwrap_err().code, ErrorCode::TimeLimit);
    }

    #[test]
    fn memory_is_given_back_on_drop() {
        let budget = Budget::new(Duration::MAX, 100);
        let mut first = budget.reservation();
        first.grow(80).unwrap();
        assert_eq!(budget.reservation().grow(30).unwrap_err().code, ErrorCode::MemoryLimit);
        drop(first);
        assert_eq!(budget.reservation().grow(100), Ok(()));
    }
}
