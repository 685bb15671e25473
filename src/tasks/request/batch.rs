//! Many requests in one text: a JSON array, or one polynomial or one JSON object to a line.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::runtime::error::{Error, Result};
use crate::tasks::Kind;
use crate::tasks::request::body::{decode, entries};

/// How many requests one POST may hold.
pub const MAX_POSTED: usize = 1000;

/// A request's line or place, from 1, with its kind and its body.
pub type Entry = (usize, Result<(&'static Kind, String)>);

/// Empty lines and those that begin with `#` are passed over. `defaults` fill in missing fields.
pub fn read(
    bytes: &[u8],
    kind: Option<&'static Kind>,
    defaults: &Map<String, Value>,
    limit: usize,
) -> Result<Vec<Entry>> {
    let text = decode(bytes)?.replace("\r\n", "\n").replace('\r', "\n");
    let items: Vec<(usize, String)> = match serde_json::from_str::<Vec<&RawValue>>(&text) {
        Ok(array) => (1..)
            .zip(array)
            .map(|(place, raw)| {
                (place, serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_owned()))
            })
            .collect(),
        Err(_) => {
            let lines =
                (1..).zip(text.lines()).map(|(number, line)| (number, line.trim().to_owned()));
            lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')).collect()
        }
    };
    if items.len() > limit {
        return Err(Error::too_large(format!(
            "the batch has more than the limit of {limit} requests"
        )));
    }
    Ok(items.into_iter().map(|(line, item)| (line, request(&item, kind, defaults))).collect())
}

/// A JSON object, which may name its `kind`, or else a bare polynomial, as the body of a request.
pub fn request(
    item: &str,
    mut kind: Option<&'static Kind>,
    defaults: &Map<String, Value>,
) -> Result<(&'static Kind, String)> {
    // LaTeX can begin with a brace too, but has no quotation marks.
    let is_json = item.trim_start().starts_with('{') && item.contains('"');
    let mut fields: Vec<(String, String)> = Vec::new();
    for (name, raw) in if is_json { entries(item)? } else { Vec::new() } {
        if name == "kind" {
            let named =
                serde_json::from_str::<String>(raw.get()).unwrap_or_else(|_| raw.get().into());
            kind = Some(Kind::named(&named).map_err(|error| Error::invalid_field("kind", error))?);
        } else {
            fields.push((name, raw.get().into()));
        }
    }
    let kind = kind.ok_or_else(|| {
        Error::invalid_field("kind", "give it in the request, or for the whole batch")
    })?;
    if !is_json {
        fields.push(("f".into(), Value::from(item).to_string()));
    }
    let missing: Vec<_> =
        defaults.iter().filter(|(name, _)| fields.iter().all(|field| field.0 != **name)).collect();
    fields.extend(missing.into_iter().map(|(name, value)| (name.clone(), value.to_string())));
    // The values stay as they were written, so that no number is rounded.
    let members: Vec<String> =
        fields.into_iter().map(|(name, value)| format!("{}:{value}", Value::from(name))).collect();
    Ok((kind, format!("{{{}}}", members.join(","))))
}
