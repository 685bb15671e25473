//! A job as clients see it.

use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use crate::budget::Progress;
use crate::error::{Error, Result};
use crate::store::{JobRecord, Status};
use crate::syntax::Format;
use crate::tasks::{Kind, with_format};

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
}

#[derive(Serialize, ToSchema)]
pub struct JobPage {
    /// Newest first, without results.
    pub jobs: Vec<Job>,
    /// The `cursor` of the next page, if there is one.
    pub next: Option<String>,
}

/// How a job's result is shown.
#[derive(Clone, Copy)]
pub enum View {
    AsAsked,
    In(Format),
    WithoutResult,
}

impl Job {
    pub fn new(mut record: JobRecord, progress: Option<Progress>, view: View) -> Result<Self> {
        let print = Kind::named(&record.kind)?.print;
        let result = match (record.take_answer(), &record.input, view) {
            (Some(answer), Some(input), View::AsAsked) => Some(print(input, &answer)?),
            (Some(answer), Some(input), View::In(format)) => {
                Some(print(&with_format(input, format)?, &answer)?)
            }
            _ => None,
        };
        Ok(Self {
            id: record.id,
            kind: record.kind,
            status: record.status,
            cached: record.cached,
            input: record.input.map(RawValue::from_string).transpose().map_err(Error::internal)?,
            created_at: timestamp(record.created_at),
            started_at: record.started_at.map(timestamp),
            finished_at: record.finished_at.map(timestamp),
            progress,
            result,
            error: record
                .error
                .as_deref()
                .map(serde_json::from_str)
                .transpose()
                .map_err(Error::internal)?,
        })
    }
}

fn timestamp(millis: i64) -> String {
    format!("{:.3}", jiff::Timestamp::from_millisecond(millis).unwrap_or_default())
}
