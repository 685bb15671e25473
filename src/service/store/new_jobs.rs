//! The rows of jobs that have just been submitted.

use sqlx::AssertSqlSafe;

use super::clock::now;
use super::parameters::{Parameter, placeholders, values};
use super::records::{JobRecord, Submission};
use super::transaction::Transaction;
use crate::runtime::error::Result;
use crate::tasks::to_json;

/// What a job's row and its index entries take, besides its input and its notes.
const JOB_OVERHEAD_BYTES: usize = 600;

pub fn new_job(submission: &Submission) -> JobRecord {
    JobRecord {
        id: format!("{:032x}", rand::random::<u128>()),
        kind: submission.kind.to_owned(),
        key: submission.request.key.clone(),
        notes: submission.request.notes.clone(),
        created_at: now(),
        ..JobRecord::default()
    }
}

/// A row for `locoh_jobs`.
pub struct NewRow<'a> {
    submission: &'a Submission,
    job: &'a JobRecord,
    notes: Option<String>,
}

impl<'a> NewRow<'a> {
    const COLUMNS: &'static str = "id, owner, kind, status, cached, flight, key, proved, \
        timeout_millis, created_at, started_at, finished_at, bytes, error, notes, input";

    pub fn new(submission: &'a Submission, job: &'a JobRecord) -> Result<Self> {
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

pub async fn insert(transaction: &mut Transaction<'_>, rows: &[NewRow<'_>]) -> Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let cells: Vec<Parameter> = rows.iter().flat_map(NewRow::cells).collect();
    let placeholders = placeholders(rows.len(), cells.len() / rows.len());
    let sql = format!("INSERT INTO locoh_jobs ({}) VALUES {placeholders}", NewRow::COLUMNS);
    transaction.run(AssertSqlSafe(sql), &cells).await
}
