//! The HTTP interface.

mod batch;
pub mod connections;
mod events;
mod export;
pub mod keys;
pub mod openapi;
pub mod origins;
mod preview;
mod problem;
mod record;
mod routes;
mod status;
mod waiting;
mod workbench;

use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::{HeaderValue, header};
use axum::middleware::{from_fn, from_fn_with_state, map_response};
use axum::routing::{get, post};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use utoipa_swagger_ui::{Config, SwaggerUi};

use self::connections::ClientLimits;
use self::keys::Keys;
use self::origins::Origins;
use crate::service::jobs::Jobs;
use crate::service::workers::Workers;
use crate::tasks::KINDS;

/// A server's routes.
pub fn router(jobs: Arc<Jobs>, keys: Keys, origins: Origins, limits: ClientLimits) -> Router {
    let workers = jobs.workers.clone();
    let cors = origins.cors();
    let is_keyless = keys.is_empty();
    let mut private = Router::new()
        .route("/v1/batch", post(batch::submit))
        .route("/v1/preview/{kind}", post(preview::preview))
        .route("/v1/jobs", get(routes::list))
        .route("/v1/jobs/{id}", get(routes::poll).delete(routes::cancel))
        .route("/v1/jobs/{id}/events", get(events::stream))
        .route("/v1/jobs/{id}/export/{export}", get(export::export));
    for kind in KINDS {
        let submit = move |jobs, owner, query, body| routes::submit(kind, jobs, owner, query, body);
        private = private.route(&format!("/v1/{}", kind.name), post(submit));
    }
    let private = private.with_state(jobs).route("/metrics", get(status::metrics)).route_layer(
        tower::ServiceBuilder::new()
            .layer(from_fn_with_state(Arc::new(keys), keys::authenticate))
            .layer(from_fn_with_state(limits, connections::read_body))
            .layer(DefaultBodyLimit::disable()),
    );
    // Left on, the validator would send the spec's address to a web service.
    let browser = Config::new(["/openapi.json"]).validator_url("none").use_base_layout();
    let mut router = private
        .route("/", get(workbench::page))
        .route("/app/{*path}", get(workbench::file))
        .route("/openapi.json", get(openapi::specification))
        .route("/kinds.json", get(preview::kinds))
        .merge(SwaggerUi::new("/docs").config(browser));
    if is_keyless {
        router = router.route_layer(from_fn_with_state(Arc::new(origins), origins::refuse_foreign));
    }
    let router = finish(router, workers);
    if let Some(cors) = cors { router.layer(cors) } else { router }
}

/// A worker's routes.
pub fn status_router(workers: Arc<Workers>) -> Router {
    finish(Router::new().route("/metrics", get(status::metrics)), workers)
}

/// Adds the probes, which answer anybody, and what every reply goes through.
fn finish(router: Router<Arc<Workers>>, workers: Arc<Workers>) -> Router {
    let router = router
        .route("/healthz", get(status::health))
        .route("/readyz", get(status::readiness))
        .route_layer(from_fn(record::note_route))
        .fallback(routes::no_route)
        .with_state(workers);
    let no_sniffing = HeaderValue::from_static("nosniff");
    // Layers on an outer router also see what the inner one adds last, such as `Allow`.
    Router::new()
        .fallback_service(router)
        .layer(CatchPanicLayer::new())
        .layer(map_response(problem::from_framework_error))
        .layer(SetResponseHeaderLayer::overriding(header::X_CONTENT_TYPE_OPTIONS, no_sniffing))
        .layer(from_fn(record::record))
}
