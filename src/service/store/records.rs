//! A job as it is submitted, and as it is stored.

use serde::{Deserialize, Serialize};
use tokio::sync::oneshot;
use utoipa::ToSchema;

use crate::runtime::error::Result;
use crate::tasks::Prepared;

pub struct Submission {
    pub kind: &'static str,
    pub request: Prepared,
    pub owner: String,
    /// How many jobs may be queued or running: in all, and of this owner.
    pub max_unfinished: u32,
    pub max_owned: u32,
}

/// A submission that waits for its transaction.
pub struct PendingSubmission {
    pub submission: Submission,
    pub reply: oneshot::Sender<Result<JobRecord>>,
}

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
    /// The id of its computation, exactly while it is queued or running.
    #[sqlx(rename = "flight")]
    pub computation: Option<String>,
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
    /// Whether it started a computation, which then has the job's id.
    pub fn has_own_computation(&self) -> bool {
        self.computation.as_ref() == Some(&self.id)
    }
}
