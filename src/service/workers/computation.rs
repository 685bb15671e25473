//! Runs one flight, for as long as some job wants it and this process has the lease.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::{OwnedSemaphorePermit, watch};
use tokio::time::{sleep, timeout};

use super::{Phase, Workers};
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::metrics::METRICS;
use crate::service::store::{Flight, Lane, Lease, RETRY_PAUSE, now};
use crate::service::supervisor::Assignment;
use crate::tasks::Answer;

/// A whole worker seldom dies of a job, and a job should outlast any number of ordinary restarts.
const MAX_LOSSES: i64 = 25;
/// How often progress is shared and the lease is looked at.
const TICK: Duration = Duration::from_millis(250);

enum End {
    Outcome(Result<Answer>),
    /// Its jobs were cancelled or ran out of time, or another worker has it.
    Unwanted,
    Unfinished,
}

#[tracing::instrument(name = "job", level = "error", skip_all, fields(job_id = flight.id, kind = flight.kind))]
pub async fn fly(
    workers: Arc<Workers>,
    flight: Flight,
    lane: Lane,
    lease: Lease,
    mut place: OwnedSemaphorePermit,
) {
    let Flight { id, kind, prove, memory_mib, created_at, losses, problem } = flight;
    let memory_mib = workers.settings.job_memory_mib.min(memory_mib as usize);
    let assignment =
        Assignment { kind, problem, prove, memory_bytes: memory_mib.saturating_mul(1 << 20) };
    let (start, waited) = (Instant::now(), (now() - created_at).max(0));
    let (reporter, progress) = watch::channel(Progress::default());
    workers.running().insert(id.clone(), progress.clone());
    let end = if losses >= MAX_LOSSES {
        End::Outcome(Err(Error::internal(format!("{losses} workers died while they ran the job"))))
    } else {
        tokio::select! {
            outcome = workers.supervisor.run(&assignment, &reporter) => End::Outcome(outcome),
            () = tend(&workers, &id, lease, progress) => End::Unwanted,
            () = end_of_trial(&workers, lease, &mut place), if lane == Lane::Express => End::Unfinished,
            () = workers.reaches(Phase::Stopping) => End::Unfinished,
        }
    };
    // The same flight can be here again, if this process was taken for dead.
    let own = reporter.subscribe();
    workers.running().retain(|_, other| !other.same_channel(&own));
    let seconds = start.elapsed().as_secs_f64();
    let outcome = match end {
        End::Outcome(outcome) => land(&workers, &id, lease, outcome).await,
        End::Unwanted => "stopped",
        End::Unfinished => {
            workers.hand_back(lease).await;
            return tracing::info!(seconds, "handed back");
        }
    };
    let kind = assignment.kind.as_str();
    METRICS.queue_seconds.with_label_values(&[kind]).observe(waited as f64 / 1000.0);
    METRICS.job_seconds.with_label_values(&[kind, outcome]).observe(seconds);
    tracing::info!(outcome, seconds, "finished");
}

/// Ends each job at its deadline, and returns when the lease has ended. While the database is
/// absent, the computation goes on.
async fn tend(workers: &Workers, id: &str, lease: Lease, progress: watch::Receiver<Progress>) {
    let store = &workers.store;
    let (mut changes, mut shared) = (store.changes(), Progress::default());
    // Most jobs end sooner, and then cost no query.
    let mut pause = Duration::from_millis(20);
    loop {
        let _ = timeout(pause, changes.of(id)).await;
        pause = match time_left(workers, id, lease).await {
            Ok(Some(left)) => left.min(TICK),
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
async fn time_left(workers: &Workers, id: &str, lease: Lease) -> Result<Option<Duration>> {
    while let Some(deadline) = workers.store.first_deadline(lease).await? {
        match u64::try_from(deadline - now()) {
            Ok(millis @ 1..) => return Ok(Some(Duration::from_millis(millis))),
            _ => workers.store.time_out_jobs(id).await?,
        }
    }
    Ok(None)
}

/// Returns when the trial's time is up, unless a worker has come free and the flight can stay.
async fn end_of_trial(workers: &Workers, lease: Lease, place: &mut OwnedSemaphorePermit) {
    sleep(Duration::from_secs(workers.settings.express_seconds.into())).await;
    // An idle worker holds its place for the moment in which it looks at the queue.
    if let Ok(Ok(free)) = timeout(TICK / 5, workers.main.clone().acquire_owned()).await
        && workers.store.promote_flight(lease).await.is_ok()
    {
        *place = free;
        std::future::pending().await
    }
}

/// Stores the outcome, waiting for the database if need be, and names what became of the flight.
async fn land(
    workers: &Workers,
    id: &str,
    lease: Lease,
    mut outcome: Result<Answer>,
) -> &'static str {
    let mut pause = RETRY_PAUSE / 8;
    loop {
        if let Err(error) = &outcome
            && error.code == ErrorCode::Internal
        {
            tracing::error!(detail = ?error.detail, "the job failed");
        }
        match workers.store.land_flight(lease, &outcome).await {
            Ok(true) if outcome.is_ok() => return "succeeded",
            Ok(true) => return "failed",
            Ok(false) => return "stopped",
            Err(error) if error.code == ErrorCode::Unavailable => {
                tracing::warn!(%error, "cannot store the outcome yet");
            }
            // The jobs must end even if the database will not have the answer.
            Err(error) => outcome = Err(error),
        }
        // A disk can have room for everything but this answer.
        if let Ok(None) = time_left(workers, id, lease).await {
            return "stopped";
        }
        sleep(pause).await;
        pause = (2 * pause).min(4 * RETRY_PAUSE);
    }
}
