//! Submitting, reading, listing and cancelling jobs.

use serde::{Deserialize, Serialize};
use sqlx::{QueryBuilder, Sqlite, SqliteExecutor};
use utoipa::ToSchema;

use super::{Store, now, queue};
use crate::error::Result;
use crate::tasks::{Answer, Prepared, Verification};

/// A listing leaves out an `input` of more bytes than this.
const MAX_LISTED_INPUT: i64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(rename_all = "lowercase")]
pub enum Status {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl Status {
    pub fn is_final(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

#[derive(sqlx::FromRow)]
pub struct JobRecord {
    pub sequence: i64,
    pub id: String,
    pub kind: String,
    pub status: Status,
    pub cached: bool,
    pub flight: Option<String>,
    pub proved: Option<bool>,
    pub created_at: i64,
    pub started_at: Option<i64>,
    pub finished_at: Option<i64>,
    pub error: Option<String>,
    pub input: Option<String>,
    #[sqlx(default)]
    answer: Option<String>,
}

impl JobRecord {
    pub fn take_answer(&mut self) -> Option<Answer> {
        let verification = if self.proved? { Verification::Proved } else { Verification::Modular };
        Some(Answer { json: self.answer.take()?, verification })
    }
}

pub struct JobFilter {
    pub status: Option<Status>,
    pub kind: Option<String>,
    /// Only jobs with a smaller `sequence`.
    pub before: Option<i64>,
    pub limit: u32,
}

#[derive(sqlx::FromRow)]
struct CacheEntry {
    proved: bool,
    error: Option<String>,
    answer: Option<String>,
}

async fn look_up(
    database: impl SqliteExecutor<'_>,
    request: &Prepared,
) -> Result<Option<CacheEntry>> {
    if !request.use_cache {
        return Ok(None);
    }
    let query = "SELECT proved, error, answer FROM locoh_results
                 WHERE key = $1 AND proved >= $2 ORDER BY proved DESC LIMIT 1";
    Ok(sqlx::query_as(query)
        .bind(&request.key)
        .bind(request.prove)
        .fetch_optional(database)
        .await?)
}

async fn insert(
    database: impl SqliteExecutor<'_>,
    job: &mut JobRecord,
    request: &Prepared,
) -> Result<()> {
    let inserted = sqlx::query(
        "INSERT INTO locoh_jobs (id, kind, status, cached, flight, key, proved, timeout_millis,
                                 created_at, started_at, finished_at, error, input)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)",
    )
    .bind(&job.id)
    .bind(&job.kind)
    .bind(job.status)
    .bind(job.cached)
    .bind(&job.flight)
    .bind(&request.key)
    .bind(job.proved)
    .bind(request.timeout.as_millis() as i64)
    .bind(job.created_at)
    .bind(job.started_at)
    .bind(job.finished_at)
    .bind(&job.error)
    .bind(&job.input)
    .execute(database)
    .await?;
    job.sequence = inserted.last_insert_rowid();
    Ok(())
}

impl Store {
    /// Records a job: answered from the cache, joined to a flight, or with a new flight in the queue.
    pub async fn submit(&self, id: String, kind: &str, request: &Prepared) -> Result<JobRecord> {
        let mut job = JobRecord {
            sequence: 0,
            id,
            kind: kind.to_owned(),
            status: Status::Queued,
            cached: false,
            flight: None,
            proved: None,
            created_at: now(),
            started_at: None,
            finished_at: None,
            error: None,
            input: Some(request.input.clone()),
            answer: None,
        };
        // The look-up is inside the transaction, or a flight could land between it and the insert.
        let mut transaction = self.begin().await?;
        if let Some(CacheEntry { proved, error, answer }) =
            look_up(&mut *transaction, request).await?
        {
            job.status = if error.is_none() { Status::Succeeded } else { Status::Failed };
            (job.started_at, job.finished_at) = (Some(job.created_at), Some(job.created_at));
            (job.cached, job.proved, job.error, job.answer) = (true, Some(proved), error, answer);
        } else {
            let query = "SELECT id, started FROM locoh_flights
                         WHERE $3 AND key = $1 AND prove >= $2 ORDER BY started DESC, prove LIMIT 1";
            let query = sqlx::query_as(query)
                .bind(&request.key)
                .bind(request.prove)
                .bind(request.use_cache);
            let under_way: Option<(String, bool)> = query.fetch_optional(&mut *transaction).await?;
            if under_way.is_none() {
                sqlx::query("INSERT INTO locoh_flights (id, key, kind, prove, problem) VALUES ($1, $2, $3, $4, $5)")
                    .bind(&job.id)
                    .bind(&request.key)
                    .bind(kind)
                    .bind(request.prove)
                    .bind(&request.problem)
                    .execute(&mut *transaction)
                    .await?;
                queue::push(&mut transaction, &job.id).await?;
            }
            let (flight, started) = under_way.unwrap_or((job.id.clone(), false));
            job.flight = Some(flight);
            if started {
                (job.status, job.started_at) = (Status::Running, Some(job.created_at));
            }
        }
        insert(&mut *transaction, &mut job, request).await?;
        transaction.commit().await?;
        Ok(job)
    }

    /// The job, with its answer if it has one.
    pub async fn job(&self, id: &str) -> Result<Option<JobRecord>> {
        let query = "SELECT job.*, result.answer FROM locoh_jobs job
                     LEFT JOIN locoh_results result USING (key, proved) WHERE job.id = $1";
        Ok(sqlx::query_as(query).bind(id).fetch_optional(&self.readers).await?)
    }

    /// Newest first, without answers.
    pub async fn jobs(&self, filter: &JobFilter) -> Result<Vec<JobRecord>> {
        let mut query = QueryBuilder::<Sqlite>::new(
            "SELECT sequence, id, kind, status, cached, flight, proved, created_at, started_at,
                    finished_at, error, CASE WHEN octet_length(input) <= ",
        );
        query.push_bind(MAX_LISTED_INPUT).push(" THEN input END AS input FROM locoh_jobs");
        query.push(" WHERE sequence < ").push_bind(filter.before.unwrap_or(i64::MAX));
        if let Some(status) = filter.status {
            query.push(" AND status = ").push_bind(status);
        }
        if let Some(kind) = &filter.kind {
            query.push(" AND kind = ").push_bind(kind);
        }
        query.push(" ORDER BY sequence DESC LIMIT ").push_bind(filter.limit);
        Ok(query.build_query_as().fetch_all(&self.readers).await?)
    }

    /// Cancels a job that has not ended, and returns the flight that it has left.
    pub async fn cancel(&self, id: &str) -> Result<Option<String>> {
        let mut transaction = self.begin().await?;
        let query = sqlx::query_scalar(
            "SELECT flight FROM locoh_jobs WHERE id = $1 AND flight IS NOT NULL",
        );
        let flight = query.bind(id).fetch_optional(&mut *transaction).await?;
        sqlx::query(
            "UPDATE locoh_jobs SET status = 'cancelled', flight = NULL, finished_at = $2
             WHERE id = $1 AND flight IS NOT NULL",
        )
        .bind(id)
        .bind(now())
        .execute(&mut *transaction)
        .await?;
        transaction.commit().await?;
        Ok(flight)
    }
}
