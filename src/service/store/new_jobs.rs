//! The rows of jobs that have just been submitted.

use super::clock::now;
use super::parameters::values;
use super::records::{JobRecord, Submission};
use super::transaction::Transaction;
use crate::runtime::error::Result;
use crate::tasks::to_json;

/// What a job's row and its index entries take, besides its input and its notes.
const JOB_OVERHEAD_BYTES: usize = 600;
/// An id ends in so many random bits, as a ULID does.
const RANDOM_BITS: u32 = 80;

/// An id begins with the time, so that jobs which arrive together change one page of its index.
fn new_id(created_at: i64) -> String {
    let random = rand::random::<u128>() >> (u128::BITS - RANDOM_BITS);
    format!("{:032x}", (created_at as u128) << RANDOM_BITS | random)
}

pub fn new_job(submission: &Submission) -> JobRecord {
    let created_at = now();
    JobRecord {
        id: new_id(created_at),
        kind: submission.kind.to_owned(),
        key: submission.request.key.clone(),
        notes: submission.request.notes.clone(),
        created_at,
        ..JobRecord::default()
    }
}

/// A row for `locoh_jobs`.
pub struct NewRow<'a> {
    pub submission: &'a Submission,
    pub job: &'a JobRecord,
    notes: Option<String>,
}

impl<'a> NewRow<'a> {
    pub fn new(submission: &'a Submission, job: &'a JobRecord) -> Result<Self> {
        let notes = if job.notes.is_empty() { None } else { Some(to_json(&job.notes)?) };
        Ok(Self { submission, job, notes })
    }

    pub fn notes(&self) -> Option<&str> {
        self.notes.as_deref()
    }

    pub fn timeout_millis(&self) -> i64 {
        self.submission.request.timeout.as_millis() as i64
    }

    /// What it counts for against the size of the history.
    pub fn bytes(&self) -> i64 {
        let texts = self.submission.request.input.len() + self.notes().map_or(0, str::len);
        (JOB_OVERHEAD_BYTES + texts) as i64
    }

    /// For a job that waits for a computation.
    pub async fn insert_unfinished(&self, transaction: &mut Transaction<'_>) -> Result<()> {
        let Self { submission, job, .. } = self;
        let sql = "INSERT INTO locoh_jobs (id, owner, kind, status, cached, flight, key,
                       timeout_millis, created_at, started_at, bytes, notes, input)
                   VALUES ($1, $2, $3, $4, FALSE, $5, $6, $7, $8, $9, $10, $11, $12)";
        let row = values![
            &job.id,
            &submission.owner,
            &job.kind,
            job.status.name(),
            job.computation.as_deref(),
            &job.key,
            self.timeout_millis(),
            job.created_at,
            job.started_at,
            self.bytes(),
            self.notes(),
            &submission.request.input,
        ];
        transaction.run(sql, row).await
    }
}
