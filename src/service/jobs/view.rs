//! A job as clients see it.

use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::Room;
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::service::store::{JobRecord, Status};
use crate::syntax::Format;
use crate::tasks::{Answer, Kind, with_format};

#[derive(Serialize, ToSchema)]
pub struct Job {
    pub id: String,
    pub kind: String,
    pub status: Status,
    /// Whether the outcome came from the cache, or from a computation that another job had started.
    pub cached: bool,
    /// The request as it was understood, with its defaults. A listing leaves out one above 4 KiB.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub input: Option<Box<RawValue>>,
    #[schema(format = DateTime)]
    pub created_at: String,
    #[schema(format = DateTime)]
    pub started_at: Option<String>,
    #[schema(format = DateTime)]
    pub finished_at: Option<String>,
    /// While it is running.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub progress: Option<Progress>,
    /// Once it has succeeded, except in a listing. Each kind's route describes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Object>)]
    pub result: Option<Box<RawValue>>,
    /// Once it has failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    #[serde(skip)]
    pub room: Room,
}

#[derive(Serialize, ToSchema)]
pub struct JobPage {
    /// Newest first, without results.
    pub jobs: Vec<Job>,
    /// The `cursor` of the next page, if there is one.
    pub next: Option<String>,
}

/// How a job's result is shown.
#[derive(Clone, Copy, PartialEq)]
pub enum View {
    AsAsked,
    In(Format),
    WithoutResult,
}

impl Job {
    /// The job without its result.
    pub fn new(record: JobRecord, progress: Option<Progress>) -> Result<Self> {
        // A trial in the express lane counts as a start only if it is enough.
        let started_at = record.started_at.filter(|_| record.status != Status::Queued);
        Ok(Self {
            id: record.id,
            kind: record.kind,
            status: record.status,
            cached: record.cached,
            input: record.input.map(RawValue::from_string).transpose().map_err(Error::internal)?,
            created_at: timestamp(record.created_at),
            started_at: started_at.map(timestamp),
            finished_at: record.finished_at.map(timestamp),
            progress,
            result: None,
            room: None,
            error: record
                .error
                .as_deref()
                .map(serde_json::from_str)
                .transpose()
                .map_err(Error::internal)?,
        })
    }

    pub fn with_result(self, answer: Option<Answer>, view: View, room: Room) -> Result<Self> {
        let (Some(answer), Some(input)) = (answer, &self.input) else { return Ok(self) };
        let print = Kind::named(&self.kind)?.print;
        let result = match view {
            View::In(format) => print(&with_format(input.get(), format)?, &answer)?,
            _ => print(input.get(), &answer)?,
        };
        Ok(Self { result: Some(result), room, ..self })
    }
}

fn timestamp(millis: i64) -> String {
    format!("{:.3}", jiff::Timestamp::from_millisecond(millis).unwrap_or_default())
}
