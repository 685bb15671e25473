//! The routes that tell how a process is doing. A worker has these too.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde_json::{Value, json};

use super::problem::Problem;
use crate::runtime::error::Result;
use crate::service::workers::Workers;

pub async fn health() -> Json<Value> {
    Json(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")}))
}

pub async fn readiness(State(workers): State<Arc<Workers>>) -> Result<Json<Value>, Problem> {
    match workers.check_ready().await {
        Ok(()) => Ok(Json(json!({"status": "ready"}))),
        Err(error) => Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, error, None)),
    }
}

pub async fn metrics(State(workers): State<Arc<Workers>>) -> Result<impl IntoResponse> {
    Ok(([(header::CONTENT_TYPE, prometheus::TEXT_FORMAT)], workers.metrics().await?))
}
