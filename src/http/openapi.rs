//! The OpenAPI document. Its schemas come from the types, and its examples are computed.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde_json::{Map, Value, json};

use super::problem::{MEDIA_TYPE, Problem};
use super::routes::{DEFAULT_PAGE_SIZE, DEFAULT_WAIT_SECONDS, MAX_PAGE_SIZE, MAX_WAIT_SECONDS};
use crate::error::{Error, Result};
use crate::jobs::JobPage;
use crate::tasks::{KINDS, Kind, NamedSchemas, add_schema};

/// The text of `api/openapi.json`.
pub fn document() -> Result<&'static str> {
    static DOCUMENT: LazyLock<Result<String>> = LazyLock::new(|| Ok(format!("{:#}\n", build()?)));
    DOCUMENT.as_deref().map_err(Error::clone)
}

fn build() -> Result<Value> {
    let mut schemas = NamedSchemas::new();
    add_schema::<JobPage>(&mut schemas);
    add_schema::<Problem>(&mut schemas);
    let mut paths = Map::new();
    for kind in KINDS {
        paths
            .insert(format!("/v1/{}", kind.name), json!({"post": submission(kind, &mut schemas)?}));
    }
    paths.extend(fixed_paths().map(|(path, item)| (path.to_owned(), item)));
    Ok(json!({
        "openapi": "3.1.0",
        "info": {
            "title": "locoh",
            "version": env!("CARGO_PKG_VERSION"),
            "description": env!("CARGO_PKG_DESCRIPTION"),
            "license": {"name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE")},
        },
        "paths": paths,
        "components": {"schemas": BTreeMap::from_iter(schemas)},
    }))
}

fn reference(schema: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{schema}")})
}

fn reply(description: &str, schema: Value) -> Value {
    json!({"description": description, "content": {"application/json": {"schema": schema}}})
}

fn problem(description: &str) -> Value {
    json!({"description": description, "content": {MEDIA_TYPE: {"schema": reference("Problem")}}})
}

fn query(name: &str, description: &str, schema: Value) -> Value {
    json!({"name": name, "in": "query", "description": description, "schema": schema})
}

fn wait(default: f64) -> Value {
    let description =
        format!("Seconds to wait for the job's end; at most {MAX_WAIT_SECONDS} are used.");
    query("wait", &description, json!({"type": "number", "minimum": 0, "default": default}))
}

fn submission(kind: &Kind, schemas: &mut NamedSchemas) -> Result<Value> {
    let [request, result] = (kind.schemas)(schemas);
    let prepared = (kind.prepare)(kind.example.as_bytes())?;
    let parse = |json: &str| serde_json::from_str::<Value>(json).map_err(Error::internal);
    let job = json!({"allOf": [reference("Job"), {"type": "object", "properties": {"result": reference(&result)}}]});
    let mut success = reply("The job succeeded.", job);
    success["content"]["application/json"]["example"] = json!({
        "id": "5c1f0e6a9b2d4c7e8f3a1b0d6e9c2f47",
        "kind": kind.name,
        "status": "succeeded",
        "cached": false,
        "input": parse(&prepared.input)?,
        "created_at": "2026-01-01T12:00:00.000Z",
        "started_at": "2026-01-01T12:00:00.001Z",
        "finished_at": "2026-01-01T12:00:00.003Z",
        "result": parse(kind.answer(&prepared)?.get())?,
    });
    let mut accepted = reply("The job is still under way.", reference("Job"));
    accepted["headers"] =
        json!({"Location": {"description": "Where to poll.", "schema": {"type": "string"}}});
    Ok(json!({
        "tags": ["Compute"],
        "operationId": kind.name,
        "summary": kind.summary,
        "parameters": [wait(DEFAULT_WAIT_SECONDS)],
        "requestBody": {
            "required": true,
            "content": {"application/json": {"schema": reference(&request), "example": parse(kind.example)?}},
        },
        "responses": {
            "200": success,
            "202": accepted,
            "400": problem("`invalid_request` or `invalid_polynomial`."),
            "413": problem("`too_large`."),
            "422": problem("The job failed or was cancelled meanwhile."),
        },
    }))
}

fn operation(tag: &str, id: &str, summary: &str, parameters: Value, responses: Value) -> Value {
    json!({"tags": [tag], "operationId": id, "summary": summary, "parameters": parameters, "responses": responses})
}

fn fixed_paths() -> [(&'static str, Value); 5] {
    let id = json!({"name": "id", "in": "path", "required": true, "schema": {"type": "string"}});
    let about_job = |success: Value| json!({"200": success, "400": problem("`invalid_request`."), "404": problem("`not_found`.")});
    let job = reply("The job, whatever its status.", reference("Job"));
    let events = json!({
        "description": "`progress` events with `id`, `status` and `progress`, then one `end` with the job.",
        "content": {"text/event-stream": {"schema": {"type": "string"}}},
    });
    let kinds: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
    let page_size = json!({"type": "integer", "minimum": 1, "maximum": MAX_PAGE_SIZE, "default": DEFAULT_PAGE_SIZE});
    let filters = json!([
        query("status", "Only jobs with this status.", reference("Status")),
        query("kind", "Only jobs of this kind.", json!({"type": "string", "enum": kinds})),
        query("limit", "The size of a page.", page_size),
        query("cursor", "The previous page's `next`.", json!({"type": "string"})),
    ]);
    let page = json!({"200": reply("A page.", reference("JobPage")), "400": problem("`invalid_request`.")});
    let status = json!({"type": "object", "required": ["status"], "properties": {"status": {"type": "string"}}});
    let alive = json!({"200": reply("The server is alive.", status.clone())});
    let ready = json!({"200": reply("Jobs can be submitted.", status), "503": problem("The database is not answering.")});
    [
        (
            "/v1/jobs",
            json!({"get": operation("Jobs", "list-jobs", "List jobs, newest first", filters, page)}),
        ),
        (
            "/v1/jobs/{id}",
            json!({
                "get": operation("Jobs", "get-job", "Read a job, or wait for it", json!([id, wait(0.0)]), about_job(job.clone())),
                "delete": operation("Jobs", "cancel-job", "Cancel a job, unless it has ended", json!([id]), about_job(job)),
            }),
        ),
        (
            "/v1/jobs/{id}/events",
            json!({"get": operation("Jobs", "job-events", "Follow a job", json!([id]), about_job(events))}),
        ),
        ("/healthz", json!({"get": operation("Service", "health", "Liveness", json!([]), alive)})),
        (
            "/readyz",
            json!({"get": operation("Service", "readiness", "Readiness", json!([]), ready)}),
        ),
    ]
}
