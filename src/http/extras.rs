//! Routes beside a job's life cycle: previews, exports and batches.

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, header};
use serde::{Deserialize, Serialize};
use tokio::time::Instant;
use utoipa::ToSchema;

use super::problem::Problem;
use super::routes::{DEFAULT_WAIT_SECONDS, patience};
use crate::error::{Error, ErrorCode, Result};
use crate::export::Export;
use crate::jobs::{Job, Jobs, View};
use crate::tasks::{Kind, Preview, batch};

pub async fn preview(
    State(jobs): State<Arc<Jobs>>,
    Path(kind): Path<String>,
    body: Bytes,
) -> Result<Json<Preview>> {
    let kind = Kind::named(&kind)?;
    jobs.off_thread(move || Preview::new(kind, &body)).await.map(Json)
}

pub async fn export(
    State(jobs): State<Arc<Jobs>>,
    Path((id, export)): Path<(String, Export)>,
    headers: HeaderMap,
) -> Result<String> {
    let job = jobs.get(&id, Duration::ZERO, View::In(export.format())).await?;
    if job.result.is_none() && export != Export::Curl {
        return Err(Error::new(ErrorCode::NotFound, "the job has no result to export"));
    }
    let host =
        headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or("localhost:8080");
    let server = format!("http://{host}");
    jobs.off_thread(move || {
        let [input, result] = [job.input, job.result]
            .map(|json| serde_json::from_str(json.as_deref().map_or("null", |raw| raw.get())));
        Ok(export.write(
            &job.kind,
            &input.map_err(Error::internal)?,
            &result.map_err(Error::internal)?,
            &server,
        ))
    })
    .await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BatchQuery {
    wait: Option<f64>,
    kind: Option<String>,
}

/// One request's outcome: a job in any status, or why none was made.
#[derive(Serialize, ToSchema)]
pub struct BatchItem {
    /// The request's line, or its place in the array, from 1.
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    job: Option<Job>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Problem>,
}

#[derive(Serialize, ToSchema)]
pub struct Batch {
    items: Vec<BatchItem>,
}

pub async fn submit_batch(
    State(jobs): State<Arc<Jobs>>,
    Query(query): Query<BatchQuery>,
    body: Bytes,
) -> Result<Json<Batch>> {
    let deadline = Instant::now() + patience(query.wait, DEFAULT_WAIT_SECONDS)?;
    let kind = query
        .kind
        .as_deref()
        .map(Kind::named)
        .transpose()
        .map_err(|error| Error::invalid_field("kind", error))?;
    let entries = jobs
        .off_thread(move || batch::read(&body, kind, &Default::default(), batch::MAX_POSTED))
        .await?;
    let mut submitted = Vec::new();
    for (line, entry) in entries {
        let job = async {
            let (kind, body) = entry?;
            jobs.clone().submit(kind, body.into(), Duration::ZERO, View::AsAsked).await
        };
        submitted.push((line, job.await));
    }
    let mut items = Vec::new();
    for (line, mut outcome) in submitted {
        if let Ok(job) = &outcome
            && !job.status.is_final()
        {
            outcome = jobs
                .get(&job.id, deadline.saturating_duration_since(Instant::now()), View::AsAsked)
                .await;
        }
        let error = outcome.as_ref().err().cloned().map(Problem::from);
        items.push(BatchItem { line, job: outcome.ok(), error });
    }
    Ok(Json(Batch { items }))
}
