//! A flight is one computation, shared by all the jobs that wait for it. It exists exactly as long
//! as one of them does.

use std::time::Duration;

use super::connection::{Transaction, values};
use super::{Status, Store, now, queue};
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Answer, Verification, to_json};

/// What a result's row and its index entries take, besides its text.
const RESULT_OVERHEAD_BYTES: usize = 200;

/// The right to run a flight once. A worker that was taken for dead holds a stale one, and nothing
/// that it then does has any effect.
#[derive(Clone, Copy)]
pub struct Lease(i64);

impl Lease {
    pub fn random() -> Self {
        Self(rand::random())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    /// The flight that has waited longest.
    Main,
    /// The newest flight that has never been begun, in case it is quick. Its jobs stay `queued`.
    Express,
}

#[derive(sqlx::FromRow)]
pub struct Flight {
    pub id: String,
    pub kind: String,
    pub prove: bool,
    pub memory_mib: i64,
    pub created_at: i64,
    /// How many workers have vanished while they had it.
    pub losses: i64,
    pub problem: String,
}

/// Removes the flight if no job waits for it, which stops its computation.
pub(super) async fn remove_if_unwanted(transaction: &mut Transaction<'_>, id: &str) -> Result<()> {
    transaction.announce(id);
    let sql = "DELETE FROM locoh_flights WHERE id = $1
               AND NOT EXISTS (SELECT 1 FROM locoh_jobs WHERE flight = $1) RETURNING id";
    match transaction.optional::<(String,)>(sql, values![id]).await? {
        Some(_) => queue::remove(transaction, id).await,
        None => Ok(()),
    }
}

/// Puts a flight back in its place in the queue. Its jobs will have their full time.
async fn requeue(transaction: &mut Transaction<'_>, id: &str, is_lost: bool) -> Result<()> {
    let sql = "UPDATE locoh_flights SET lease = NULL, on_trial = FALSE, progress = NULL,
                                        losses = losses + $2
               WHERE id = $1 RETURNING sequence";
    let (sequence,) = transaction.one(sql, values![id, i64::from(is_lost)]).await?;
    let sql = "UPDATE locoh_jobs SET status = 'queued', started_at = NULL WHERE flight = $1";
    transaction.run(sql, values![id]).await?;
    transaction.announce(id);
    queue::remove(transaction, id).await?;
    queue::push(transaction, id, sequence).await
}

/// Builds the queue anew. No other process may be using the database.
pub(super) async fn recover_all(transaction: &mut Transaction<'_>) -> Result<()> {
    queue::clear(transaction).await?;
    let sql = "SELECT id, lease IS NOT NULL FROM locoh_flights";
    for (id, was_running) in transaction.all::<(String, bool)>(sql, &[]).await? {
        requeue(transaction, &id, was_running).await?;
    }
    Ok(())
}

async fn leased(transaction: &mut Transaction<'_>, lease: Lease) -> Result<Option<String>> {
    let sql = "SELECT id FROM locoh_flights WHERE lease = $1";
    Ok(transaction.optional(sql, values![lease.0]).await?.map(|(id,)| id))
}

async fn start_jobs(transaction: &mut Transaction<'_>, flight: &str, status: Status) -> Result<()> {
    let sql = "UPDATE locoh_jobs SET status = $2, started_at = COALESCE(started_at, $3)
               WHERE flight = $1";
    transaction.run(sql, values![flight, status.name(), now()]).await
}

impl Store {
    /// After an error the flight may have been taken all the same, so hand the lease back.
    pub async fn take_flight(&self, lane: Lane, lease: Lease) -> Result<Option<Flight>> {
        let mut transaction = self.begin().await?;
        let (id, status) = match lane {
            Lane::Main => (queue::take_next(&mut transaction).await?, Status::Running),
            Lane::Express => {
                let sql =
                    "SELECT id FROM locoh_flights WHERE NOT tried ORDER BY sequence DESC LIMIT 1";
                let newest: Option<(String,)> = transaction.optional(sql, &[]).await?;
                if let Some((id,)) = &newest {
                    queue::take(&mut transaction, id).await?;
                }
                (newest.map(|(id,)| id), Status::Queued)
            }
        };
        let mut flight = None;
        if let Some(id) = id {
            let sql =
                "UPDATE locoh_flights SET lease = $2, on_trial = $3, tried = TRUE WHERE id = $1
                       RETURNING id, kind, prove, memory_mib, created_at, losses, problem";
            flight =
                transaction.optional(sql, values![&id, lease.0, lane == Lane::Express]).await?;
            start_jobs(&mut transaction, &id, status).await?;
        }
        transaction.commit().await?;
        Ok(flight)
    }

    /// Moves a flight from the express lane to the main one.
    pub async fn promote_flight(&self, lease: Lease) -> Result<()> {
        let mut transaction = self.begin().await?;
        let sql = "UPDATE locoh_flights SET on_trial = FALSE WHERE lease = $1 RETURNING id";
        if let Some((id,)) = transaction.optional::<(String,)>(sql, values![lease.0]).await? {
            start_jobs(&mut transaction, &id, Status::Running).await?;
        }
        transaction.commit().await
    }

    pub async fn hand_back(&self, lease: Lease) -> Result<()> {
        let mut transaction = self.begin().await?;
        if let Some(id) = leased(&mut transaction, lease).await? {
            requeue(&mut transaction, &id, false).await?;
        }
        transaction.commit().await
    }

    /// Shows that this process is alive. With `silence`, it also queues again the flights of those
    /// that have not done so for that long.
    pub async fn heartbeat(&self, silence: Option<Duration>) -> Result<()> {
        let mut transaction = self.begin().await?;
        queue::keep_alive(&mut transaction).await?;
        if let Some(silence) = silence {
            for id in queue::orphans(&mut transaction, silence).await? {
                tracing::warn!(job_id = id, "its worker has vanished, so it is queued again");
                requeue(&mut transaction, &id, true).await?;
            }
        }
        transaction.commit().await
    }

    /// When the first of the flight's jobs runs out of time, unless the lease has ended.
    pub async fn first_deadline(&self, lease: Lease) -> Result<Option<i64>> {
        let sql = "SELECT MIN(started_at + timeout_millis) FROM locoh_jobs
                   WHERE flight = (SELECT id FROM locoh_flights WHERE lease = $1)";
        Ok(self.reader().await?.one::<(Option<i64>,)>(sql, values![lease.0]).await?.0)
    }

    /// Shows the progress to the other processes, if there can be any.
    pub async fn share_progress(&self, lease: Lease, progress: &Progress) -> Result<()> {
        if !self.is_shared() {
            return Ok(());
        }
        let sql = "UPDATE locoh_flights SET progress = $2 WHERE lease = $1";
        self.reader().await?.run(sql, values![lease.0, &to_json(progress)?]).await
    }

    /// Fails the flight's jobs that are out of time.
    pub async fn time_out_jobs(&self, flight: &str) -> Result<()> {
        let detail =
            "the job ran out of time; `timeout_seconds` gives it more, up to the server's limit";
        let error = to_json(&Error::new(ErrorCode::TimeLimit, detail))?;
        let mut transaction = self.begin().await?;
        let sql =
            "UPDATE locoh_jobs SET status = 'failed', flight = NULL, finished_at = $2, error = $3
                   WHERE flight = $1 AND started_at + timeout_millis <= $2 RETURNING id";
        for (job,) in transaction.all::<(String,)>(sql, values![flight, now(), &error]).await? {
            tracing::info!(job_id = job, "out of time");
        }
        remove_if_unwanted(&mut transaction, flight).await?;
        transaction.commit().await
    }

    /// Ends the flight's jobs, and caches the outcome if it depends on the problem alone. Says
    /// whether the lease still held.
    pub async fn land_flight(&self, lease: Lease, outcome: &Result<Answer>) -> Result<bool> {
        let answer = outcome.as_ref().ok();
        let error = outcome.as_ref().err().map(to_json).transpose()?;
        let (json, error) = (answer.map(|answer| answer.json.as_str()), error.as_deref());
        let proved = answer.is_some_and(|answer| answer.verification == Verification::Proved);
        let is_cacheable = outcome.as_ref().err().is_none_or(|error| error.code.is_mathematical());
        let mut transaction = self.begin().await?;
        let Some(id) = leased(&mut transaction, lease).await? else {
            return transaction.commit().await.map(|()| false);
        };
        if is_cacheable {
            let bytes = RESULT_OVERHEAD_BYTES + json.or(error).map_or(0, str::len);
            transaction.allow_for(bytes).await?;
            let sql = "INSERT INTO locoh_results (key, proved, created_at, bytes, error, answer)
                       SELECT key, $2, $3, $4, $5, $6 FROM locoh_flights WHERE id = $1
                       ON CONFLICT (key, proved) DO NOTHING";
            transaction.run(sql, values![&id, proved, now(), bytes as i64, error, json]).await?;
        }
        let status = if answer.is_some() { Status::Succeeded } else { Status::Failed };
        let sql = "UPDATE locoh_jobs SET status = $2, cached = $3 AND id <> $1, flight = NULL,
                                         proved = $4, finished_at = $5, error = $6
                   WHERE flight = $1";
        let proved = answer.map(|_| proved);
        transaction
            .run(sql, values![&id, status.name(), is_cacheable, proved, now(), error])
            .await?;
        remove_if_unwanted(&mut transaction, &id).await?;
        transaction.commit().await.map(|()| true)
    }
}
