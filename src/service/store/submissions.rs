//! Recording new jobs. Those that arrive together share a transaction, and so one sync to disk.

use std::sync::Arc;

use sqlx::AssertSqlSafe;
use tokio::sync::{mpsc, oneshot};

use super::connection::{Parameter, Transaction, placeholders, values};
use super::jobs::SMALL_ANSWER_BYTES;
use super::{JobRecord, Status, Store, now, queue};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Prepared, to_json};

/// Each size of a group has its own two statements, and a connection keeps 100 prepared.
const MAX_TOGETHER: usize = 24;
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

#[derive(sqlx::FromRow)]
struct CacheEntry {
    key: String,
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
        let entries = look_up(&mut transaction, submissions).await?;
        let mut outcomes = Vec::new();
        for submission in submissions {
            outcomes.push(match cached_job(submission, &entries) {
                Some(job) => Ok(job),
                None => match enqueue(&mut transaction, submission).await {
                    Err(error) if error.code != ErrorCode::QueueFull => return Err(error),
                    outcome => outcome,
                },
            });
        }
        let recorded = submissions
            .iter()
            .zip(&outcomes)
            .filter_map(|(submission, job)| Some((submission, job.as_ref().ok()?)));
        insert(&mut transaction, &recorded.filter(|(_, job)| job.cached).collect::<Vec<_>>())
            .await?;
        transaction.commit().await?;
        Ok(outcomes)
    }
}

fn new_job(submission: &Submission) -> JobRecord {
    JobRecord {
        id: format!("{:032x}", rand::random::<u128>()),
        kind: submission.kind.to_owned(),
        key: submission.request.key.clone(),
        notes: submission.request.notes.clone(),
        created_at: now(),
        ..JobRecord::default()
    }
}

async fn look_up(
    transaction: &mut Transaction<'_>,
    submissions: &[Submission],
) -> Result<Vec<CacheEntry>> {
    let requests = submissions.iter().map(|submission| &submission.request);
    let keys: Vec<Parameter> =
        requests.filter(|request| request.use_cache).map(|request| (&request.key).into()).collect();
    if keys.is_empty() {
        return Ok(Vec::new());
    }
    let sql = format!(
        "SELECT key, proved, error, CAST(octet_length(answer) AS BIGINT) AS answer_bytes,
                CASE WHEN octet_length(answer) <= {SMALL_ANSWER_BYTES} THEN answer END AS small_answer
         FROM locoh_results WHERE key IN {}",
        placeholders(1, keys.len())
    );
    transaction.all(AssertSqlSafe(sql), &keys).await
}

fn cached_job(submission: &Submission, entries: &[CacheEntry]) -> Option<JobRecord> {
    let Prepared { key, prove, use_cache, .. } = &submission.request;
    let serving =
        entries.iter().filter(|entry| *use_cache && entry.key == *key && entry.proved >= *prove);
    let (entry, job) = (serving.max_by_key(|entry| entry.proved)?, new_job(submission));
    Some(JobRecord {
        status: if entry.error.is_none() { Status::Succeeded } else { Status::Failed },
        cached: true,
        proved: Some(entry.proved),
        started_at: Some(job.created_at),
        finished_at: Some(job.created_at),
        error: entry.error.clone(),
        answer_bytes: entry.answer_bytes,
        small_answer: entry.small_answer.clone(),
        ..job
    })
}

async fn enqueue(transaction: &mut Transaction<'_>, submission: &Submission) -> Result<JobRecord> {
    let (request, mut job) = (&submission.request, new_job(submission));
    check_room(transaction, submission).await?;
    join_flight(transaction, request, &mut job).await?;
    insert(transaction, &[(submission, &job)]).await?;
    if job.has_own_flight() {
        let sql = "INSERT INTO locoh_flights (id, sequence, key, kind, prove, memory_mib, created_at, problem)
                   SELECT id, sequence, key, kind, $2, $3, created_at, $4 FROM locoh_jobs WHERE id = $1
                   RETURNING sequence";
        let row = values![&job.id, request.prove, memory_mib(request), &request.problem];
        let (sequence,) = transaction.one(sql, row).await?;
        queue::push(transaction, &job.id, sequence).await?;
    }
    Ok(job)
}

async fn insert(
    transaction: &mut Transaction<'_>,
    jobs: &[(&Submission, &JobRecord)],
) -> Result<()> {
    if jobs.is_empty() {
        return Ok(());
    }
    let stored_notes =
        |job: &JobRecord| (!job.notes.is_empty()).then(|| to_json(&job.notes)).transpose();
    let notes: Vec<Option<String>> =
        jobs.iter().map(|(_, job)| stored_notes(job)).collect::<Result<_>>()?;
    let mut cells = Vec::new();
    for ((Submission { request, owner, .. }, job), notes) in jobs.iter().zip(&notes) {
        let bytes =
            JOB_OVERHEAD_BYTES + request.input.len() + notes.as_ref().map_or(0, String::len);
        cells.extend_from_slice(values![
            &job.id,
            owner,
            &job.kind,
            job.status.name(),
            job.cached,
            job.flight.as_deref(),
            &job.key,
            job.proved,
            request.timeout.as_millis() as i64,
            job.created_at,
            job.started_at,
            job.finished_at,
            bytes as i64,
            job.error.as_deref(),
            notes.as_deref(),
            &request.input,
        ]);
    }
    let sql = format!(
        "INSERT INTO locoh_jobs (id, owner, kind, status, cached, flight, key, proved, timeout_millis,
                                 created_at, started_at, finished_at, bytes, error, notes, input)
         VALUES {}",
        placeholders(jobs.len(), cells.len() / jobs.len())
    );
    transaction.run(AssertSqlSafe(sql), &cells).await
}

fn memory_mib(request: &Prepared) -> i64 {
    request.memory_mib.unwrap_or(u32::MAX).into()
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
