//! The OpenAPI document. Its schemas come from the types, and its examples are computed.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde_json::{Map, Value, json};

use super::batch::Batch;
use super::problem::{MEDIA_TYPE, Problem};
use super::routes::{DEFAULT_PAGE_SIZE, DEFAULT_WAIT_SECONDS, MAX_PAGE_SIZE, MAX_WAIT_SECONDS};
use crate::export::Export;
use crate::runtime::error::{Error, Result};
use crate::service::jobs::JobPage;
use crate::tasks::{Ceilings, KINDS, Kind, NamedSchemas, Preview, add_schema, batch};

/// The text of `api/openapi.json`.
pub fn document() -> Result<&'static str> {
    static DOCUMENT: LazyLock<Result<String>> = LazyLock::new(|| Ok(format!("{:#}\n", build()?)));
    DOCUMENT.as_deref().map_err(Error::clone)
}

fn build() -> Result<Value> {
    let mut schemas = NamedSchemas::new();
    add_schema::<JobPage>(&mut schemas);
    add_schema::<Problem>(&mut schemas);
    add_schema::<Batch>(&mut schemas);
    add_schema::<Preview>(&mut schemas);
    add_schema::<Export>(&mut schemas);
    let mut paths = Map::new();
    for kind in KINDS {
        paths
            .insert(format!("/v1/{}", kind.name), json!({"post": submission(kind, &mut schemas)?}));
    }
    paths.extend(
        extra_paths().into_iter().chain(fixed_paths()).map(|(path, item)| (path.to_owned(), item)),
    );
    paths.iter_mut().for_each(|(path, item)| add_guards(path, item));
    Ok(json!({
        "openapi": "3.1.0",
        "info": {
            "title": "locoh",
            "version": env!("CARGO_PKG_VERSION"),
            "description": env!("CARGO_PKG_DESCRIPTION"),
            "license": {"name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE")},
        },
        "paths": paths,
        "components": {
            "schemas": BTreeMap::from_iter(schemas),
            "responses": Value::from_iter(GUARDS.map(|(_, name, description)| (name, problem(description)))),
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer", "description": "An API key, if the server has any."}},
        },
    }))
}

/// The refusals that any request for jobs can meet.
const GUARDS: [(&str, &str, &str); 5] = [
    ("401", "Unauthorized", "`unauthorized`: the server needs a key."),
    ("403", "Forbidden", "`forbidden`: a foreign `Origin` or `Host`."),
    ("408", "TooSlow", "The body did not arrive in time."),
    ("429", "TooMany", "`queue_full` or `rate_limited`, with `Retry-After`."),
    ("503", "Unavailable", "`unavailable`: the database is absent or full."),
];

fn add_guards(path: &str, item: &mut Value) {
    if matches!(path, "/healthz" | "/readyz") {
        return;
    }
    for operation in item.as_object_mut().into_iter().flat_map(Map::values_mut) {
        operation["security"] = json!([{}, {"key": []}]);
        for (status, name, _) in GUARDS {
            operation["responses"][status] =
                json!({"$ref": format!("#/components/responses/{name}")});
        }
    }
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

fn job_query(default_wait: f64) -> [Value; 3] {
    let format = query(
        "format",
        "Shows the result in this format, whatever the request asked for.",
        reference("Format"),
    );
    [
        wait(default_wait),
        format,
        query(
            "result",
            "`false` leaves the result out.",
            json!({"type": "boolean", "default": true}),
        ),
    ]
}

fn in_path(name: &str, schema: Value) -> Value {
    json!({"name": name, "in": "path", "required": true, "schema": schema})
}

fn kind_schema() -> Value {
    json!({"type": "string", "enum": KINDS.iter().map(|kind| kind.name).collect::<Vec<_>>()})
}

fn extra_paths() -> [(&'static str, Value); 3] {
    let refusable = |success: Value| json!({"200": success, "400": problem("The request is wrong."), "404": problem("`not_found`."), "413": problem("`too_large`.")});
    let parameters = json!([
        wait(DEFAULT_WAIT_SECONDS),
        query("kind", "The kind of the requests that name none.", kind_schema())
    ]);
    let mut submit = operation(
        "Jobs",
        "batch",
        "Submit many jobs",
        parameters,
        refusable(reply("Each request's outcome.", reference("Batch"))),
    );
    submit["requestBody"] = json!({
        "required": true,
        "description": format!("Up to {} requests: a JSON array, or one to a line. Each is a polynomial, or a JSON request that may name its `kind`.", batch::MAX_POSTED),
        "content": {
            "application/json": {"schema": {"type": "array", "items": {"type": ["object", "string"]}}, "example": [{"kind": "invariants", "f": "x^3+y^4"}]},
            "text/plain": {"schema": {"type": "string"}},
        },
    });
    let understood = refusable(reply("The request as it was understood.", reference("Preview")));
    let mut preview = operation(
        "Jobs",
        "preview",
        "Read a request, and compute nothing",
        json!([in_path("kind", kind_schema())]),
        understood,
    );
    preview["requestBody"] = json!({"required": true, "content": {"application/json": {"schema": {"type": "object"}, "example": {"f": "x³+xy²"}}}});
    let text = refusable(
        json!({"description": "The text.", "content": {"text/plain": {"schema": {"type": "string"}}}}),
    );
    let parameters =
        json!([in_path("id", json!({"type": "string"})), in_path("export", reference("Export"))]);
    let export = operation(
        "Jobs",
        "export",
        "A job as text for a paper or another system",
        parameters,
        text,
    );
    [
        ("/v1/batch", json!({"post": submit})),
        ("/v1/preview/{kind}", json!({"post": preview})),
        ("/v1/jobs/{id}/export/{export}", json!({"get": export})),
    ]
}

fn submission(kind: &Kind, schemas: &mut NamedSchemas) -> Result<Value> {
    let [request, result] = (kind.schemas)(schemas);
    let prepared = (kind.prepare)(kind.example.as_bytes(), Ceilings::NONE)?;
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
        "parameters": job_query(DEFAULT_WAIT_SECONDS),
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

fn fixed_paths() -> [(&'static str, Value); 6] {
    let id = in_path("id", json!({"type": "string"}));
    let about_job = |success: Value| json!({"200": success, "400": problem("`invalid_request`."), "404": problem("`not_found`.")});
    let job = reply("The job, whatever its status.", reference("Job"));
    let events = json!({
        "description": "`progress` events with `id`, `status` and `progress`, then one `end` with the job.",
        "content": {"text/event-stream": {"schema": {
            "type": "object",
            "properties": {"event": {"enum": ["progress", "end"]}, "data": {"type": "string"}},
        }}},
    });
    let page_size = json!({"type": "integer", "minimum": 1, "maximum": MAX_PAGE_SIZE, "default": DEFAULT_PAGE_SIZE});
    let filters = json!([
        query("status", "Only jobs with this status.", reference("Status")),
        query("kind", "Only jobs of this kind.", kind_schema()),
        query("limit", "The size of a page.", page_size),
        query("cursor", "The previous page's `next`.", json!({"type": "string"})),
    ]);
    let page = json!({"200": reply("A page.", reference("JobPage")), "400": problem("`invalid_request`.")});
    let status = json!({"type": "object", "required": ["status"], "properties": {"status": {"type": "string"}}});
    let alive = json!({"200": reply("The server is alive.", status.clone())});
    let ready = json!({"200": reply("Jobs can be submitted.", status), "503": problem("The database is absent or full.")});
    let metrics = json!({"200": {"description": "In Prometheus's text format.", "content": {"text/plain": {"schema": {"type": "string"}}}}});
    [
        (
            "/v1/jobs",
            json!({"get": operation("Jobs", "list-jobs", "List jobs, newest first", filters, page)}),
        ),
        (
            "/v1/jobs/{id}",
            json!({
                "get": operation("Jobs", "get-job", "Read a job, or wait for it", [std::slice::from_ref(&id), &job_query(0.0)[..]].concat().into(), about_job(job.clone())),
                "delete": operation("Jobs", "cancel-job", "Cancel a job, unless it has ended", json!([id]), about_job(job)),
            }),
        ),
        (
            "/v1/jobs/{id}/events",
            json!({"get": operation("Jobs", "job-events", "Follow a job", json!([id]), about_job(events))}),
        ),
        (
            "/metrics",
            json!({"get": operation("Service", "metrics", "Metrics", json!([]), metrics)}),
        ),
        ("/healthz", json!({"get": operation("Service", "health", "Liveness", json!([]), alive)})),
        (
            "/readyz",
            json!({"get": operation("Service", "readiness", "Readiness", json!([]), ready)}),
        ),
    ]
}
