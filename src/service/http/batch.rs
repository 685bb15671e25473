//! Many jobs in one request.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::time::Instant;
use utoipa::{IntoParams, ToSchema};

use super::export::parsed;
use super::problem::Problem;
use super::waiting::{self, DEFAULT_WAIT_SECONDS};
use crate::export::table::{self, Row, Table};
use crate::runtime::error::{ErrorCode, Result};
use crate::service::jobs::{Job, Jobs, Owner, View};
use crate::syntax::Format;
use crate::tasks::Kind;
use crate::tasks::request::batch::{self, Entry, Label};
use crate::tasks::request::template::{Template, kind_named};

/// Once the reply has results of this size, the later ones are left out.
const MAX_RESULT_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Default, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum BatchFormat {
    #[default]
    Json,
    Csv,
}

#[derive(Clone, Copy, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum SubjectField {
    F,
    Generators,
    Factors,
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct BatchQuery {
    /// Seconds to wait for the jobs' ends; at most a day is used.
    #[param(minimum = 0, default = 10)]
    wait: Option<f64>,
    /// The kind of the requests that name none.
    kind: Option<String>,
    /// The field that takes a row's text. By default the kind's first: `f`, `generators` or `factors`.
    #[param(inline)]
    subject: Option<SubjectField>,
    /// Of the reply.
    #[param(inline)]
    format: Option<BatchFormat>,
}

/// One request's outcome: a job in any status, or why none was made.
#[derive(Serialize, ToSchema)]
pub struct BatchItem {
    /// The request's line, or its place in the array, from 1.
    line: usize,
    /// From a table's column of names.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// The polynomial or the ideal as it was written, unless it came in a JSON request.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    job: Option<Job>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Problem>,
}

#[derive(Serialize, ToSchema)]
pub struct Batch {
    items: Vec<BatchItem>,
}

/// Each is a polynomial, or a request that may name its `kind`.
#[derive(ToSchema)]
#[expect(dead_code, reason = "it only describes the body")]
#[derive(Serialize)]
#[serde(untagged)]
enum BatchRequest {
    Text(String),
    Request(std::collections::HashMap<String, serde_json::Value>),
}

struct Outcome {
    label: Label,
    kind: Option<&'static Kind>,
    job: Result<Job>,
}

/// Submit many jobs
#[utoipa::path(post, path = "/v1/batch", operation_id = "batch", tag = "Jobs", params(BatchQuery),
    request_body(
        description = "Up to 1,000 requests: a JSON array, a table, or one to a line.",
        content(
            (Vec<BatchRequest> = "application/json", example = json!([{"kind": "invariants", "f": "x^3+y^4"}])),
            (String = "text/csv"),
            (String = "text/plain"),
        ),
    ),
    responses(
        (status = 200, description = "Each request's outcome.",
         content((Batch = "application/json"), (String = "text/csv"))),
        (status = 400, description = "The request is wrong."),
        (status = 413, description = "`too_large`."),
    ),
)]
pub async fn submit(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Query(query): Query<BatchQuery>,
    body: Bytes,
) -> Result<Response> {
    let deadline = Instant::now() + waiting::duration(query.wait, DEFAULT_WAIT_SECONDS)?;
    let kind = query.kind.as_deref().map(kind_named).transpose()?;
    let subject = query.subject.map(|field| match field {
        SubjectField::F => "f",
        SubjectField::Generators => "generators",
        SubjectField::Factors => "factors",
    });
    let read = move |body: &[u8], _| {
        let template = Template { kind, subject: subject.map(String::from), ..Template::default() };
        batch::read(body, &template, batch::MAX_POSTED)
    };
    let entries = jobs.texts.read(body.into(), read).await?;

    let format = query.format.unwrap_or_default();
    let view = if format == BatchFormat::Csv { View::In(Format::Text) } else { View::AsAsked };
    let mut collector = Collector { jobs: &jobs, owner: &owner, view, result_bytes: 0 };
    let mut outcomes = collector.submit_all(entries).await?;
    collector.wait_for_all(&mut outcomes, deadline).await;
    Ok(match format {
        BatchFormat::Json => {
            Json(Batch { items: outcomes.into_iter().map(item).collect() }).into_response()
        }
        BatchFormat::Csv => {
            let text = jobs.texts.print(collector.result_bytes, move || as_csv(&outcomes)).await?;
            ([(header::CONTENT_TYPE, table::MEDIA_TYPE)], text).into_response()
        }
    })
}

struct Collector<'a> {
    jobs: &'a Jobs,
    owner: &'a Owner,
    view: View,
    result_bytes: usize,
}

impl Collector<'_> {
    fn next_view(&self) -> View {
        if self.result_bytes < MAX_RESULT_BYTES { self.view } else { View::WithoutResult }
    }

    fn keep(&mut self, job: Job) -> Job {
        self.result_bytes += job.result.as_ref().map_or(0, |result| result.get().len());
        // Keeping its share of the memory while asking for more could wait for ever.
        Job { memory: None, ..job }
    }

    /// Once the database is absent the rest are not tried, since each would take its time to fail.
    async fn submit_all(&mut self, entries: Vec<Entry>) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::new();
        let mut outage = None;
        for entry in entries {
            let kind = entry.kind();
            let job = match (entry.request, &outage) {
                (Err(error), _) => Err(error),
                (Ok(_), Some(error)) => Err(Clone::clone(error)),
                (Ok(request), None) => {
                    let body = request.body.into();
                    self.jobs
                        .submit(self.owner, request.kind, body, Duration::ZERO, self.next_view())
                        .await
                }
            };
            if let Err(error) = &job
                && error.code == ErrorCode::Unavailable
            {
                outage = Some(error.clone());
            }
            outcomes.push(Outcome { label: entry.label, kind, job: job.map(|job| self.keep(job)) });
        }
        match outage {
            Some(error) if outcomes.iter().all(|outcome| outcome.job.is_err()) => Err(error),
            _ => Ok(outcomes),
        }
    }

    async fn wait_for_all(&mut self, outcomes: &mut [Outcome], deadline: Instant) {
        for outcome in outcomes {
            let Some(job) = outcome.job.as_ref().ok().filter(|job| !job.status.is_final()) else {
                continue;
            };
            let wait = deadline.saturating_duration_since(Instant::now());
            match self.jobs.get(self.owner, &job.id, wait, self.next_view()).await {
                Ok(later) => outcome.job = Ok(self.keep(later)),
                // It has ended, but cannot be printed as it asks.
                Err(error) if error.code == ErrorCode::TooLarge => outcome.job = Err(error),
                // The jobs have been recorded all the same, and their client must learn their ids.
                Err(error) if error.code == ErrorCode::Unavailable => return,
                Err(_) => {}
            }
        }
    }
}

fn item(Outcome { label: Label { line, name, text }, job, .. }: Outcome) -> BatchItem {
    let error = job.as_ref().err().cloned().map(Problem::from);
    BatchItem { line, name, text, job: job.ok(), error }
}

fn as_csv(outcomes: &[Outcome]) -> Result<String> {
    let table = Table::for_kinds(outcomes.iter().filter_map(|outcome| outcome.kind));
    let mut text = table.header()?;
    for Outcome { label, kind, job } in outcomes {
        let made = job.as_ref().ok();
        let status = made.map(|job| json!(job.status));
        text += &table.row(&Row {
            label,
            kind: *kind,
            status: status.as_ref().and_then(|status| status.as_str()).unwrap_or("failed"),
            result: &parsed(made.and_then(|job| job.result.as_deref()))?,
            notes: made.map_or(&[], |job| &job.notes),
            error: job.as_ref().map_or_else(Some, |job| job.error.as_ref()),
            id: made.map(|job| job.id.as_str()),
        })?;
    }
    Ok(text)
}
