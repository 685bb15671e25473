//! Recording new jobs. Those that arrive together share a transaction, and so one sync to disk.

use std::sync::Arc;

use tokio::sync::{mpsc, oneshot};

use super::connection::{Transaction, values};
use super::jobs::SMALL_ANSWER_BYTES;
use super::{JobRecord, Status, Store, now, queue};
use crate::error::{Error, ErrorCode, Result};
use crate::tasks::Prepared;

const MAX_TOGETHER: usize = 64;
/// What a job's row and its index entries take, besides its input.
const JOB_OVERHEAD_BYTES: usize = 600;

pub struct Submission {
    pub kind: &'static str,
    pub request: Prepared,
    pub owner: String,
    /// How many jobs may be queued or running: in all, and of this owner.
    pub max_unfinished: u32,
    pub max_owned: u32,
}

pub(super) type Pending = (Submission, oneshot::Sender<Result<JobRecord>>);

#[derive(Clone, sqlx::FromRow)]
struct CacheEntry {
    proved: bool,
    error: Option<String>,
    answer_bytes: Option<i64>,
    small_answer: Option<String>,
}

impl Store {
    /// Records a job: answered from the cache, joined to a flight, or with a new flight in the queue.
    pub async fn submit(&self, submission: Submission) -> Result<JobRecord> {
        let (reply, replied) = oneshot::channel();
        self.intake.send((submission, reply)).map_err(Error::internal)?;
        replied.await.map_err(Error::internal)?
    }

    pub(super) async fn record_submissions(
        self: Arc<Self>,
        mut arrivals: mpsc::UnboundedReceiver<Pending>,
    ) {
        let mut group = Vec::new();
        while arrivals.recv_many(&mut group, MAX_TOGETHER).await > 0 {
            let (submissions, replies): (Vec<_>, Vec<_>) = group.drain(..).unzip();
            let outcomes = self.record_together(&submissions).await;
            let outcomes = outcomes.unwrap_or_else(|error| {
                // Those that waited meanwhile would only wait as long again, for the same answer.
                while error.code == ErrorCode::Unavailable
                    && let Ok((_, reply)) = arrivals.try_recv()
                {
                    let _ = reply.send(Err(error.clone()));
                }
                replies.iter().map(|_| Err(error.clone())).collect()
            });
            for ((reply, outcome), submission) in replies.into_iter().zip(outcomes).zip(submissions)
            {
                let input = Some(submission.request.input);
                // It fails only if the client has hung up.
                let _ = reply.send(outcome.map(|job| JobRecord { input, ..job }));
            }
        }
    }

    async fn record_together(&self, submissions: &[Submission]) -> Result<Vec<Result<JobRecord>>> {
        let mut transaction = self.begin().await?;
        let size =
            |Submission { request, .. }: &Submission| request.input.len() + request.problem.len();
        transaction.allow_for(submissions.iter().map(size).sum()).await?;
        let mut outcomes = Vec::new();
        for submission in submissions {
            outcomes.push(match record(&mut transaction, submission).await {
                Err(error) if error.code != ErrorCode::QueueFull => return Err(error),
                outcome => outcome,
            });
        }
        transaction.commit().await?;
        Ok(outcomes)
    }
}

async fn record(transaction: &mut Transaction<'_>, submission: &Submission) -> Result<JobRecord> {
    let Submission { kind, request, owner, .. } = submission;
    let mut job = JobRecord {
        id: format!("{:032x}", rand::random::<u128>()),
        kind: (*kind).to_owned(),
        key: request.key.clone(),
        created_at: now(),
        ..JobRecord::default()
    };
    if let Some(entry) = look_up(transaction, request).await? {
        job.status = if entry.error.is_none() { Status::Succeeded } else { Status::Failed };
        (job.started_at, job.finished_at) = (Some(job.created_at), Some(job.created_at));
        (job.cached, job.proved, job.error) = (true, Some(entry.proved), entry.error);
        (job.answer_bytes, job.small_answer) = (entry.answer_bytes, entry.small_answer);
    } else {
        check_room(transaction, submission).await?;
        join_flight(transaction, request, &mut job).await?;
    }
    let sql = "INSERT INTO locoh_jobs (id, owner, kind, status, cached, flight, key, proved, timeout_millis,
                                       created_at, started_at, finished_at, bytes, error, input)
               VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)
               RETURNING sequence";
    let row = values![
        &job.id,
        owner,
        *kind,
        job.status.name(),
        job.cached,
        job.flight.as_deref(),
        &job.key,
        job.proved,
        request.timeout.as_millis() as i64,
        job.created_at,
        job.started_at,
        job.finished_at,
        (JOB_OVERHEAD_BYTES + request.input.len()) as i64,
        job.error.as_deref(),
        &request.input,
    ];
    (job.sequence,) = transaction.one(sql, row).await?;
    if job.has_own_flight() {
        let sql = "INSERT INTO locoh_flights (id, sequence, key, kind, prove, memory_mib, created_at, problem)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8)";
        let Prepared { key, prove, problem, .. } = request;
        let row = values![
            &job.id,
            job.sequence,
            key,
            *kind,
            *prove,
            memory_mib(request),
            job.created_at,
            problem
        ];
        transaction.run(sql, row).await?;
        queue::push(transaction, &job.id, job.sequence).await?;
    }
    Ok(job)
}

fn memory_mib(request: &Prepared) -> i64 {
    request.memory_mib.unwrap_or(u32::MAX).into()
}

async fn look_up(
    transaction: &mut Transaction<'_>,
    request: &Prepared,
) -> Result<Option<CacheEntry>> {
    if !request.use_cache {
        return Ok(None);
    }
    let sql = "SELECT proved, error, CAST(octet_length(answer) AS BIGINT) AS answer_bytes,
                      CASE WHEN octet_length(answer) <= $3 THEN answer END AS small_answer
               FROM locoh_results WHERE key = $1 AND proved >= $2 ORDER BY proved DESC LIMIT 1";
    transaction.optional(sql, values![&request.key, request.prove, SMALL_ANSWER_BYTES]).await
}

async fn check_room(transaction: &mut Transaction<'_>, submission: &Submission) -> Result<()> {
    let sql = "SELECT COUNT(*), COUNT(CASE WHEN owner = $1 THEN 1 END) FROM locoh_jobs
               WHERE flight IS NOT NULL";
    let (all, owned): (i64, i64) = transaction.one(sql, values![&submission.owner]).await?;
    let detail = if all >= i64::from(submission.max_unfinished) {
        format!("the queue is full, with {all} unfinished jobs")
    } else if owned >= i64::from(submission.max_owned) {
        format!("this key has reached its limit of {} unfinished jobs", submission.max_owned)
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorCode::QueueFull, detail))
}

/// Gives the job a flight under way that will serve, or else names one of its own.
async fn join_flight(
    transaction: &mut Transaction<'_>,
    request: &Prepared,
    job: &mut JobRecord,
) -> Result<()> {
    let sql = "SELECT id, lease IS NOT NULL, on_trial FROM locoh_flights
               WHERE key = $1 AND prove >= $2 AND memory_mib >= $3
               ORDER BY lease IS NULL, prove LIMIT 1";
    let under_way: Option<(String, bool, bool)> = match request.use_cache {
        true => {
            transaction
                .optional(sql, values![&request.key, request.prove, memory_mib(request)])
                .await?
        }
        false => None,
    };
    let (flight, is_started, is_on_trial) = under_way.unwrap_or((job.id.clone(), false, false));
    if is_started {
        job.started_at = Some(job.created_at);
        job.status = if is_on_trial { Status::Queued } else { Status::Running };
        // Its worker must learn of this job's deadline.
        transaction.announce(&flight);
    }
    job.flight = Some(flight);
    Ok(())
}
