//! A job as clients see it.

use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::texts::MemoryShare;
use crate::export::Export;
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::service::store::{JobRecord, Status};
use crate::syntax::Format;
use crate::tasks::request::advice;
use crate::tasks::{Answer, Kind, from_json, to_json, with_format};

#[derive(Serialize, ToSchema)]
pub struct Job {
    pub id: String,
    pub kind: String,
    pub status: Status,
    /// Whether the outcome came from the cache, or from a computation that another job had started.
    pub cached: bool,
    /// The request as it was understood, with its defaults. A listing leaves out one above 4 KiB.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<std::collections::HashMap<String, Value>>)]
    pub input: Option<Box<RawValue>>,
    /// Sentences for a person: how the request was read, or what to ask instead.
    pub notes: Vec<String>,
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
    #[schema(value_type = Option<std::collections::HashMap<String, Value>>)]
    pub result: Option<Box<RawValue>>,
    /// Once it has failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    #[serde(skip)]
    pub memory: MemoryShare,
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
    /// As this export needs it.
    For(Export),
    WithoutResult,
}

impl Job {
    /// The job without its result.
    pub fn new(record: JobRecord, progress: Option<Progress>) -> Result<Self> {
        let error: Option<Error> = record.error.as_deref().map(from_json).transpose()?;
        let mut notes = record.notes;
        if let (Some(error), Some(input)) = (&error, &record.input) {
            notes.extend(advice::after_failure(error.code, &from_json(input)?));
        }
        // An express attempt counts as a start only if it is enough.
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
            memory: None,
            notes,
            error,
        })
    }

    pub fn with_result(
        self,
        answer: Option<Answer>,
        view: View,
        memory: MemoryShare,
    ) -> Result<Self> {
        let (Some(answer), Some(input)) = (answer, &self.input) else { return Ok(self) };
        let print = Kind::named(&self.kind)?.print;
        let result = match view {
            View::In(format) => print(&with_format(input.get(), format)?, &answer)?,
            View::For(export) => {
                print(&to_json(&export.printing(from_json(input.get())?))?, &answer)?
            }
            View::AsAsked | View::WithoutResult => print(input.get(), &answer)?,
        };
        Ok(Self { result: Some(result), memory, ..self })
    }
}

fn timestamp(millis: i64) -> String {
    format!("{:.3}", jiff::Timestamp::from_millisecond(millis).unwrap_or_default())
}
