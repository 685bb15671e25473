//! The handlers.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde::Deserialize;

use super::openapi;
use super::problem::Problem;
use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::service::jobs::{Job, JobPage, Jobs, Owner, Room, View};
use crate::service::store::{JobFilter, Status};
use crate::syntax::Format;
use crate::tasks::Kind;

pub const DEFAULT_WAIT_SECONDS: f64 = 10.0;
pub const MAX_WAIT_SECONDS: f64 = 86_400.0;
pub const DEFAULT_PAGE_SIZE: u32 = 50;
pub const MAX_PAGE_SIZE: u32 = 500;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JobQuery {
    wait: Option<f64>,
    format: Option<Format>,
    result: Option<bool>,
}

impl JobQuery {
    fn view(&self) -> View {
        if self.result == Some(false) {
            View::WithoutResult
        } else {
            self.format.map_or(View::AsAsked, View::In)
        }
    }
}

pub fn patience(wait: Option<f64>, default: f64) -> Result<Duration> {
    match wait.unwrap_or(default) {
        seconds @ 0.0.. => Ok(Duration::from_secs_f64(seconds.abs().min(MAX_WAIT_SECONDS))),
        _ => Err(Error::invalid_field("wait", "it must be a number of seconds, 0 or more")),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Listing {
    status: Option<Status>,
    kind: Option<String>,
    limit: Option<u32>,
    cursor: Option<i64>,
}

/// A reply's bytes, which keep their room until the last of them has been sent.
struct Reply(Vec<u8>, #[expect(dead_code, reason = "it is only held")] Room);

impl AsRef<[u8]> for Reply {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl IntoResponse for Job {
    fn into_response(self) -> Response {
        let reply = serde_json::to_vec(&self).map(|json| Bytes::from_owner(Reply(json, self.room)));
        let json = [(header::CONTENT_TYPE, "application/json")];
        reply.map(|bytes| (json, bytes)).map_err(Error::internal).into_response()
    }
}

/// The body is JSON whatever its content type says, since curl calls it a form.
pub async fn submit(
    kind: &'static Kind,
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Query(query): Query<JobQuery>,
    body: Bytes,
) -> Result<Response> {
    let patience = patience(query.wait, DEFAULT_WAIT_SECONDS)?;
    let job = jobs.submit(&owner, kind, body.into(), patience, query.view()).await?;
    let location = [(header::LOCATION, format!("/v1/jobs/{}", job.id))];
    Ok(match job.status {
        Status::Succeeded => job.into_response(),
        Status::Queued | Status::Running => (StatusCode::ACCEPTED, location, job).into_response(),
        Status::Failed | Status::Cancelled => {
            let error = job
                .error
                .unwrap_or_else(|| Error::new(ErrorCode::Cancelled, "the job was cancelled"));
            Problem::new(StatusCode::UNPROCESSABLE_ENTITY, error, Some(job.id)).into_response()
        }
    })
}

pub async fn poll(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path(id): Path<String>,
    Query(query): Query<JobQuery>,
) -> Result<Job> {
    jobs.get(&owner, &id, patience(query.wait, 0.0)?, query.view()).await
}

pub async fn cancel(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path(id): Path<String>,
) -> Result<Job> {
    jobs.cancel(&owner, &id).await
}

pub async fn list(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Query(listing): Query<Listing>,
) -> Result<Json<JobPage>> {
    let Listing { status, kind, limit, cursor } = listing;
    if let Some(Err(error)) = kind.as_deref().map(Kind::named) {
        return Err(Error::invalid_field("kind", error));
    }
    let limit = limit.unwrap_or(DEFAULT_PAGE_SIZE);
    if !(1..=MAX_PAGE_SIZE).contains(&limit) {
        return Err(Error::invalid_field("limit", format!("it must be from 1 to {MAX_PAGE_SIZE}")));
    }
    jobs.list(&owner, JobFilter { status, kind, before: cursor, limit }).await.map(Json)
}

pub async fn specification() -> Result<Response> {
    let document =
        tokio::task::spawn_blocking(openapi::document).await.map_err(Error::internal)??;
    Ok(([(header::CONTENT_TYPE, "application/json")], document).into_response())
}

pub async fn no_route(uri: Uri) -> Error {
    let unknown_kind =
        uri.path().strip_prefix("/v1/").filter(|rest| !rest.contains('/')).map(Kind::named);
    unknown_kind.and_then(Result::err).unwrap_or_else(|| {
        Error::new(
            ErrorCode::NotFound,
            format!("there is no route `{}`; see /docs", abridge(uri.path(), 60)),
        )
    })
}
