//! The OpenAPI document. Its paths come from the handlers, its schemas from the types and their
//! declared fields, and its examples are computed.

use std::sync::LazyLock;

use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde_json::{Map, Value, json};
use utoipa::OpenApi;

use super::problem::{MEDIA_TYPE, Problem};
use super::{batch, events, export, preview, routes, status};
use crate::export::Export;
use crate::runtime::error::{Error, Result};
use crate::syntax::Format;
use crate::tasks::declare::{Input, RequestField, ResultField};
use crate::tasks::{Ceilings, KINDS, Kind, NamedSchemas, SchemaNames, from_json};

#[derive(OpenApi)]
#[openapi(
    paths(
        routes::submit,
        batch::submit,
        preview::preview,
        export::export,
        routes::list,
        routes::poll,
        routes::cancel,
        events::stream,
        preview::kinds,
        status::metrics,
        status::health,
        status::readiness,
    ),
    components(schemas(Problem, Export, Format))
)]
struct Handlers;

/// The refusals that any request for jobs can meet: a status, a name and a description.
const GUARDS: [(&str, &str, &str); 5] = [
    ("401", "Unauthorized", "`unauthorized`: the server needs a key."),
    ("403", "Forbidden", "`forbidden`: a foreign `Origin` or `Host`."),
    ("408", "TooSlow", "The body did not arrive in time."),
    ("429", "TooMany", "`queue_full` or `rate_limited`, with `Retry-After`."),
    ("503", "Unavailable", "`unavailable`: the database is absent or full."),
];

pub async fn specification() -> Result<Response> {
    let document = tokio::task::spawn_blocking(document).await.map_err(Error::internal)??;
    Ok(([(header::CONTENT_TYPE, "application/json")], document).into_response())
}

/// The text of `api/openapi.json`.
pub fn document() -> Result<&'static str> {
    static DOCUMENT: LazyLock<Result<String>> = LazyLock::new(|| Ok(format!("{:#}\n", build()?)));
    DOCUMENT.as_deref().map_err(Error::clone)
}

fn members(object: Value) -> Map<String, Value> {
    if let Value::Object(members) = object { members } else { Map::new() }
}

fn build() -> Result<Value> {
    let mut document = json!(Handlers::openapi());
    let mut schemas = members(document["components"]["schemas"].take());
    let mut other_paths = members(document["paths"].take());
    let submission = other_paths.shift_remove("/v1/KIND").unwrap_or_default();
    let mut paths = Map::new();
    for kind in KINDS {
        let names = add_schemas(kind, &mut schemas);
        paths.insert(format!("/v1/{}", kind.name), for_kind(submission.clone(), kind, &names)?);
    }
    paths.extend(other_paths);
    for (path, item) in &mut paths {
        let operations = item.as_object_mut().into_iter().flat_map(Map::values_mut);
        operations.for_each(|operation| complete(path, operation));
    }
    schemas.sort_keys();
    let guards =
        GUARDS.map(|(_, name, why)| (name, json!({"description": why, "content": problem()})));
    let key = json!({"type": "http", "scheme": "bearer", "description": "An API key, if the server has any."});
    document["paths"] = paths.into();
    document["components"] = json!({"schemas": schemas, "responses": Value::from_iter(guards), "securitySchemes": {"key": key}});
    Ok(document)
}

fn reference(schema: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{schema}")})
}

fn problem() -> Value {
    json!({MEDIA_TYPE: {"schema": reference("Problem")}})
}

/// Adds what holds for every route: errors are problems, a `kind` is one of ours, and keys guard it.
fn complete(path: &str, operation: &mut Value) {
    for (status, response) in operation["responses"].as_object_mut().into_iter().flatten() {
        if status.as_str() >= "400" {
            response["content"] = problem();
        }
    }
    let parameters = operation.get_mut("parameters").and_then(Value::as_array_mut);
    for parameter in
        parameters.into_iter().flatten().filter(|parameter| parameter["name"] == "kind")
    {
        parameter["schema"]["enum"] = KINDS.iter().map(|kind| kind.name).collect();
    }
    if path.starts_with("/v1/") || path == "/metrics" {
        operation["security"] = json!([{}, {"key": []}]);
        for (status, name, _) in GUARDS {
            operation["responses"][status] =
                json!({"$ref": format!("#/components/responses/{name}")});
        }
    }
}

fn for_kind(mut item: Value, kind: &Kind, names: &SchemaNames) -> Result<Value> {
    let prepared = kind.prepare(kind.example.as_bytes(), Ceilings::NONE)?;
    let with_result = json!({"type": "object", "properties": {"result": reference(&names.result)}});
    let operation = &mut item["post"];
    operation["operationId"] = kind.name.into();
    operation["description"] = operation["summary"].take();
    operation["summary"] = kind.summary.into();
    operation["requestBody"]["content"]["application/json"] =
        json!({"schema": reference(&names.request), "example": from_json::<Value>(kind.example)?});
    operation["responses"]["200"]["content"]["application/json"] = json!({
        "schema": {"allOf": [reference("Job"), with_result]},
        "example": {
            "id": "5c1f0e6a9b2d4c7e8f3a1b0d6e9c2f47",
            "kind": kind.name,
            "status": "succeeded",
            "cached": false,
            "input": from_json::<Value>(&prepared.input)?,
            "notes": prepared.notes,
            "created_at": "2026-01-01T12:00:00.000Z",
            "started_at": "2026-01-01T12:00:00.001Z",
            "finished_at": "2026-01-01T12:00:00.003Z",
            "result": from_json::<Value>(kind.answer(&prepared)?.get())?,
        },
    });
    Ok(item)
}

/// What a declared field adds to its property in a schema.
struct Annotation {
    name: &'static str,
    title: &'static str,
    /// Generated clients choose their types by it.
    role: Value,
    /// Whether one string may stand for its list or its number.
    takes_text: bool,
    fields: Vec<Annotation>,
}

fn request_annotations(fields: &[RequestField]) -> Vec<Annotation> {
    use Input::*;
    let annotation = |field: &RequestField| Annotation {
        name: field.name,
        title: field.label,
        role: json!(field.role),
        takes_text: matches!(
            field.role,
            Variables
                | Parameters
                | Centre
                | Point
                | Weights
                | Number
                | AlgebraicNumbers
                | Characteristic
        ),
        fields: request_annotations(&field.fields),
    };
    fields.iter().map(annotation).collect()
}

fn result_annotations(fields: &[ResultField]) -> Vec<Annotation> {
    let annotation = |field: &ResultField| Annotation {
        name: field.name,
        title: field.label,
        role: json!(field.role),
        takes_text: false,
        fields: result_annotations(&field.fields),
    };
    fields.iter().map(annotation).collect()
}

fn add_schemas(kind: &Kind, schemas: &mut Map<String, Value>) -> SchemaNames {
    let mut named = NamedSchemas::new();
    let names = (kind.add_schemas)(&mut named);
    for (name, schema) in named {
        schemas.entry(name).or_insert_with(|| json!(schema));
    }
    annotate(&names.request, &request_annotations(&(kind.request_fields)()), schemas);
    annotate(&names.result, &result_annotations(&(kind.result_fields)()), schemas);
    names
}

/// Annotates the schema of this name, those that it takes in, and those of its parts.
fn annotate(name: &str, annotations: &[Annotation], schemas: &mut Map<String, Value>) {
    let mut further: Vec<(String, &[Annotation])> = Vec::new();
    let mut pending = Vec::from_iter(schemas.get_mut(name));
    while let Some(schema) = pending.pop() {
        for annotation in annotations {
            if let Some(property) = schema.pointer_mut(&format!("/properties/{}", annotation.name))
            {
                annotation.apply(property);
                let part = referred_to(property).filter(|_| !annotation.fields.is_empty());
                further.extend(part.map(|part| (part, &annotation.fields[..])));
            }
        }
        further.extend(referred_to(schema).map(|shared| (shared, annotations)));
        pending.extend(schema.get_mut("allOf").and_then(Value::as_array_mut).into_iter().flatten());
    }
    further.iter().for_each(|(name, annotations)| annotate(name, annotations, schemas));
}

/// The name of the schema that this one is, or may be, or is a list of.
fn referred_to(schema: &Value) -> Option<String> {
    let places = ["/$ref", "/oneOf/0/$ref", "/items/$ref"];
    let path = places.into_iter().find_map(|place| schema.pointer(place)?.as_str())?;
    path.rsplit('/').next().map(String::from)
}

impl Annotation {
    fn apply(&self, property: &mut Value) {
        if property.get("title").is_some() {
            return;
        }
        property["title"] = self.title.into();
        property["x-role"] = self.role.clone();
        if self.takes_text {
            let types =
                property["type"].as_array().cloned().unwrap_or(vec![property["type"].take()]);
            property["type"] = types.into_iter().chain(["string".into()]).collect();
        }
    }
}
