//! The routes that a form needs before it submits anything.

use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};

use crate::runtime::error::Result;
use crate::service::jobs::Jobs;
use crate::tasks::Kind;
use crate::tasks::request::catalogue::{KindDescription, catalogue};
use crate::tasks::request::preview::Preview;

/// The job kinds, with the role and the label of each field
#[utoipa::path(get, path = "/kinds.json", tag = "Service", responses(
    (status = 200, description = "The kinds.", body = Vec<KindDescription>),
))]
pub async fn kinds() -> Result<Json<Vec<KindDescription>>> {
    catalogue().map(Json)
}

/// Read a request, and compute nothing
#[utoipa::path(post, path = "/v1/preview/{kind}", tag = "Jobs", params(("kind" = String, Path)),
    request_body(content = Object, example = json!({"f": "x³+xy²"})),
    responses(
        (status = 200, description = "The request as it was understood.", body = Preview),
        (status = 400, description = "The request is wrong."),
        (status = 404, description = "`not_found`."),
        (status = 413, description = "`too_large`."),
    ),
)]
pub async fn preview(
    State(jobs): State<Arc<Jobs>>,
    Path(kind): Path<String>,
    body: Bytes,
) -> Result<Json<Preview>> {
    let kind = Kind::named(&kind)?;
    let ceilings = jobs.ceilings;
    let read = move |body: &[u8], effort| Preview::new(kind, (kind.read)(body, ceilings, effort)?);
    jobs.texts.read(body.into(), read).await.map(Json)
}
