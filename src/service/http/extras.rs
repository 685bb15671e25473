//! Routes beside a job's life cycle: previews and exports.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, header};
use axum::{Extension, Json};

use crate::export::{Destination, Export};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::jobs::{Jobs, Owner, View};
use crate::tasks::{Kind, Preview};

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
