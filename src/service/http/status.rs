//! The routes that tell how a process is doing. A worker has these too.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use super::problem::Problem;
use crate::runtime::error::Result;
use crate::service::workers::Workers;

#[derive(Serialize, ToSchema)]
pub struct Probe {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<&'static str>,
}

/// Liveness
#[utoipa::path(get, path = "/healthz", tag = "Service", responses(
    (status = 200, description = "The server is alive.", body = Probe),
))]
pub async fn health() -> Json<Probe> {
    Json(Probe { status: "ok", version: Some(env!("CARGO_PKG_VERSION")) })
}

/// Readiness
#[utoipa::path(get, path = "/readyz", tag = "Service", responses(
    (status = 200, description = "Jobs can be submitted.", body = Probe),
    (status = 503, description = "The database is absent or full."),
))]
pub async fn readiness(State(workers): State<Arc<Workers>>) -> Result<Json<Probe>, Problem> {
    match workers.check_ready().await {
        Ok(()) => Ok(Json(Probe { status: "ready", version: None })),
        Err(error) => Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, error)),
    }
}

/// Metrics
#[utoipa::path(get, path = "/metrics", tag = "Service", responses(
    (status = 200, description = "In Prometheus's text format.", body = String),
))]
pub async fn metrics(State(workers): State<Arc<Workers>>) -> Result<impl IntoResponse> {
    Ok(([(header::CONTENT_TYPE, prometheus::TEXT_FORMAT)], workers.metrics().await?))
}
