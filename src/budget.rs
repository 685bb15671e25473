//! The one thing every long loop consults: deadline, cancellation, memory and progress.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use crate::error::{Error, ErrorCode, Result};

/// The clock is read once in 2^14 units of work, so that `spend` suits inner loops.
const CHECK_INTERVAL_BITS: u32 = 14;

/// Where a running job is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Progress {
    /// What the engine is doing, in words.
    pub stage: &'static str,
    /// The steps of this stage that are finished.
    pub done: u64,
    /// The steps in this stage, where that is known.
    pub total: Option<u64>,
}

struct Shared {
    start: Instant,
    deadline_millis: AtomicU64,
    cancelled: AtomicBool,
    memory_limit: usize,
    memory_used: AtomicUsize,
    progress: Mutex<Progress>,
}

/// The limits of one computation. Clones share them, so that another thread can cancel or watch.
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
            start: Instant::now(),
            deadline_millis: AtomicU64::new(0),
            cancelled: AtomicBool::new(false),
            memory_limit: memory_bytes,
            memory_used: AtomicUsize::new(0),
            progress: Mutex::new(Progress { stage: "starting", done: 0, total: None }),
        };
        let budget =
            Self { shared: Arc::new(shared), meter: Meter::new(u64::MAX, None), is_quiet: false };
        budget.set_time_left(time);
        budget
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(Duration::MAX, usize::MAX)
    }

    pub fn set_time_left(&self, time: Duration) {
        let deadline = self.shared.start.elapsed().saturating_add(time).as_millis();
        self.shared.deadline_millis.store(deadline.try_into().unwrap_or(u64::MAX), Relaxed);
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    pub fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) {
            return Err(Error::new(ErrorCode::Cancelled, "the job was cancelled"));
        }
        let late = self.shared.start.elapsed().as_millis()
            > u128::from(self.shared.deadline_millis.load(Relaxed));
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

    pub fn report(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if self.is_quiet {
            return;
        }
        *self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner) =
            Progress { stage, done, total };
    }

    pub fn progress(&self) -> Progress {
        self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner).clone()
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
            let detail = format!("the job needs more than its {} MiB of memory", limit >> 20);
            return Err(Error::new(ErrorCode::MemoryLimit, detail));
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
    fn a_loop_stops_on_cancellation_and_on_the_deadline() {
        let budget = Budget::unlimited();
        budget.clone().cancel();
        assert_eq!(spin(&budget).unwrap_err().code, ErrorCode::Cancelled);
        let budget = Budget::new(Duration::ZERO, 0);
        assert_eq!(spin(&budget).unwrap_err().code, ErrorCode::TimeLimit);
    }

    #[test]
    fn an_attempt_that_runs_out_of_work_is_no_error_but_a_cancellation_is() {
        let budget = Budget::unlimited();
        assert_eq!(budget.within(1000, spin), Ok(None));
        budget.cancel();
        assert_eq!(budget.within(1000, spin).unwrap_err().code, ErrorCode::Cancelled);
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
