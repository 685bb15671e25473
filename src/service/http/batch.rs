//! Many jobs in one request.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use tokio::time::Instant;
use utoipa::ToSchema;

use super::problem::Problem;
use super::routes::{DEFAULT_WAIT_SECONDS, patience};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::jobs::{Job, Jobs, Owner, View};
use crate::tasks::Kind;
use crate::tasks::batch::{self, Entry};

/// Once the reply has results of this size, the later ones are left out.
const MAX_RESULT_BYTES: usize = 64 << 20;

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

pub async fn submit(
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
    let submitted = submit_all(&jobs, &owner, entries).await?;
    Ok(Json(Batch { items: wait_for_all(&jobs, &owner, submitted, deadline).await }))
}

/// Once the database is absent the rest are not tried, since each would take its time to fail.
async fn submit_all(
    jobs: &Jobs,
    owner: &Owner,
    entries: Vec<Entry>,
) -> Result<Vec<(usize, Result<Job>)>> {
    let (mut submitted, mut outage) = (Vec::new(), None);
    for (line, entry) in entries {
        let job = async {
            let (kind, body) = entry?;
            outage.clone().map_or(Ok(()), Err)?;
            jobs.submit(owner, kind, body.into(), Duration::ZERO, View::WithoutResult).await
        };
        let job = job.await;
        outage = outage.or(job
            .as_ref()
            .err()
            .filter(|error| error.code == ErrorCode::Unavailable)
            .cloned());
        submitted.push((line, job));
    }
    match outage {
        Some(error) if submitted.iter().all(|(_, job)| job.is_err()) => Err(error),
        _ => Ok(submitted),
    }
}

async fn wait_for_all(
    jobs: &Jobs,
    owner: &Owner,
    submitted: Vec<(usize, Result<Job>)>,
    deadline: Instant,
) -> Vec<BatchItem> {
    let (mut items, mut bytes, mut can_read) = (Vec::new(), 0, true);
    for (line, mut outcome) in submitted {
        if can_read && let Ok(job) = &outcome {
            let view = if bytes < MAX_RESULT_BYTES { View::AsAsked } else { View::WithoutResult };
            let patience = deadline.saturating_duration_since(Instant::now());
            match jobs.get(owner, &job.id, patience, view).await {
                Ok(job) => {
                    bytes += job.result.as_ref().map_or(0, |result| result.get().len());
                    // Keeping the room while asking for more could wait for ever.
                    outcome = Ok(Job { room: None, ..job });
                }
                // The job has been recorded all the same, and its client must learn its id.
                Err(error) => can_read = error.code != ErrorCode::Unavailable,
            }
        }
        let error = outcome.as_ref().err().cloned().map(Problem::from);
        items.push(BatchItem { line, job: outcome.ok(), error });
    }
    items
}
