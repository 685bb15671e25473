//! Runs the engine in child processes, so that whatever happens to a job happens to it alone.
//!
//! GMP and FLINT abort when memory runs out and cannot be interrupted, and a stack overflow ends a
//! process. A child can be measured and killed at any moment. Children stay warm between jobs.

pub mod child;
mod crash;
mod process;
mod protocol;

use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::watch;

use self::process::{Ending, Process};
pub use self::protocol::Assignment;
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::service::metrics::METRICS;
use crate::tasks::Answer;

/// How many children a job may kill before it is given up.
const TRIES: u32 = 3;

#[derive(Clone, Copy)]
pub struct Limits {
    pub stack_bytes: usize,
    pub answer_bytes: usize,
}

pub struct Supervisor {
    limits: Limits,
    idle: Mutex<Vec<Process>>,
    /// How many jobs are running. They share the cores.
    running: watch::Sender<usize>,
}

/// Counts a job as running. If its child has not come back, a new one takes its place.
struct Running<'a> {
    supervisor: &'a Supervisor,
    returned: Option<Process>,
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let supervisor = self.supervisor;
        supervisor.running.send_modify(|count| *count -= 1);
        // A failure to start one is reported to the next job, which tries again.
        let next = self.returned.take().or_else(|| Process::start(supervisor.limits).ok());
        supervisor.idle().extend(next);
    }
}

impl Supervisor {
    pub fn start(children: usize, limits: Limits) -> Result<Self> {
        let idle = (0..children).map(|_| Process::start(limits)).collect::<Result<_>>()?;
        Ok(Self { limits, idle: Mutex::new(idle), running: watch::Sender::new(0) })
    }

    /// Dropping the future kills the child.
    pub async fn run(
        &self,
        assignment: &Assignment,
        progress: &watch::Sender<Progress>,
    ) -> Result<Answer> {
        let mut tries = 0;
        loop {
            let mut process = self.take_idle()?;
            self.running.send_modify(|count| *count += 1);
            let mut running = Running { supervisor: self, returned: None };
            match process.run(assignment, self.running.subscribe(), progress).await {
                Ending::Finished(outcome) => {
                    running.returned = process.is_reusable().then_some(process);
                    return outcome;
                }
                Ending::Stopped(error) => return Err(error),
                Ending::Died(death) => {
                    METRICS.engine_deaths.inc();
                    tracing::warn!(%death, "the engine's process died");
                    tries += 1;
                    if let Some(error) = death.verdict() {
                        return Err(error);
                    } else if tries == TRIES {
                        let why = format!("the job's process died {TRIES} times; last, {death}");
                        return Err(Error::internal(why));
                    }
                }
            }
        }
    }

    /// The one that was used last, whose memory is the warmest.
    fn take_idle(&self) -> Result<Process> {
        let mut idle = self.idle();
        while let Some(mut process) = idle.pop() {
            if process.is_alive() {
                return Ok(process);
            }
        }
        Process::start(self.limits)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
