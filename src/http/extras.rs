//! Routes beside a job's life cycle: previews, exports and batches.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, header};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use tokio::time::Instant;
use utoipa::ToSchema;

use super::problem::Problem;
use super::routes::{DEFAULT_WAIT_SECONDS, patience};
use crate::error::{Error, ErrorCode, Result};
use crate::export::{Destination, Export};
use crate::jobs::{Job, Jobs, Owner, View};
use crate::tasks::{Kind, Preview, batch};

/// Once a batch's reply has results of this size, the later ones are left out.
const MAX_BATCH_RESULT_BYTES: usize = 64 << 20;

pub async fn preview(
    State(jobs): State<Arc<Jobs>>,
    Path(kind): Path<String>,
    body: Bytes,
) -> Result<Json<Preview>> {
    let (kind, ceilings) = (Kind::named(&kind)?, jobs.ceilings);
    jobs.clerks.read(body.into(), move |body| Preview::new(kind, body, ceilings)).await.map(Json)
}

pub async fn export(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path((id, export)): Path<(String, Export)>,
    headers: HeaderMap,
) -> Result<String> {
    let job = jobs.get(&owner, &id, Duration::ZERO, View::In(export.format())).await?;
    if job.result.is_none() && export != Export::Curl {
        return Err(Error::new(ErrorCode::NotFound, "the job has no result to export"));
    }
    let host =
        headers.get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or("localhost:8080");
    let (address, needs_key) = (format!("http://{host}"), !owner.name.is_empty());
    let bytes = [&job.input, &job.result].into_iter().flatten().map(|json| json.get().len()).sum();
    jobs.clerks
        .print(bytes, move || {
            let [input, result] = [job.input, job.result]
                .map(|json| serde_json::from_str(json.as_deref().map_or("null", |raw| raw.get())));
            Ok(export.write(
                &job.kind,
                &input.map_err(Error::internal)?,
                &result.map_err(Error::internal)?,
                Destination { address: &address, needs_key },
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
    Extension(owner): Extension<Owner>,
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
        .clerks
        .read(body.into(), move |body| {
            batch::read(body, kind, &Default::default(), batch::MAX_POSTED)
        })
        .await?;
    let mut submitted = Vec::new();
    for (line, entry) in entries {
        let job = async {
            let (kind, body) = entry?;
            jobs.submit(&owner, kind, body.into(), Duration::ZERO, View::WithoutResult).await
        };
        submitted.push((line, job.await));
    }
    let (mut items, mut bytes) = (Vec::new(), 0);
    for (line, mut outcome) in submitted {
        if let Ok(job) = &outcome {
            let view =
                if bytes < MAX_BATCH_RESULT_BYTES { View::AsAsked } else { View::WithoutResult };
            let patience = deadline.saturating_duration_since(Instant::now());
            // If it cannot be read now, it has been acknowledged all the same.
            if let Ok(job) = jobs.get(&owner, &job.id, patience, view).await {
                bytes += job.result.as_ref().map_or(0, |result| result.get().len());
                // Keeping the room while asking for more could wait for ever.
                outcome = Ok(Job { room: None, ..job });
            }
        }
        let error = outcome.as_ref().err().cloned().map(Problem::from);
        items.push(BatchItem { line, job: outcome.ok(), error });
    }
    Ok(Json(Batch { items }))
}
