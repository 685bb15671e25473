//! Runs one flight on a blocking thread, for as long as some job still wants it.

use std::time::Duration;

use super::{Changes, Jobs};
use crate::budget::Budget;
use crate::error::{Error, ErrorCode, Result};
use crate::store::{Deadlines, Flight, now};
use crate::tasks::{Answer, Kind};

/// An error here is the database's, and leaves the flight for the queue to hand out again.
pub async fn fly(jobs: &Jobs, id: &str) -> Result<()> {
    let mut changes = jobs.changes();
    // A job can join just as the last one leaves; then the computation starts over for it.
    while let Some((flight, deadlines)) = jobs.store.start_flight(id).await? {
        let start = now();
        let outcome = compute(jobs, id, flight, deadlines, &mut changes).await?;
        let code = outcome.as_ref().err().map(|error| error.code);
        if matches!(code, Some(ErrorCode::Cancelled | ErrorCode::TimeLimit)) {
            expire_jobs(jobs, id).await?;
            continue;
        }
        if let Err(error) = &outcome
            && error.code == ErrorCode::Internal
        {
            tracing::error!(job = id, detail = ?error.detail, "the engine failed");
        }
        if let Err(error) = jobs.store.land_flight(id, &outcome).await {
            // An answer can be too big for the database; its jobs must still end.
            jobs.store.land_flight(id, &Err(error)).await?;
        }
        jobs.announce(id);
        tracing::info!(job = id, error = ?code, millis = now() - start, "finished");
        break;
    }
    Ok(())
}

/// Shows a budget's progress, and stops its computation when dropped.
struct Running<'a> {
    jobs: &'a Jobs,
    id: &'a str,
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        if let Some(budget) = self.jobs.running().remove(self.id) {
            budget.cancel();
        }
    }
}

fn time_until(moment: i64) -> Duration {
    Duration::from_millis((moment - now()).try_into().unwrap_or(0))
}

/// The outer error is the database's, and the inner one the engine's.
async fn compute(
    jobs: &Jobs,
    id: &str,
    flight: Flight,
    deadlines: Deadlines,
    changes: &mut Changes,
) -> Result<Result<Answer>> {
    let budget = Budget::new(time_until(deadlines.last), jobs.memory_limit);
    jobs.running().insert(id.to_owned(), budget.clone());
    let _running = Running { jobs, id };
    let mut engine = tokio::task::spawn_blocking({
        let budget = budget.clone();
        move || (Kind::named(&flight.kind)?.run)(&flight.problem, flight.prove, &budget)
    });
    let (ids, mut deadlines) = ([id], Some(deadlines));
    let finished = loop {
        let Some(Deadlines { first, last }) = deadlines else {
            budget.cancel();
            break engine.await;
        };
        budget.set_time_left(time_until(last));
        tokio::select! {
            finished = &mut engine => break finished,
            () = changes.of(&ids) => {}
            () = tokio::time::sleep(time_until(first)) => {}
        }
        deadlines = expire_jobs(jobs, id).await?;
    };
    Ok(finished.unwrap_or_else(|panic| Err(Error::internal(format!("a defect in locoh: {panic}")))))
}

async fn expire_jobs(jobs: &Jobs, flight: &str) -> Result<Option<Deadlines>> {
    let (expired, deadlines) = jobs.store.expire_jobs(flight).await?;
    for job in expired {
        tracing::info!(job, "out of time");
        jobs.announce(&job);
    }
    Ok(deadlines)
}
