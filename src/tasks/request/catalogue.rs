//! The kinds with their fields, for clients that build their forms and displays from them.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use crate::runtime::error::Result;
use crate::tasks::declare::{RequestField, ResultField};
use crate::tasks::kinds::KINDS;
use crate::tasks::task::{Kind, from_json};

#[derive(Serialize, ToSchema)]
pub struct Example {
    title: &'static str,
    #[schema(value_type = std::collections::HashMap<String, Value>)]
    request: Value,
}

#[derive(Serialize, ToSchema)]
pub struct KindDescription {
    name: &'static str,
    title: &'static str,
    /// What a user wants to know.
    question: &'static str,
    /// Pasted text goes to the first that has the role `function`, `jacobian` or `generators`.
    request: Vec<RequestField>,
    result: Vec<ResultField>,
    examples: Vec<Example>,
}

pub fn catalogue() -> Result<Vec<KindDescription>> {
    KINDS.iter().map(describe).collect()
}

fn describe(kind: &Kind) -> Result<KindDescription> {
    let example = |&(title, request)| Ok(Example { title, request: from_json(request)? });
    Ok(KindDescription {
        name: kind.name,
        title: kind.title,
        question: kind.question,
        request: (kind.request_fields)(),
        result: (kind.result_fields)(),
        examples: kind.gallery.iter().map(example).collect::<Result<_>>()?,
    })
}
