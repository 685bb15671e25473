//! Submitting, reading, cancelling and listing jobs.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde::Deserialize;
use utoipa::IntoParams;

use super::problem::Problem;
use super::waiting::{self, DEFAULT_WAIT_SECONDS};
use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::service::jobs::{Job, JobPage, Jobs, MemoryShare, Owner, View};
use crate::service::store::{JobFilter, Status};
use crate::syntax::Format;
use crate::tasks::Kind;
use crate::tasks::request::template::kind_named;

const DEFAULT_PAGE_SIZE: u32 = 50;
const MAX_PAGE_SIZE: u32 = 500;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct JobQuery {
    /// Seconds to wait for the job's end: by default 10 on submitting and 0 on reading, and at most a day.
    #[param(minimum = 0)]
    wait: Option<f64>,
    /// Shows the result in this format, whatever the request asked for.
    format: Option<Format>,
    /// `false` leaves the result out.
    #[param(default = true)]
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

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Listing {
    /// Only jobs with this status.
    status: Option<Status>,
    /// Only jobs of this kind.
    kind: Option<String>,
    /// The size of a page.
    #[param(minimum = 1, maximum = 500, default = 50)]
    limit: Option<u32>,
    /// The previous page's `next`.
    #[param(value_type = Option<String>)]
    cursor: Option<i64>,
}

/// A reply's bytes, which keep their share of the memory until the last of them has been sent.
struct Reply(Vec<u8>, #[expect(dead_code, reason = "it is only held")] MemoryShare);

impl AsRef<[u8]> for Reply {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl IntoResponse for Job {
    fn into_response(self) -> Response {
        let reply =
            serde_json::to_vec(&self).map(|json| Bytes::from_owner(Reply(json, self.memory)));
        let json = [(header::CONTENT_TYPE, "application/json")];
        reply.map(|bytes| (json, bytes)).map_err(Error::internal).into_response()
    }
}

/// The body is JSON whatever its content type says, since curl calls it a form.
// `openapi` makes a copy of this path for each kind.
#[utoipa::path(post, path = "/v1/KIND", tag = "Compute", params(JobQuery), request_body = Object,
    responses(
        (status = 200, description = "The job succeeded.", body = Job),
        (status = 202, description = "The job is still under way.", body = Job,
         headers(("Location" = String, description = "Where to poll."))),
        (status = 400, description = "`invalid_request` or `invalid_polynomial`."),
        (status = 413, description = "`too_large`."),
        (status = 422, description = "The job failed or was cancelled meanwhile."),
    ),
)]
pub async fn submit(
    kind: &'static Kind,
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Query(query): Query<JobQuery>,
    body: Bytes,
) -> Result<Response> {
    let wait = waiting::duration(query.wait, DEFAULT_WAIT_SECONDS)?;
    let job = jobs.submit(&owner, kind, body.into(), wait, query.view()).await?;
    let location = [(header::LOCATION, format!("/v1/jobs/{}", job.id))];
    Ok(match job.status {
        Status::Succeeded => job.into_response(),
        Status::Queued | Status::Running => (StatusCode::ACCEPTED, location, job).into_response(),
        Status::Failed | Status::Cancelled => Problem::of_job(job).into_response(),
    })
}

/// Read a job, or wait for it
#[utoipa::path(get, path = "/v1/jobs/{id}", operation_id = "get-job", tag = "Jobs",
    params(("id" = String, Path), JobQuery),
    responses(
        (status = 200, description = "The job, whatever its status.", body = Job),
        (status = 400, description = "`invalid_request`."),
        (status = 404, description = "`not_found`."),
        (status = 413, description = "`too_large`: the result cannot be expanded as `terms`."),
    ),
)]
pub async fn poll(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path(id): Path<String>,
    Query(query): Query<JobQuery>,
) -> Result<Job> {
    jobs.get(&owner, &id, waiting::duration(query.wait, 0.0)?, query.view()).await
}

/// Cancel a job, unless it has ended
#[utoipa::path(delete, path = "/v1/jobs/{id}", operation_id = "cancel-job", tag = "Jobs",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "The job, whatever its status.", body = Job),
        (status = 400, description = "`invalid_request`."),
        (status = 404, description = "`not_found`."),
    ),
)]
pub async fn cancel(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path(id): Path<String>,
) -> Result<Job> {
    jobs.cancel(&owner, &id).await
}

/// List jobs, newest first
#[utoipa::path(get, path = "/v1/jobs", operation_id = "list-jobs", tag = "Jobs", params(Listing),
    responses(
        (status = 200, description = "A page.", body = JobPage),
        (status = 400, description = "`invalid_request`."),
    ),
)]
pub async fn list(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Query(listing): Query<Listing>,
) -> Result<Json<JobPage>> {
    let Listing { status, kind, limit, cursor } = listing;
    kind.as_deref().map(kind_named).transpose()?;
    let limit = limit.unwrap_or(DEFAULT_PAGE_SIZE);
    if !(1..=MAX_PAGE_SIZE).contains(&limit) {
        return Err(Error::invalid_field("limit", format!("it must be from 1 to {MAX_PAGE_SIZE}")));
    }
    jobs.list(&owner, JobFilter { status, kind, before: cursor, limit }).await.map(Json)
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
