//! Reading, listing and cancelling jobs. An owner sees only its own.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::connection::values;
use super::{Store, computations, now};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Answer, Verification};

/// A listing leaves out an `input` of more bytes than this.
const MAX_LISTED_INPUT: i64 = 4096;
/// An answer up to this size comes with its job. A larger one is fetched when there is room for it.
pub(super) const SMALL_ANSWER_BYTES: i64 = 64 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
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

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }
}

impl TryFrom<String> for Status {
    type Error = serde_json::Error;

    fn try_from(name: String) -> serde_json::Result<Self> {
        serde_json::from_value(name.into())
    }
}

/// A job's notes as they are stored: a JSON array.
#[derive(sqlx::Type)]
#[sqlx(transparent)]
struct StoredNotes(String);

impl TryFrom<StoredNotes> for Vec<String> {
    type Error = serde_json::Error;

    fn try_from(notes: StoredNotes) -> serde_json::Result<Self> {
        serde_json::from_str(&notes.0)
    }
}

#[derive(Default, sqlx::FromRow)]
pub struct JobRecord {
    pub sequence: i64,
    pub id: String,
    pub kind: String,
    #[sqlx(try_from = "String")]
    pub status: Status,
    pub cached: bool,
    pub flight: Option<String>,
    pub(super) key: String,
    pub(super) proved: Option<bool>,
    pub created_at: i64,
    pub started_at: Option<i64>,
    pub finished_at: Option<i64>,
    pub error: Option<String>,
    pub input: Option<String>,
    #[sqlx(try_from = "StoredNotes")]
    pub notes: Vec<String>,
    /// As its worker last shared it, in JSON.
    pub progress: Option<String>,
    /// Once it has succeeded, except in a listing.
    #[sqlx(default)]
    pub answer_bytes: Option<i64>,
    #[sqlx(default)]
    pub(super) small_answer: Option<String>,
}

impl JobRecord {
    pub fn has_own_flight(&self) -> bool {
        self.flight.as_ref() == Some(&self.id)
    }
}

pub struct JobFilter {
    pub status: Option<Status>,
    pub kind: Option<String>,
    /// Only jobs with a smaller `sequence`.
    pub before: Option<i64>,
    pub limit: u32,
}

macro_rules! select_jobs {
    ($($rest:literal),*) => {
        concat!(
            "SELECT job.sequence, job.id, job.kind, status, cached, flight, job.key, job.proved,
                    job.created_at, started_at, finished_at, job.error,
                    COALESCE(notes, '[]') AS notes,
                    (SELECT progress FROM locoh_flights WHERE id = job.flight) AS progress, ",
            $($rest),*
        )
    };
}

/// Each filter has a statement of its own, so that it can have an index of its own.
macro_rules! list_jobs {
    ($filter:literal) => {
        select_jobs!(
            "CASE WHEN octet_length(input) <= $1 THEN input END AS input
             FROM locoh_jobs job WHERE owner = $2 AND sequence < $3 ",
            $filter,
            " ORDER BY sequence DESC LIMIT $4"
        )
    };
}

/// Any other text names no job, and PostgreSQL would refuse some.
fn is_id(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

impl Store {
    pub async fn job(&self, id: &str, owner: &str) -> Result<Option<JobRecord>> {
        if !is_id(id) {
            return Ok(None);
        }
        let sql = select_jobs!(
            "input, CAST(octet_length(answer) AS BIGINT) AS answer_bytes,
             CASE WHEN octet_length(answer) <= $3 THEN answer END AS small_answer
             FROM locoh_jobs job LEFT JOIN locoh_results USING (key, proved)
             WHERE id = $1 AND owner = $2"
        );
        self.reader().await?.optional(sql, values![id, owner, SMALL_ANSWER_BYTES]).await
    }

    /// The job's answer, if it has one.
    pub async fn take_answer(&self, job: &mut JobRecord) -> Result<Option<Answer>> {
        let Some((proved, bytes)) = job.proved.zip(job.answer_bytes) else { return Ok(None) };
        let verification = if proved { Verification::Proved } else { Verification::Modular };
        if let Some(json) = job.small_answer.take() {
            return Ok(Some(Answer { json, verification }));
        }
        let mut reader = self.reader().await?;
        reader.allow_for(bytes as usize).await?;
        let sql = "SELECT answer FROM locoh_results WHERE key = $1 AND proved = $2";
        let (json,) = (reader.optional(sql, values![&job.key, proved]).await?)
            .ok_or_else(|| Error::new(ErrorCode::NotFound, "the job has just expired"))?;
        Ok(Some(Answer { json, verification }))
    }

    /// Newest first, without answers.
    pub async fn jobs(&self, filter: &JobFilter, owner: &str) -> Result<Vec<JobRecord>> {
        let (status, kind) = (filter.status.map(Status::name), filter.kind.as_deref());
        let sql = match (status, kind) {
            (None, None) => list_jobs!(""),
            (Some(_), None) => list_jobs!("AND status = $5"),
            (None, Some(_)) => list_jobs!("AND kind = $6"),
            (Some(_), Some(_)) => list_jobs!("AND status = $5 AND kind = $6"),
        };
        let (before, limit) = (filter.before.unwrap_or(i64::MAX), i64::from(filter.limit));
        let row = values![MAX_LISTED_INPUT, owner, before, limit, status, kind];
        self.reader().await?.all(sql, row).await
    }

    /// How many jobs are queued, and how many are running.
    pub async fn depth(&self) -> Result<(i64, i64)> {
        let sql = "SELECT COUNT(CASE WHEN status = 'queued' THEN 1 END),
                          COUNT(CASE WHEN status = 'running' THEN 1 END)
                   FROM locoh_jobs WHERE flight IS NOT NULL";
        self.reader().await?.one(sql, &[]).await
    }

    /// Cancels a job, and says whether it was still under way.
    pub async fn cancel(&self, id: &str, owner: &str) -> Result<bool> {
        if !is_id(id) {
            return Ok(false);
        }
        let mut transaction = self.begin().await?;
        let sql =
            "SELECT flight FROM locoh_jobs WHERE id = $1 AND owner = $2 AND flight IS NOT NULL";
        let flight: Option<(String,)> = transaction.optional(sql, values![id, owner]).await?;
        if let Some((flight,)) = &flight {
            let sql = "UPDATE locoh_jobs SET status = 'cancelled', flight = NULL, finished_at = $2
                       WHERE id = $1";
            transaction.run(sql, values![id, now()]).await?;
            computations::remove_if_unwanted(&mut transaction, flight).await?;
        }
        transaction.commit().await.map(|()| flight.is_some())
    }
}
