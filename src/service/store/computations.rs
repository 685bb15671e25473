//! A computation is shared by all the jobs that wait for it, and exists exactly as long as one does.
//!
//! The tables call it a flight, and call it on trial while the express worker has it.

use std::time::Duration;

use super::answers::{RESULT_OVERHEAD_BYTES, is_stored_in_parts};
use super::changes::Change;
use super::clock::now;
use super::database::Store;
use super::lease::{Lease, LeaseState};
use super::parameters::values;
use super::queue;
use super::records::Status;
use super::transaction::Transaction;
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Answer, Verification, to_json};

#[derive(Clone, Copy, PartialEq)]
pub enum WorkerKind {
    /// Takes the computation that has waited longest.
    Regular,
    /// Takes the newest that has never been begun, in case it is quick. Its jobs stay `queued`.
    Express,
}

impl WorkerKind {
    pub(super) fn status_of_its_jobs(self) -> Status {
        match self {
            Self::Regular => Status::Running,
            Self::Express => Status::Queued,
        }
    }
}

#[derive(sqlx::FromRow)]
pub struct Computation {
    pub id: String,
    pub kind: String,
    pub prove: bool,
    pub memory_mib: i64,
    pub created_at: i64,
    /// How many workers have vanished while they had it.
    pub losses: i64,
    pub problem: String,
}

#[derive(Clone, Copy, PartialEq)]
enum RequeueCause {
    WorkerVanished,
    Orderly,
}

/// Removes the computation if no job waits for it, which stops it.
pub(super) async fn remove_if_unwanted(transaction: &mut Transaction<'_>, id: &str) -> Result<()> {
    transaction.notify_at_commit(Change::Computation(id.into()));
    let sql = "DELETE FROM locoh_flights WHERE id = $1
               AND NOT EXISTS (SELECT 1 FROM locoh_jobs WHERE flight = $1) RETURNING id";
    if transaction.scalar::<String>(sql, values![id]).await?.is_some() {
        queue::remove(transaction, id).await?;
    }
    Ok(())
}

/// Puts a computation back in its place in the queue. Its jobs will have their full time.
async fn requeue(transaction: &mut Transaction<'_>, id: &str, cause: RequeueCause) -> Result<()> {
    let new_losses = i64::from(cause == RequeueCause::WorkerVanished);
    let sql = "UPDATE locoh_flights SET lease = NULL, on_trial = FALSE, progress = NULL,
                                        losses = losses + $2
               WHERE id = $1 RETURNING sequence";
    let (sequence,) = transaction.one(sql, values![id, new_losses]).await?;
    let sql = "UPDATE locoh_jobs SET status = 'queued', started_at = NULL WHERE flight = $1";
    transaction.run(sql, values![id]).await?;
    transaction.notify_at_commit(Change::Computation(id.into()));
    queue::remove(transaction, id).await?;
    queue::push(transaction, id, sequence).await
}

/// No other process may be using the database.
pub(super) async fn rebuild_queue(transaction: &mut Transaction<'_>) -> Result<()> {
    #[derive(sqlx::FromRow)]
    struct Unfinished {
        id: String,
        was_running: bool,
    }

    queue::clear(transaction).await?;
    let sql = "SELECT id, lease IS NOT NULL AS was_running FROM locoh_flights";
    for Unfinished { id, was_running } in transaction.all(sql, &[]).await? {
        let cause = if was_running { RequeueCause::WorkerVanished } else { RequeueCause::Orderly };
        requeue(transaction, &id, cause).await?;
    }
    Ok(())
}

async fn take_newest_untried(transaction: &mut Transaction<'_>) -> Result<Option<String>> {
    let sql = "SELECT id FROM locoh_flights WHERE NOT tried ORDER BY sequence DESC LIMIT 1";
    let newest = transaction.scalar::<String>(sql, &[]).await?;
    if let Some(id) = &newest {
        queue::take(transaction, id).await?;
    }
    Ok(newest)
}

async fn start_jobs(transaction: &mut Transaction<'_>, id: &str, worker: WorkerKind) -> Result<()> {
    let sql = "UPDATE locoh_jobs SET status = $2, started_at = COALESCE(started_at, $3)
               WHERE flight = $1";
    transaction.run(sql, values![id, worker.status_of_its_jobs().name(), now()]).await
}

/// An outcome, as the columns hold it.
struct StoredOutcome<'a> {
    status: Status,
    answer: Option<&'a str>,
    /// Of an answer.
    proved: Option<bool>,
    error: Option<String>,
    /// Whether it depends on the problem alone.
    is_cacheable: bool,
}

impl<'a> StoredOutcome<'a> {
    fn new(outcome: &'a Result<Answer>) -> Result<Self> {
        Ok(match outcome {
            Ok(answer) => Self {
                status: Status::Succeeded,
                answer: Some(&answer.json),
                proved: Some(answer.verification == Verification::Proved),
                error: None,
                is_cacheable: true,
            },
            Err(error) => Self {
                status: Status::Failed,
                answer: None,
                proved: None,
                error: Some(to_json(error)?),
                is_cacheable: error.code.is_mathematical(),
            },
        })
    }

    fn answer_in_parts(&self) -> Option<&'a str> {
        self.answer.filter(|json| is_stored_in_parts(json))
    }

    async fn is_cached(&self, transaction: &mut Transaction<'_>, lease: Lease) -> Result<bool> {
        let sql = "SELECT proved FROM locoh_results JOIN locoh_flights USING (key)
                   WHERE lease = $1 AND proved = $2";
        Ok(transaction.scalar::<bool>(sql, values![lease.0, self.proved]).await?.is_some())
    }

    /// A long answer must be cached already, or have its parts written under this lease.
    async fn cache(&self, transaction: &mut Transaction<'_>, lease: Lease) -> Result<()> {
        let error = self.error.as_deref();
        let bytes = (RESULT_OVERHEAD_BYTES + self.answer.or(error).map_or(0, str::len)) as i64;
        let (answer, parts) = match self.answer_in_parts() {
            Some(_) => (Some(""), Some(lease.0)),
            None => (self.answer, None),
        };
        let sql = "INSERT INTO locoh_results (key, proved, created_at, bytes, error, answer, parts)
                   SELECT key, $2, $3, $4, $5, $6, $7 FROM locoh_flights WHERE lease = $1
                   ON CONFLICT (key, proved) DO NOTHING";
        let proved = self.proved == Some(true);
        transaction.run(sql, values![lease.0, proved, now(), bytes, error, answer, parts]).await
    }

    async fn end_jobs(&self, transaction: &mut Transaction<'_>, id: &str) -> Result<()> {
        let sql = "UPDATE locoh_jobs SET status = $2, cached = $3 AND id <> $1, flight = NULL,
                                         proved = $4, finished_at = $5, error = $6
                   WHERE flight = $1";
        let error = self.error.as_deref();
        let row = values![id, self.status.name(), self.is_cacheable, self.proved, now(), error];
        transaction.run(sql, row).await
    }
}

impl Store {
    /// After an error the computation may have been taken all the same, so hand the lease back.
    pub async fn take_computation(
        &self,
        worker: WorkerKind,
        lease: Lease,
    ) -> Result<Option<Computation>> {
        let mut transaction = self.begin().await?;
        let id = match worker {
            WorkerKind::Regular => queue::take_next(&mut transaction).await?,
            WorkerKind::Express => take_newest_untried(&mut transaction).await?,
        };
        let mut computation = None;
        if let Some(id) = id {
            let sql = "UPDATE locoh_flights SET lease = $2, on_trial = $3, tried = TRUE
                       WHERE id = $1
                       RETURNING id, kind, prove, memory_mib, created_at, losses, problem";
            let is_express = worker == WorkerKind::Express;
            computation = transaction.optional(sql, values![&id, lease.0, is_express]).await?;
            start_jobs(&mut transaction, &id, worker).await?;
        }
        transaction.commit().await?;
        Ok(computation)
    }

    /// Passes a computation from the express worker to a regular one.
    pub async fn promote(&self, lease: Lease) -> Result<()> {
        let mut transaction = self.begin().await?;
        let sql = "UPDATE locoh_flights SET on_trial = FALSE WHERE lease = $1 RETURNING id";
        if let Some(id) = transaction.scalar::<String>(sql, values![lease.0]).await? {
            start_jobs(&mut transaction, &id, WorkerKind::Regular).await?;
        }
        transaction.commit().await
    }

    pub async fn hand_back(&self, lease: Lease) -> Result<()> {
        let mut transaction = self.begin().await?;
        if let Some(id) = lease.computation(&mut transaction).await? {
            requeue(&mut transaction, &id, RequeueCause::Orderly).await?;
        }
        transaction.commit().await
    }

    /// Shows that this process is alive. With `silence`, it also queues again the computations of
    /// those that have not done so for that long.
    pub async fn heartbeat(&self, silence: Option<Duration>) -> Result<()> {
        let mut transaction = self.begin().await?;
        queue::keep_alive(&mut transaction).await?;
        if let Some(silence) = silence {
            for id in queue::orphans(&mut transaction, silence).await? {
                tracing::warn!(job_id = id, "its worker has vanished, so it is queued again");
                requeue(&mut transaction, &id, RequeueCause::WorkerVanished).await?;
            }
        }
        transaction.commit().await
    }

    /// When the first of the computation's jobs runs out of time, unless the lease is stale.
    pub async fn first_deadline(&self, lease: Lease) -> Result<Option<i64>> {
        let sql = "SELECT MIN(started_at + timeout_millis) FROM locoh_jobs
                   WHERE flight = (SELECT id FROM locoh_flights WHERE lease = $1)";
        self.reader().await?.scalar(sql, values![lease.0]).await
    }

    /// Shows the progress to the other processes, if there can be any.
    pub async fn share_progress(&self, lease: Lease, progress: &Progress) -> Result<()> {
        if !self.is_shared() {
            return Ok(());
        }
        let sql = "UPDATE locoh_flights SET progress = $2 WHERE lease = $1";
        self.reader().await?.run(sql, values![lease.0, &to_json(progress)?]).await
    }

    /// Fails the computation's jobs that are out of time.
    pub async fn time_out_jobs(&self, id: &str) -> Result<()> {
        let detail =
            "the job ran out of time; `timeout_seconds` gives it more, up to the server's limit";
        let error = to_json(&Error::new(ErrorCode::TimeLimit, detail))?;
        let mut transaction = self.begin().await?;
        let sql = "UPDATE locoh_jobs
                   SET status = 'failed', flight = NULL, finished_at = $2, error = $3
                   WHERE flight = $1 AND started_at + timeout_millis <= $2 RETURNING id";
        for job_id in transaction.column::<String>(sql, values![id, now(), &error]).await? {
            tracing::info!(job_id, "out of time");
        }
        remove_if_unwanted(&mut transaction, id).await?;
        transaction.commit().await
    }

    /// Ends the computation's jobs and caches its outcome, unless the lease turns out to be stale.
    pub async fn finish(&self, lease: Lease, outcome: &Result<Answer>) -> Result<LeaseState> {
        let outcome = StoredOutcome::new(outcome)?;
        let mut transaction = self.begin().await?;
        if let Some(json) = outcome.answer_in_parts()
            && !outcome.is_cached(&mut transaction, lease).await?
        {
            transaction.commit().await?;
            self.write_parts(lease, json).await?;
            transaction = self.begin().await?;
        }
        let Some(id) = lease.computation(&mut transaction).await? else {
            transaction.commit().await?;
            return Ok(LeaseState::Stale);
        };
        if outcome.is_cacheable {
            outcome.cache(&mut transaction, lease).await?;
        }
        outcome.end_jobs(&mut transaction, &id).await?;
        remove_if_unwanted(&mut transaction, &id).await?;
        transaction.commit().await?;
        Ok(LeaseState::Valid)
    }
}
