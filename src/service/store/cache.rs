//! Answering submissions from the cache.

use sqlx::AssertSqlSafe;

use super::new_jobs::{NewRow, insert, new_job};
use super::parameters::{Parameter, placeholders};
use super::records::{JobRecord, SMALL_ANSWER_BYTES, Status, Submission};
use super::transaction::Transaction;
use crate::runtime::error::Result;

/// Records a job for each submission that the cache answers.
pub async fn record_hits(
    transaction: &mut Transaction<'_>,
    submissions: &[&Submission],
) -> Result<Vec<Option<JobRecord>>> {
    let entries = look_up(transaction, submissions).await?;
    let jobs: Vec<_> = submissions.iter().map(|each| cached_job(each, &entries)).collect();
    let mut rows = Vec::new();
    for (submission, job) in submissions.iter().zip(&jobs) {
        rows.extend(job.as_ref().map(|job| NewRow::new(submission, job)).transpose()?);
    }
    insert(transaction, &rows).await?;
    Ok(jobs)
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
