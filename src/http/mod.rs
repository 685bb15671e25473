//! The HTTP interface.

mod events;
mod extras;
pub mod openapi;
mod problem;
mod routes;
mod workbench;

use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::{HeaderValue, header};
use axum::response::IntoResponse;
use axum::routing::{get, post};
use tower::ServiceBuilder;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::TraceLayer;
use utoipa_swagger_ui::{Config, SwaggerUi};

use crate::jobs::Jobs;
use crate::syntax::limits::MAX_REQUEST_BYTES;
use crate::tasks::KINDS;

pub fn router(jobs: Arc<Jobs>) -> Router {
    // Left on, the validator would send the spec's address to a web service.
    let browser = Config::new(["/openapi.json"]).validator_url("none").use_base_layout();
    let mut router = Router::new()
        .route("/", get(workbench::page))
        .route("/app/{*path}", get(workbench::file))
        .route("/v1/batch", post(extras::submit_batch))
        .route("/v1/preview/{kind}", post(extras::preview))
        .route("/v1/jobs/{id}/export/{export}", get(extras::export))
        .route("/healthz", get(routes::health))
        .route("/readyz", get(routes::readiness))
        .route("/openapi.json", get(routes::specification))
        .route("/v1/jobs", get(routes::list))
        .route("/v1/jobs/{id}", get(routes::poll).delete(routes::cancel))
        .route("/v1/jobs/{id}/events", get(events::stream))
        .merge(SwaggerUi::new("/docs").config(browser));
    for kind in KINDS {
        let submit = move |jobs, wait, body| routes::submit(kind, jobs, wait, body);
        router = router.route(&format!("/v1/{}", kind.name), post(submit));
    }
    let layers = ServiceBuilder::new()
        .layer(TraceLayer::new_for_http())
        .layer(SetResponseHeaderLayer::overriding(
            header::X_CONTENT_TYPE_OPTIONS,
            HeaderValue::from_static("nosniff"),
        ))
        .layer(axum::middleware::map_response(problem::from_framework_error))
        .map_response(IntoResponse::into_response)
        .layer(CatchPanicLayer::new())
        .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES));
    // Layers on an outer router also see what the inner one adds last, such as `Allow`.
    Router::new().fallback_service(router.fallback(routes::no_route).with_state(jobs)).layer(layers)
}
