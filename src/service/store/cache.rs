//! Answering submissions from the cache. One statement finds the results and records the jobs, so
//! it needs no transaction around it, and a single wait for the database.

use sqlx::AssertSqlSafe;

use super::answers::answer_columns;
use super::connection::Connection;
use super::new_jobs::{NewRow, new_job};
use super::parameters::{Parameter, Placeholders, values};
use super::records::{JobRecord, Status, Submission};
use crate::runtime::error::Result;

/// Records a job for each submission that the cache answers.
pub async fn record_hits(
    connection: &mut Connection,
    submissions: &[&Submission],
) -> Result<Vec<Option<JobRecord>>> {
    let jobs: Vec<JobRecord> = submissions.iter().map(|submission| new_job(submission)).collect();
    let mut candidates = Vec::new();
    for (submission, job) in submissions.iter().zip(&jobs) {
        if submission.request.use_cache {
            candidates.push(NewRow::new(submission, job)?);
        }
    }
    let mut hits = insert_answered(connection, &candidates).await?;
    let answered = |job: JobRecord| {
        let position = hits.iter().position(|hit| hit.id == job.id)?;
        Some(hits.swap_remove(position).ends(job))
    };
    Ok(jobs.into_iter().map(answered).collect())
}

/// What the cache has for a job.
#[derive(sqlx::FromRow)]
struct Hit {
    id: String,
    #[sqlx(try_from = "String")]
    status: Status,
    proved: bool,
    error: Option<String>,
    answer_bytes: Option<i64>,
    small_answer: Option<String>,
}

impl Hit {
    fn ends(self, job: JobRecord) -> JobRecord {
        JobRecord {
            status: self.status,
            cached: true,
            proved: Some(self.proved),
            started_at: Some(job.created_at),
            finished_at: Some(job.created_at),
            error: self.error,
            answer_bytes: self.answer_bytes,
            small_answer: self.small_answer,
            ..job
        }
    }
}

const REQUEST_COLUMNS: &str =
    "id, owner, kind, key, prove, timeout_millis, created_at, bytes, notes, input";
const REQUEST_WIDTH: usize = 10;

fn request_cells<'a>(row: &'a NewRow<'_>) -> [Parameter<'a>; REQUEST_WIDTH] {
    let Submission { request, owner, .. } = row.submission;
    *values![
        &row.job.id,
        owner,
        &row.job.kind,
        &request.key,
        request.prove,
        row.timeout_millis(),
        row.job.created_at,
        row.bytes(),
        row.notes(),
        &request.input,
    ]
}

/// A proved result serves every request. Another serves if there is no better, and no proof is asked for.
async fn insert_answered(connection: &mut Connection, rows: &[NewRow<'_>]) -> Result<Vec<Hit>> {
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let mut cells: Vec<Parameter> = rows.iter().flat_map(request_cells).collect();
    // The keys are listed again, since a join alone could be planned as a scan of all results.
    cells.extend(rows.iter().map(|row| Parameter::from(&row.job.key)));
    let mut placeholders = Placeholders::default();
    let requests = placeholders.rows(rows.len(), REQUEST_WIDTH);
    let keys = placeholders.row(rows.len());
    let against_eviction = if connection.is_shared() { "FOR KEY SHARE" } else { "" };
    let answer_columns = answer_columns();
    let its_entry = "FROM entry WHERE key = locoh_jobs.key AND proved = locoh_jobs.proved";
    let sql = format!(
        "WITH request ({REQUEST_COLUMNS}) AS (VALUES {requests}),
         entry AS MATERIALIZED (
             SELECT key, proved, error, {answer_columns}
             FROM locoh_results result WHERE key IN {keys} {against_eviction})
         INSERT INTO locoh_jobs (id, owner, kind, key, timeout_millis, bytes, notes, input,
             created_at, started_at, finished_at, cached, proved, error, status)
         SELECT id, owner, kind, key, timeout_millis, bytes, notes, input,
             created_at, created_at, created_at, TRUE, proved, error,
             CASE WHEN error IS NULL THEN 'succeeded' ELSE 'failed' END
         FROM request JOIN entry USING (key)
         WHERE proved OR (NOT prove AND key NOT IN (SELECT key FROM entry WHERE proved))
         RETURNING id, status, proved, error,
             (SELECT answer_bytes {its_entry}) AS answer_bytes,
             (SELECT small_answer {its_entry}) AS small_answer"
    );
    connection.all(AssertSqlSafe(sql), &cells).await
}
