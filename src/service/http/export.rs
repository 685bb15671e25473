//! A job as text for a paper or another system.

use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, header};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::export::{Destination, Export, FinishedJob};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::jobs::{Jobs, Owner, View};
use crate::tasks::{Kind, from_json};

/// A job as text for a paper or another system
#[utoipa::path(get, path = "/v1/jobs/{id}/export/{export}", tag = "Jobs",
    params(("id" = String, Path), ("export" = Export, Path)),
    responses(
        (status = 200, description = "The text.", body = String),
        (status = 400, description = "The request is wrong."),
        (status = 404, description = "`not_found`."),
        (status = 413, description = "`too_large`."),
    ),
)]
pub async fn export(
    State(jobs): State<Arc<Jobs>>,
    Extension(owner): Extension<Owner>,
    Path((id, export)): Path<(String, Export)>,
    headers: HeaderMap,
) -> Result<String> {
    let job = jobs.get(&owner, &id, Duration::ZERO, View::For(export)).await?;
    if job.result.is_none() && export != Export::Curl {
        return Err(Error::new(ErrorCode::NotFound, "the job has no result to export"));
    }
    let address = public_address(&headers);
    let needs_key = !owner.name.is_empty();
    let bytes = [&job.input, &job.result].into_iter().flatten().map(|json| json.get().len()).sum();
    let write = move || {
        let finished = FinishedJob {
            kind: Kind::named(&job.kind)?,
            input: &parsed(job.input.as_deref())?,
            notes: &job.notes,
            result: &parsed(job.result.as_deref())?,
        };
        export.write(finished, Destination { address: &address, needs_key })
    };
    jobs.texts.print(bytes, write).await
}

pub fn parsed(json: Option<&RawValue>) -> Result<Value> {
    json.map_or(Ok(Value::Null), |raw| from_json(raw.get()))
}

/// The address that the client used. A proxy tells it in `Forwarded` (RFC 7239) or in `X-Forwarded-*`.
/// A client that forges these misleads only itself.
fn public_address(headers: &HeaderMap) -> String {
    let first = |name: &str| Some(headers.get(name)?.to_str().ok()?.split(',').next()?.trim());
    let forwarded = |key: &str| {
        let mut pairs = first("forwarded")?.split(';').filter_map(|pair| pair.split_once('='));
        let (_, value) = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(key))?;
        Some(value.trim().trim_matches('"'))
    };
    let scheme = forwarded("proto").or(first("x-forwarded-proto"));
    let is_encrypted = scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case("https"));
    let host = forwarded("host").or(first("x-forwarded-host")).or(first(header::HOST.as_str()));
    format!(
        "{}://{}",
        if is_encrypted { "https" } else { "http" },
        host.unwrap_or("localhost:8080")
    )
}
