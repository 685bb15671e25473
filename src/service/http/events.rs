//! A job's server-sent events: `progress` at each change, then one `end`.

use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::extract::{Path, State};
use axum::response::IntoResponse;
use axum::response::sse::{Event, KeepAlive, Sse};
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::jobs::{Job, Jobs, Owner, View};
use crate::service::store::RETRY_PAUSE;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

struct Watcher {
    jobs: Arc<Jobs>,
    owner: Owner,
    job: Job,
    last_sent: Value,
}

/// A server-sent event.
#[derive(ToSchema)]
#[expect(dead_code, reason = "it only describes the stream")]
struct JobEvent {
    /// `progress` or `end`.
    event: String,
    data: String,
}

/// Follow a job
#[utoipa::path(get, path = "/v1/jobs/{id}/events", operation_id = "job-events", tag = "Jobs",
    params(("id" = String, Path)),
    responses(
        (status = 200, body = JobEvent, content_type = "text/event-stream",
         description = "`progress` events with `id`, `status` and `progress`, then one `end` with the job."),
        (status = 400, description = "`invalid_request`."),
        (status = 404, description = "`not_found`."),
    ),
)]
pub async fn stream(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path(id): Path<String>,
) -> Result<impl IntoResponse> {
    let job = jobs.get(&owner, &id, Duration::ZERO, View::AsAsked).await?;
    let events = futures::stream::try_unfold(
        Some(Watcher { jobs, owner, job, last_sent: Value::Null }),
        next_event,
    );
    // Without this, nginx holds events back until its buffer is full.
    let unbuffered = [("x-accel-buffering", "no")];
    Ok((unbuffered, Sse::new(events).keep_alive(KeepAlive::default())))
}

async fn next_event(watcher: Option<Watcher>) -> Result<Option<(Event, Option<Watcher>)>> {
    let Some(mut watcher) = watcher else { return Ok(None) };
    loop {
        let job = &watcher.job;
        if job.status.is_final() {
            return Ok(Some((
                Event::default().event("end").json_data(job).map_err(Error::internal)?,
                None,
            )));
        }
        if watcher.jobs.workers.has_stopped() {
            return Ok(None);
        }
        let state = json!({"id": job.id, "status": job.status, "progress": job.progress});
        if state != watcher.last_sent {
            let event = Event::default().event("progress").data(state.to_string());
            watcher.last_sent = state;
            return Ok(Some((event, Some(watcher))));
        }
        match watcher.jobs.get(&watcher.owner, &job.id, PROGRESS_INTERVAL, View::AsAsked).await {
            Err(error) if error.code == ErrorCode::Unavailable => {
                tokio::time::sleep(RETRY_PAUSE).await
            }
            outcome => watcher.job = outcome?,
        }
    }
}
