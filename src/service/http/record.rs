//! Gives each request an id, a line in the log and a place in the metrics.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderName, HeaderValue};
use axum::middleware::Next;
use axum::response::Response;
use tracing::Instrument;

use crate::runtime::error::abridge;
use crate::service::metrics::METRICS;

pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// Carries the route out to `record`, which also sees the requests that reach none.
pub async fn note_route(route: MatchedPath, request: Request, next: Next) -> Response {
    let mut response = next.run(request).await;
    response.extensions_mut().insert(route);
    response
}

/// The query and the headers are not logged, since a key can be in them.
pub async fn record(request: Request, next: Next) -> Response {
    let (start, request_id) = (Instant::now(), format!("{:016x}", rand::random::<u64>()));
    let (method, path) =
        (abridge(request.method().as_str(), 20), abridge(request.uri().path(), 200));
    let span = tracing::error_span!("request", request_id, key_name = tracing::field::Empty);
    let mut response = next.run(request).instrument(span.clone()).await;
    let (status, seconds) = (response.status(), start.elapsed().as_secs_f64());
    let route = response.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str);
    METRICS.request_seconds.with_label_values(&[route, status.as_str()]).observe(seconds);
    if !matches!(route, "/healthz" | "/readyz" | "/metrics") {
        span.in_scope(|| {
            tracing::info!(method, path, status = status.as_u16(), seconds, "answered")
        });
    }
    if let Ok(id) = HeaderValue::try_from(request_id) {
        response.headers_mut().insert(REQUEST_ID, id);
    }
    response
}
