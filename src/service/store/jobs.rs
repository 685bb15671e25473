//! Reading, listing and cancelling jobs. An owner sees only its own.

use sqlx::AssertSqlSafe;

use super::answers::answer_columns;
use super::clock::now;
use super::computations;
use super::database::Store;
use super::parameters::values;
use super::records::{JobRecord, Status};
use crate::runtime::error::Result;

/// A listing leaves out an `input` of more bytes than this.
const MAX_LISTED_INPUT: i64 = 4096;

/// How many jobs are unfinished.
#[derive(sqlx::FromRow)]
pub struct QueueDepth {
    pub queued: i64,
    pub running: i64,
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
        let sql = format!(
            "{} input, {} FROM locoh_jobs job LEFT JOIN locoh_results result USING (key, proved)
             WHERE id = $1 AND owner = $2",
            select_jobs!(),
            answer_columns()
        );
        self.reader().await?.optional(AssertSqlSafe(sql), values![id, owner]).await
    }

    /// Newest first, without answers.
    pub async fn jobs(&self, filter: &JobFilter, owner: &str) -> Result<Vec<JobRecord>> {
        let status = filter.status.map(Status::name);
        let kind = filter.kind.as_deref();
        let sql = match (status, kind) {
            (None, None) => list_jobs!(""),
            (Some(_), None) => list_jobs!("AND status = $5"),
            (None, Some(_)) => list_jobs!("AND kind = $6"),
            (Some(_), Some(_)) => list_jobs!("AND status = $5 AND kind = $6"),
        };
        let before = filter.before.unwrap_or(i64::MAX);
        let row = values![MAX_LISTED_INPUT, owner, before, i64::from(filter.limit), status, kind];
        self.reader().await?.all(sql, row).await
    }

    pub async fn depth(&self) -> Result<QueueDepth> {
        let sql = "SELECT COUNT(CASE WHEN status = 'queued' THEN 1 END) AS queued,
                          COUNT(CASE WHEN status = 'running' THEN 1 END) AS running
                   FROM locoh_jobs WHERE flight IS NOT NULL";
        self.reader().await?.one(sql, &[]).await
    }

    /// Cancels a job, and says whether it was still under way.
    pub async fn cancel(&self, id: &str, owner: &str) -> Result<bool> {
        if !is_id(id) {
            return Ok(false);
        }
        let mut transaction = self.begin().await?;
        let sql = "SELECT flight FROM locoh_jobs WHERE id = $1 AND owner = $2";
        let computation = transaction.scalar::<String>(sql, values![id, owner]).await?;
        if let Some(computation) = &computation {
            let sql = "UPDATE locoh_jobs SET status = 'cancelled', flight = NULL, finished_at = $2
                       WHERE id = $1";
            transaction.run(sql, values![id, now()]).await?;
            computations::remove_if_unwanted(&mut transaction, computation).await?;
        }
        transaction.commit().await?;
        Ok(computation.is_some())
    }
}
