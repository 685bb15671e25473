//! The one way from pasted text and options to a request, for a single job and for each of a batch.

use serde_json::{Map, Value};

use super::body::entries;
use crate::runtime::error::{Error, Result};
use crate::tasks::task::Kind;

/// What all the requests of a command have in common.
#[derive(Clone, Default)]
pub struct Template {
    pub kind: Option<&'static Kind>,
    /// The field that takes the text, where it is not the kind's first choice.
    pub subject: Option<String>,
    /// For the fields that a request leaves out.
    pub defaults: Map<String, Value>,
}

pub struct Request {
    pub kind: &'static Kind,
    pub body: String,
}

impl Request {
    /// Each field comes with its value in JSON.
    fn new(kind: &'static Kind, fields: impl Iterator<Item = (String, String)>) -> Self {
        let member = |(name, value): (String, String)| format!("{}:{value}", Value::from(name));
        let members: Vec<String> = fields.map(member).collect();
        Self { kind, body: format!("{{{}}}", members.join(",")) }
    }

    pub fn without(self, field: Option<&str>) -> Result<Self> {
        let kept =
            entries(&self.body)?.into_iter().filter(|(name, _)| Some(name.as_str()) != field);
        Ok(Self::new(self.kind, kept.map(|(name, raw)| (name, raw.get().to_owned()))))
    }
}

/// LaTeX and Mathematica can begin with a brace too, but have no quotation marks.
pub fn is_json_object(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains('"')
}

pub fn kind_named(name: &str) -> Result<&'static Kind> {
    Kind::named(name).map_err(|error| Error::invalid_field("kind", error))
}

impl Template {
    /// From a JSON request, which may name its `kind`, or else from pasted text.
    pub fn request(&self, text: &str) -> Result<Request> {
        if !is_json_object(text) {
            let kind = required(self.kind)?;
            let field = (self.subject_field(kind)?, Value::from(text).to_string());
            return Ok(self.complete(kind, vec![field]));
        }
        let mut kind = self.kind;
        let mut fields = Vec::new();
        for (name, raw) in entries(text)? {
            if name == "kind" {
                let named =
                    serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_owned());
                kind = Some(kind_named(&named)?);
            } else {
                // The value stays as it was written, so that no number is rounded.
                fields.push((name, raw.get().to_owned()));
            }
        }
        Ok(self.complete(required(kind)?, fields))
    }

    /// From several texts, which are generators or factors.
    pub fn request_for_list(&self, texts: &[String]) -> Result<Request> {
        let kind = required(self.kind)?;
        let list = kind.subject_fields().into_iter().find(|field| field.role.is_list_subject());
        let is_chosen =
            |name: &&str| self.subject.as_deref().is_none_or(|subject| subject == *name);
        let Some(name) = list.map(|field| field.name).filter(is_chosen) else {
            return Err(Error::invalid_field("f", "it is one polynomial, but several are given"));
        };
        Ok(self.complete(kind, vec![(name.to_owned(), Value::from(texts).to_string())]))
    }

    fn subject_field(&self, kind: &Kind) -> Result<String> {
        let fields = kind.subject_fields();
        let is_chosen = |name: &str| self.subject.as_ref().is_none_or(|subject| subject == name);
        let chosen = fields.iter().map(|field| field.name).find(|name| is_chosen(name));
        chosen.map(String::from).ok_or_else(|| {
            let names: Vec<&str> = fields.iter().map(|field| field.name).collect();
            Error::invalid_field("subject", format!("this kind takes {}", names.join(" or ")))
        })
    }

    fn complete(&self, kind: &'static Kind, mut fields: Vec<(String, String)>) -> Request {
        for (name, value) in &self.defaults {
            if fields.iter().all(|(given, _)| given != name) {
                fields.push((name.clone(), value.to_string()));
            }
        }
        Request::new(kind, fields.into_iter())
    }
}

pub fn required(kind: Option<&'static Kind>) -> Result<&'static Kind> {
    kind.ok_or_else(|| {
        Error::invalid_field("kind", "give it in the request, or for the whole batch")
    })
}
