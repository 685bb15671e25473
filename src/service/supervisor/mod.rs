//! Runs the engine in child processes, so that whatever happens to a job happens to it alone.
//!
//! GMP and FLINT abort when memory runs out and cannot be interrupted, and a stack overflow ends a
//! process. A child can be measured and killed at any moment. Children stay warm between jobs.

pub mod child;
mod crash;
mod priority;
mod process;
mod protocol;
#[cfg(target_os = "linux")]
mod time_slice;

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::watch;

pub use self::crash::defect;
use self::process::{Ending, Process};
pub use self::process::{Limits, Role};
pub use self::protocol::Assignment;
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::service::metrics::METRICS;
use crate::tasks::Answer;

pub const DEFAULT_STACK_KIB: u32 = 16384;
/// How many children a job may kill before it is given up.
const MAX_CRASHES: u32 = 3;

pub struct Supervisor {
    role: Role,
    limits: Limits,
    idle: Mutex<Vec<Process>>,
    /// Whether a child that has gone is replaced at once, and not only when a job needs one.
    is_replacing: AtomicBool,
    /// How many jobs are running. They share the cores.
    running: watch::Sender<usize>,
}

/// Counts a job as running. If its child has not come back, a new one takes its place.
struct Running<'a> {
    supervisor: &'a Supervisor,
    returned: Option<Process>,
}

impl<'a> Running<'a> {
    fn new(supervisor: &'a Supervisor) -> Self {
        supervisor.running.send_modify(|count| *count += 1);
        Self { supervisor, returned: None }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.supervisor.running.send_modify(|count| *count -= 1);
        let next = self.returned.take().or_else(|| self.supervisor.replacement());
        self.supervisor.idle().extend(next);
    }
}

impl Supervisor {
    pub fn start(role: Role, children: usize, limits: Limits) -> Result<Self> {
        let idle = (0..children).map(|_| Process::start(role, limits)).collect::<Result<_>>()?;
        Ok(Self {
            role,
            limits,
            idle: Mutex::new(idle),
            is_replacing: AtomicBool::new(role == Role::Service),
            running: watch::Sender::new(0),
        })
    }

    /// Dropping the future kills the child.
    pub async fn run(
        &self,
        assignment: &Assignment,
        progress: &watch::Sender<Progress>,
    ) -> Result<Answer> {
        let mut crashes = 0;
        loop {
            let mut process = self.take_idle()?;
            let mut running = Running::new(self);
            let crash = match process.run(assignment, self.running.subscribe(), progress).await {
                Ending::Finished(outcome) => {
                    if process.is_reusable() {
                        running.returned = Some(process);
                    } else {
                        process.retire().await;
                    }
                    return outcome;
                }
                Ending::PastLimit(error) => {
                    process.retire().await;
                    return Err(error);
                }
                Ending::Unreachable => process.end().await,
            };
            METRICS.engine_deaths.inc();
            tracing::warn!(death = %crash, "the engine's process died");
            crashes += 1;
            if let Some(error) = crash.job_error() {
                return Err(error);
            } else if crashes == MAX_CRASHES {
                let why = format!("the job's process died {MAX_CRASHES} times; last, {crash}");
                return Err(Error::internal(why));
            }
        }
    }

    /// For when no more jobs will come.
    pub fn stop_replacing(&self) {
        self.is_replacing.store(false, SeqCst);
    }

    pub async fn retire_idle_children(&self) {
        let children = std::mem::take(&mut *self.idle());
        for process in children {
            process.retire().await;
        }
    }

    fn replacement(&self) -> Option<Process> {
        if !self.is_replacing.load(SeqCst) {
            return None;
        }
        // A failure to start one is reported to the next job, which tries again.
        Process::start(self.role, self.limits).ok()
    }

    /// The one that was used last, whose memory is the warmest.
    fn take_idle(&self) -> Result<Process> {
        let mut idle = self.idle();
        while let Some(mut process) = idle.pop() {
            if process.is_alive() {
                return Ok(process);
            }
        }
        Process::start(self.role, self.limits)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
