//! Errors as RFC 9457 problem details.

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{AppendHeaders, IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::runtime::error::{Error, ErrorCode, abridge};
use crate::service::jobs::Job;

pub const MEDIA_TYPE: &str = "application/problem+json";

/// An error, as RFC 9457 has it.
#[derive(Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: `code` tells errors apart.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    #[serde(flatten)]
    error: Error,
    /// The job's id, where there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    /// That job's notes, if it has any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    notes: Vec<String>,
}

impl Problem {
    pub fn new(status: StatusCode, error: Error) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        Self {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            error,
            id: None,
            notes: Vec::new(),
        }
    }

    /// For a job that failed or was cancelled while its submitter waited.
    pub fn of_job(job: Job) -> Self {
        let cancelled = || Error::new(ErrorCode::Cancelled, "the job was cancelled");
        let problem =
            Self::new(StatusCode::UNPROCESSABLE_ENTITY, job.error.unwrap_or_else(cancelled));
        Self { id: Some(job.id), notes: job.notes, ..problem }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let advice = match self.error.code {
            ErrorCode::RateLimited => Some((header::RETRY_AFTER, "1")),
            ErrorCode::QueueFull | ErrorCode::Unavailable => Some((header::RETRY_AFTER, "5")),
            ErrorCode::Unauthorized => Some((header::WWW_AUTHENTICATE, "Bearer")),
            _ => None,
        };
        if status.is_server_error() {
            tracing::error!(detail = ?self.error.detail, "a request failed");
        }
        let headers = AppendHeaders(advice);
        (status, headers, [(header::CONTENT_TYPE, MEDIA_TYPE)], Json(self)).into_response()
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        Problem::from(self).into_response()
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match error.code {
            ErrorCode::InvalidRequest | ErrorCode::InvalidPolynomial => StatusCode::BAD_REQUEST,
            ErrorCode::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            ErrorCode::NotFound => StatusCode::NOT_FOUND,
            ErrorCode::Unauthorized => StatusCode::UNAUTHORIZED,
            ErrorCode::Forbidden => StatusCode::FORBIDDEN,
            ErrorCode::QueueFull | ErrorCode::RateLimited => StatusCode::TOO_MANY_REQUESTS,
            ErrorCode::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
            ErrorCode::Internal => StatusCode::INTERNAL_SERVER_ERROR,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        Self::new(status, error)
    }
}

/// Rewrites the plain-text and empty errors that axum and tower make.
pub async fn from_framework_error(response: Response) -> Response {
    let status = response.status();
    let is_ours =
        response.headers().get(header::CONTENT_TYPE).is_some_and(|kind| kind == MEDIA_TYPE);
    if is_ours || !(status.is_client_error() || status.is_server_error()) {
        return response;
    }
    let (mut parts, body) = response.into_parts();
    let text = axum::body::to_bytes(body, 1 << 20).await.unwrap_or_default();
    let allowed = parts.headers.get(header::ALLOW).and_then(|methods| methods.to_str().ok());
    let detail = match allowed {
        Some(methods) => format!("this route takes only {methods}"),
        None if text.is_empty() => status.canonical_reason().unwrap_or_default().to_lowercase(),
        None => abridge(&String::from_utf8_lossy(&text), 300),
    };
    let error = match status {
        StatusCode::NOT_FOUND => Error::new(ErrorCode::NotFound, detail),
        _ if status.is_server_error() => Error::internal(detail),
        _ => Error::new(ErrorCode::InvalidRequest, detail),
    };
    parts.headers.remove(header::CONTENT_LENGTH);
    parts.headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(MEDIA_TYPE));
    Response::from_parts(parts, Problem::new(status, error).into_response().into_body())
}
