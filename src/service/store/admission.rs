//! Taking into the queue the submissions that the cache does not answer.

use std::collections::HashMap;

use super::changes::Change;
use super::computations::WorkerKind;
use super::new_jobs::{NewRow, new_job};
use super::parameters::values;
use super::queue;
use super::records::{JobRecord, Submission};
use super::transaction::Transaction;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::Prepared;

/// The numbers that the queue's limits apply to. A group asks the database once for each owner.
#[derive(Default)]
pub struct UnfinishedJobs {
    in_all: i64,
    by_owner: HashMap<String, i64>,
}

impl UnfinishedJobs {
    /// Counts the submission in, or gives the refusal if that would pass a limit.
    pub async fn admit(
        &mut self,
        transaction: &mut Transaction<'_>,
        submission: &Submission,
    ) -> Result<Option<Error>> {
        let Submission { owner, max_unfinished, max_owned, .. } = submission;
        let owned = match self.by_owner.get(owner) {
            Some(&owned) => owned,
            None => self.count(transaction, owner).await?,
        };
        let detail = if self.in_all >= i64::from(*max_unfinished) {
            format!("the queue is full, with {} unfinished jobs", self.in_all)
        } else if owned >= i64::from(*max_owned) {
            format!("this key has reached its limit of {max_owned} unfinished jobs")
        } else {
            self.in_all += 1;
            self.by_owner.insert(owner.clone(), owned + 1);
            return Ok(None);
        };
        Ok(Some(Error::new(ErrorCode::QueueFull, detail)))
    }

    async fn count(&mut self, transaction: &mut Transaction<'_>, owner: &str) -> Result<i64> {
        #[derive(sqlx::FromRow)]
        struct Counts {
            in_all: i64,
            owned: i64,
        }

        let sql = "SELECT COUNT(*) AS in_all, COUNT(CASE WHEN owner = $1 THEN 1 END) AS owned
                   FROM locoh_jobs WHERE flight IS NOT NULL";
        let Counts { in_all, owned } = transaction.one(sql, values![owner]).await?;
        self.in_all = in_all;
        self.by_owner.insert(owner.to_owned(), owned);
        Ok(owned)
    }
}

pub async fn enqueue(
    transaction: &mut Transaction<'_>,
    submission: &Submission,
) -> Result<JobRecord> {
    let request = &submission.request;
    let mut job = new_job(submission);
    match computation_to_join(transaction, request).await? {
        Some(computation) => {
            join(transaction, computation, &mut job);
            NewRow::new(submission, &job)?.insert_unfinished(transaction).await?;
        }
        None => {
            job.computation = Some(job.id.clone());
            NewRow::new(submission, &job)?.insert_unfinished(transaction).await?;
            queue_computation(transaction, request, &job.id).await?;
        }
    }
    Ok(job)
}

/// A request with no limit of its own is stored with the largest.
fn memory_mib(request: &Prepared) -> i64 {
    request.memory_mib.unwrap_or(u32::MAX).into()
}

#[derive(sqlx::FromRow)]
struct UnderWay {
    id: String,
    is_started: bool,
    is_express: bool,
}

/// A computation under way that will serve the request.
async fn computation_to_join(
    transaction: &mut Transaction<'_>,
    request: &Prepared,
) -> Result<Option<UnderWay>> {
    if !request.use_cache {
        return Ok(None);
    }
    let sql =
        "SELECT id, lease IS NOT NULL AS is_started, on_trial AS is_express FROM locoh_flights
               WHERE key = $1 AND prove >= $2 AND memory_mib >= $3
               ORDER BY lease IS NULL, prove LIMIT 1";
    transaction.optional(sql, values![&request.key, request.prove, memory_mib(request)]).await
}

fn join(transaction: &mut Transaction<'_>, computation: UnderWay, job: &mut JobRecord) {
    if computation.is_started {
        let worker = if computation.is_express { WorkerKind::Express } else { WorkerKind::Regular };
        job.status = worker.status_of_its_jobs();
        job.started_at = Some(job.created_at);
        // Its worker must learn of this job's deadline.
        transaction.notify_at_commit(Change::Computation(computation.id.as_str().into()));
    }
    job.computation = Some(computation.id);
}

/// The computation takes its id and its place in the queue from the job's row.
async fn queue_computation(
    transaction: &mut Transaction<'_>,
    request: &Prepared,
    job_id: &str,
) -> Result<()> {
    let sql = "INSERT INTO locoh_flights (id, sequence, key, kind, prove, memory_mib, created_at, problem)
               SELECT id, sequence, key, kind, $2, $3, created_at, $4 FROM locoh_jobs WHERE id = $1
               RETURNING sequence";
    let row = values![job_id, request.prove, memory_mib(request), &request.problem];
    let (sequence,) = transaction.one(sql, row).await?;
    queue::push(transaction, job_id, sequence).await
}
