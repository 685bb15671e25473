//! Recording new jobs. Those that arrive together share a transaction, and so one sync to disk.

use std::collections::HashMap;
use std::sync::Arc;

use sqlx::AssertSqlSafe;
use tokio::sync::{mpsc, oneshot};

use super::changes::Change;
use super::clock::now;
use super::computations::WorkerKind;
use super::database::Store;
use super::parameters::{Parameter, placeholders, values};
use super::queue;
use super::records::{JobRecord, PendingSubmission, SMALL_ANSWER_BYTES, Status, Submission};
use super::transaction::Transaction;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Prepared, to_json};

/// Each size of a group has its own two statements, and a connection keeps 100 prepared.
const MAX_GROUP: usize = 24;
/// What a job's row and its index entries take, besides its input and its notes.
const JOB_OVERHEAD_BYTES: usize = 600;

impl Store {
    /// Records a job: answered from the cache, joined to a computation, or with a new one queued.
    pub async fn submit(&self, submission: Submission) -> Result<JobRecord> {
        let (reply, replied) = oneshot::channel();
        self.submissions.send(PendingSubmission { submission, reply }).map_err(Error::internal)?;
        replied.await.map_err(Error::internal)?
    }

    pub(super) async fn record_submissions(
        self: Arc<Self>,
        mut arrivals: mpsc::UnboundedReceiver<PendingSubmission>,
    ) {
        let mut group = Vec::new();
        while arrivals.recv_many(&mut group, MAX_GROUP).await > 0 {
            let submissions: Vec<_> = group.iter().map(|pending| &pending.submission).collect();
            match self.record_group(&submissions).await {
                Ok(outcomes) => {
                    group.drain(..).zip(outcomes).for_each(|(pending, job)| reply(pending, job));
                }
                Err(error) => {
                    if error.code == ErrorCode::Unavailable {
                        // Those that came meanwhile would wait as long again, for the same answer.
                        group.extend(std::iter::from_fn(|| arrivals.try_recv().ok()));
                    }
                    group.drain(..).for_each(|pending| reply(pending, Err(error.clone())));
                }
            }
        }
    }

    /// Each submission's job, or why the queue does not take it.
    async fn record_group(&self, submissions: &[&Submission]) -> Result<Vec<Result<JobRecord>>> {
        let mut transaction = self.begin().await?;
        let requests = submissions.iter().map(|submission| &submission.request);
        let bytes = requests.map(|request| request.input.len() + request.problem.len()).sum();
        transaction.allow_for(bytes).await?;
        let cache = look_up(&mut transaction, submissions).await?;

        let mut unfinished = UnfinishedJobs::default();
        let mut outcomes = Vec::new();
        for submission in submissions {
            let outcome = if let Some(job) = cached_job(submission, &cache) {
                Ok(job)
            } else if let Some(refusal) = unfinished.admit(&mut transaction, submission).await? {
                Err(refusal)
            } else {
                Ok(enqueue(&mut transaction, submission).await?)
            };
            outcomes.push(outcome);
        }

        let mut cached = Vec::new();
        for (submission, outcome) in submissions.iter().zip(&outcomes) {
            if let Ok(job) = outcome
                && job.cached
            {
                cached.push(NewRow::new(submission, job)?);
            }
        }
        insert(&mut transaction, &cached).await?;
        transaction.commit().await?;
        Ok(outcomes)
    }
}

fn reply(pending: PendingSubmission, outcome: Result<JobRecord>) {
    let input = Some(pending.submission.request.input);
    // It fails only if the client has hung up.
    let _ = pending.reply.send(outcome.map(|job| JobRecord { input, ..job }));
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

#[derive(sqlx::FromRow)]
struct CacheEntry {
    key: String,
    proved: bool,
    error: Option<String>,
    answer_bytes: Option<i64>,
    small_answer: Option<String>,
}

async fn look_up(
    transaction: &mut Transaction<'_>,
    submissions: &[&Submission],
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

fn cached_job(submission: &Submission, cache: &[CacheEntry]) -> Option<JobRecord> {
    let request = &submission.request;
    if !request.use_cache {
        return None;
    }
    let serves = |entry: &&CacheEntry| entry.key == request.key && (entry.proved || !request.prove);
    let entry = cache.iter().filter(serves).max_by_key(|entry| entry.proved)?;
    let job = new_job(submission);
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

/// The numbers that the queue's limits apply to. A group asks the database once for each owner.
#[derive(Default)]
struct UnfinishedJobs {
    in_all: i64,
    by_owner: HashMap<String, i64>,
}

impl UnfinishedJobs {
    /// Counts the submission in, or gives the refusal if that would pass a limit.
    async fn admit(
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

async fn enqueue(transaction: &mut Transaction<'_>, submission: &Submission) -> Result<JobRecord> {
    let request = &submission.request;
    let mut job = new_job(submission);
    match computation_to_join(transaction, request).await? {
        Some(computation) => {
            join(transaction, computation, &mut job);
            insert(transaction, &[NewRow::new(submission, &job)?]).await?;
        }
        None => {
            job.computation = Some(job.id.clone());
            insert(transaction, &[NewRow::new(submission, &job)?]).await?;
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

/// A row for `locoh_jobs`.
struct NewRow<'a> {
    submission: &'a Submission,
    job: &'a JobRecord,
    notes: Option<String>,
}

impl<'a> NewRow<'a> {
    const COLUMNS: &'static str = "id, owner, kind, status, cached, flight, key, proved, \
        timeout_millis, created_at, started_at, finished_at, bytes, error, notes, input";

    fn new(submission: &'a Submission, job: &'a JobRecord) -> Result<Self> {
        let notes = if job.notes.is_empty() { None } else { Some(to_json(&job.notes)?) };
        Ok(Self { submission, job, notes })
    }

    fn cells(&self) -> [Parameter<'_>; 16] {
        let Self { submission: Submission { request, owner, .. }, job, notes } = self;
        let notes = notes.as_deref();
        let bytes = JOB_OVERHEAD_BYTES + request.input.len() + notes.map_or(0, str::len);
        *values![
            &job.id,
            owner,
            &job.kind,
            job.status.name(),
            job.cached,
            job.computation.as_deref(),
            &job.key,
            job.proved,
            request.timeout.as_millis() as i64,
            job.created_at,
            job.started_at,
            job.finished_at,
            bytes as i64,
            job.error.as_deref(),
            notes,
            &request.input,
        ]
    }
}

async fn insert(transaction: &mut Transaction<'_>, rows: &[NewRow<'_>]) -> Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let cells: Vec<Parameter> = rows.iter().flat_map(NewRow::cells).collect();
    let placeholders = placeholders(rows.len(), cells.len() / rows.len());
    let sql = format!("INSERT INTO locoh_jobs ({}) VALUES {placeholders}", NewRow::COLUMNS);
    transaction.run(AssertSqlSafe(sql), &cells).await
}
