//! Runs one computation, for as long as some job wants it and this process has the lease.

use std::future::pending;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures::FutureExt;
use tokio::sync::{OwnedSemaphorePermit, watch};
use tokio::time::{sleep, timeout};

use super::pool::{Phase, Pool};
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::metrics::METRICS;
use crate::service::store::{Computation, Lease, LeaseState, RETRY_PAUSE, Store, WorkerKind, now};
use crate::service::supervisor::{Assignment, defect};
use crate::tasks::{Answer, Proof};

/// A whole worker seldom dies of a job, and a job should outlast any number of ordinary restarts.
const MAX_LOSSES: i64 = 25;
/// How often progress is shared and the lease is looked at.
const POLL_INTERVAL: Duration = Duration::from_millis(250);
/// Most jobs end sooner, and then cost no query.
const FIRST_POLL: Duration = Duration::from_millis(20);
/// An idle worker holds its permit for the moment in which it looks at the queue.
const PROMOTION_WAIT: Duration = Duration::from_millis(50);

/// It is busy until this is dropped.
pub struct Worker {
    pub kind: WorkerKind,
    pub permit: OwnedSemaphorePermit,
}

enum End {
    Outcome(Result<Answer>),
    /// Its jobs were cancelled or ran out of time, or another worker has it.
    Unwanted,
    Unfinished,
}

/// What became of a computation, for the log and the metrics.
#[derive(Clone, Copy)]
enum Fate {
    Succeeded,
    Failed,
    Stopped,
}

impl Fate {
    fn label(self) -> &'static str {
        match self {
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Stopped => "stopped",
        }
    }
}

#[tracing::instrument(name = "job", level = "error", skip_all, fields(job_id = computation.id, kind = computation.kind))]
pub async fn run(pool: Arc<Pool>, computation: Computation, lease: Lease, mut worker: Worker) {
    let Computation { id, kind, prove, memory_mib, created_at, losses, problem } = computation;
    let start = Instant::now();
    let queued_seconds = (now() - created_at).max(0) as f64 / 1000.0;
    let assignment = Assignment {
        kind,
        problem,
        proof: Proof::asked(prove),
        memory_bytes: pool.job_memory_mib.min(memory_mib as usize).saturating_mul(1 << 20),
        // Each of its jobs has a deadline of its own.
        time_limit: None,
    };
    let end = if losses >= MAX_LOSSES {
        End::Outcome(Err(Error::internal(format!("{losses} workers died while they ran the job"))))
    } else {
        compute(&pool, &id, lease, &assignment, &mut worker).await
    };
    let seconds = start.elapsed().as_secs_f64();
    let fate = match end {
        End::Outcome(outcome) => store_outcome(&pool.store, &id, lease, outcome).await,
        End::Unwanted => Fate::Stopped,
        End::Unfinished => {
            pool.hand_back(lease).await;
            return tracing::info!(seconds, "handed back");
        }
    };
    let kind = assignment.kind.as_str();
    METRICS.queue_seconds.with_label_values(&[kind]).observe(queued_seconds);
    METRICS.job_seconds.with_label_values(&[kind, fate.label()]).observe(seconds);
    tracing::info!(outcome = fate.label(), seconds, "finished");
}

async fn compute(
    pool: &Pool,
    id: &str,
    lease: Lease,
    assignment: &Assignment,
    worker: &mut Worker,
) -> End {
    let (reporter, progress) = watch::channel(Progress::default());
    pool.progress().insert(id.to_owned(), progress.clone());
    let end = fail_on_panic(async {
        tokio::select! {
            outcome = pool.supervisor.run(assignment, &reporter) => End::Outcome(outcome),
            () = watch_lease(&pool.store, id, lease, &progress) => End::Unwanted,
            () = express_time_is_up(pool, lease, worker) => End::Unfinished,
            () = pool.reaches(Phase::Stopping) => End::Unfinished,
        }
    })
    .await;
    // Not by its id: it can be running here twice, if this process was taken for dead.
    pool.progress().retain(|_, other| !other.same_channel(&progress));
    end
}

/// Nobody takes over from a process that is alive, so its jobs would otherwise stay `running` for ever.
async fn fail_on_panic(work: impl Future<Output = End>) -> End {
    let end = AssertUnwindSafe(work).catch_unwind().await;
    end.unwrap_or_else(|panic| End::Outcome(Err(defect(&*panic))))
}

/// Ends each job at its deadline, shares the progress, and returns when the lease is stale. While
/// the database is absent, the computation goes on.
async fn watch_lease(store: &Store, id: &str, lease: Lease, progress: &watch::Receiver<Progress>) {
    let mut changes = store.changes();
    let mut shared = Progress::default();
    let mut pause = FIRST_POLL;
    loop {
        let _ = timeout(pause, changes.of(id)).await;
        pause = match apply_deadlines(store, id, lease).await {
            Ok(Some(time_left)) => time_left.min(POLL_INTERVAL),
            Ok(None) => return,
            Err(_) => RETRY_PAUSE,
        };
        let current = progress.borrow().clone();
        if current != shared && store.share_progress(lease, &current).await.is_ok() {
            shared = current;
        }
    }
}

/// Fails the jobs that are out of time, and gives the time until the next, unless none is left.
async fn apply_deadlines(store: &Store, id: &str, lease: Lease) -> Result<Option<Duration>> {
    while let Some(deadline) = store.first_deadline(lease).await? {
        match u64::try_from(deadline - now()) {
            Ok(millis @ 1..) => return Ok(Some(Duration::from_millis(millis))),
            _ => store.time_out_jobs(id).await?,
        }
    }
    Ok(None)
}

/// Never returns for a regular worker, nor if one has come free by then and takes over.
async fn express_time_is_up(pool: &Pool, lease: Lease, worker: &mut Worker) {
    if worker.kind == WorkerKind::Express
        && let Some(express_time) = pool.express_time
    {
        sleep(express_time).await;
        let regular = pool.idle_workers(WorkerKind::Regular).acquire_owned();
        let Ok(Ok(permit)) = timeout(PROMOTION_WAIT, regular).await else { return };
        if pool.store.promote(lease).await.is_err() {
            return;
        }
        worker.kind = WorkerKind::Regular;
        worker.permit = permit;
    }
    pending().await
}

/// Waits for the database if need be.
async fn store_outcome(store: &Store, id: &str, lease: Lease, mut outcome: Result<Answer>) -> Fate {
    let mut pause = RETRY_PAUSE / 8;
    loop {
        if let Err(error) = &outcome
            && error.code == ErrorCode::Internal
        {
            tracing::error!(detail = ?error.detail, "the job failed");
        }
        match store.finish(lease, &outcome).await {
            Ok(LeaseState::Valid) if outcome.is_ok() => return Fate::Succeeded,
            Ok(LeaseState::Valid) => return Fate::Failed,
            Ok(LeaseState::Stale) => return Fate::Stopped,
            Err(error) if error.code == ErrorCode::Unavailable => {
                tracing::warn!(%error, "cannot store the outcome yet");
            }
            // The jobs must end even if the database will not have the answer.
            Err(error) => outcome = Err(error),
        }
        // A disk can have space for everything but this answer.
        if let Ok(None) = apply_deadlines(store, id, lease).await {
            return Fate::Stopped;
        }
        sleep(pause).await;
        pause = (2 * pause).min(4 * RETRY_PAUSE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_in_the_server_is_the_jobs_outcome() {
        let work = async {
            tokio::task::yield_now().await;
            panic!("out of bounds")
        };
        let End::Outcome(Err(error)) = fail_on_panic(work).await else { panic!("no failure") };
        assert_eq!(error.code, ErrorCode::Internal);
        assert_eq!(error.detail, "a defect in locoh: out of bounds");
    }
}
