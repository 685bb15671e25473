//! From the bytes of a request to its typed fields, with errors that name the field at fault.

use std::borrow::Cow;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::syntax::limits::MAX_REQUEST_BYTES;
use crate::syntax::radicand_of;
use crate::tasks::declare::{Input, RequestField};

pub fn too_large(limit_kib: usize) -> Error {
    let limit = match limit_kib % 1024 {
        0 => format!("{} MiB", limit_kib >> 10),
        _ => format!("{limit_kib} KiB"),
    };
    Error::too_large(format!("the request is larger than the limit of {limit}"))
}

/// The fields that the body sets, each in the shape that its type takes.
pub fn fields(body: &[u8], known: &[RequestField]) -> Result<Map<String, Value>> {
    if body.len() > MAX_REQUEST_BYTES {
        return Err(too_large(MAX_REQUEST_BYTES >> 10));
    }
    let text = decode(body)?;
    let mut fields = Map::new();
    for (name, raw) in entries(&text)? {
        let Some(field) = known.iter().find(|field| field.name == name) else {
            let names: Vec<&str> = known.iter().map(|field| field.name).collect();
            let why = format!("no such field; this kind takes {}", names.join(", "));
            return Err(Error::invalid_field(&abridge(&name, 40), why));
        };
        let value = value_of(field.role, raw)
            .map_err(|why| Error::invalid_field(&name, abridge(&why.to_string(), 200)))?;
        if fields.insert(name.clone(), value).is_some() {
            return Err(Error::invalid_field(&name, "it is given twice"));
        }
    }
    fields.retain(|_, value| !value.is_null());
    Ok(fields)
}

/// serde cannot say where an error is through `flatten`, so each field is tried alone.
pub fn blame(fields: Map<String, Value>, error_in: fn(&str) -> Option<serde_json::Error>) -> Error {
    let blame = |(name, value): (String, Value)| {
        let why = error_in(&Value::from_iter([(name.clone(), value)]).to_string())?.to_string();
        let why = why.rsplit_once(" at line ").map_or(&why[..], |(why, _)| why);
        Some(Error::invalid_field(&name, abridge(&in_plain_words(why), 300)))
    };
    fields.into_iter().find_map(blame).unwrap_or_else(|| Error::internal("no field is at fault"))
}

/// serde names Rust's types, as in `invalid type: string "a", expected u32`.
fn in_plain_words(why: &str) -> String {
    let mismatch = why.strip_prefix("invalid type: ").or(why.strip_prefix("invalid value: "));
    let Some((found, expected)) = mismatch.and_then(|rest| rest.rsplit_once(", expected ")) else {
        return why.to_owned();
    };
    let expected = match expected {
        "u32" => "a whole number from 0 to 2^32 - 1",
        "a nonzero u32" => "a whole number from 1 to 2^32 - 1",
        "u64" | "usize" => "a whole number from 0 to 2^64 - 1",
        "a JSON number" => "a number",
        "a boolean" => "true or false",
        "a sequence" => "a list",
        object if object == "a map" || object.starts_with("struct ") => "an object",
        other => other,
    };
    let found = match found {
        "sequence" => "a list",
        "map" => "an object",
        _ => ["string ", "integer ", "floating point ", "boolean "]
            .iter()
            .find_map(|kind| found.strip_prefix(kind))
            .unwrap_or(found),
    };
    format!("expected {expected}, but found {found}")
}

/// Lists and numbers may come as text, as a flag, a form or a table's cell holds them.
fn value_of(role: Input, raw: &RawValue) -> serde_json::Result<Value> {
    let text = serde_json::from_str::<String>(raw.get());
    Ok(match (role, text) {
        (Input::Centre | Input::Point, Ok(text)) => items(&text).into_iter().collect(),
        (Input::Centre | Input::Point, _) => with_numbers_as_written(raw)?,
        (Input::Variables | Input::Parameters, Ok(text)) => words(&text).into_iter().collect(),
        (Input::Weights, Ok(text)) => words(&text).into_iter().map(number).collect(),
        (Input::Number | Input::Characteristic, Ok(text)) => number(&text),
        (Input::Rational, _) => as_written(raw)?,
        (Input::AlgebraicNumbers, Ok(text)) => named_numbers(&text)?,
        _ => serde_json::from_str(raw.get())?,
    })
}

/// What is no number stays text, to be refused under its field's name.
fn number(text: &str) -> Value {
    text.trim().parse::<serde_json::Number>().map_or_else(|_| text.into(), Value::Number)
}

/// From `a^2-a-1, sqrt(2)`. A polynomial is that of the name in it, or of the one before a colon.
fn named_numbers(text: &str) -> serde_json::Result<Value> {
    let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
    let mut numbers = Map::new();
    for item in items(text).into_iter().filter(|item| !item.is_empty()) {
        let first_name = item.trim_start_matches(|character: char| !character.is_alphabetic());
        let (name, polynomial) = match item.split_once(':') {
            Some(pair) => pair,
            None if radicand_of(item).is_some() => (item, item),
            None => (
                first_name.split(|character| !is_in_name(character)).next().unwrap_or_default(),
                item,
            ),
        };
        if numbers.insert(name.trim().to_owned(), polynomial.into()).is_some() {
            return Err(serde::de::Error::custom(format!("`{name}` is given twice")));
        }
    }
    Ok(numbers.into())
}

/// The items of `a, b`, of `a; b` or of `(a, b)`. With semicolons, a comma may be a decimal point.
fn items(text: &str) -> Vec<&str> {
    let separator = if text.contains(';') { ';' } else { ',' };
    let split = |text| {
        let mut depth = 0isize;
        let is_separator = |character: char| {
            depth +=
                isize::from("([{".contains(character)) - isize::from(")]}".contains(character));
            depth == 0 && character == separator
        };
        str::split(text, is_separator).map(str::trim).collect::<Vec<&str>>()
    };
    let text = text.trim().trim_end_matches(separator);
    let inside =
        text.strip_prefix(['(', '[', '{']).and_then(|rest| rest.strip_suffix([')', ']', '}']));
    match (split(text), inside.map(split)) {
        (outer, Some(inner)) if outer.len() == 1 && inner.len() > 1 => inner,
        (outer, _) => outer,
    }
}

/// As `items`, or else with spaces between them.
fn words(text: &str) -> Vec<&str> {
    match items(text)[..] {
        [only] => only.trim_matches(['(', '[']).split_whitespace().map(without_closing).collect(),
        ref several => several.to_vec(),
    }
}

/// Drops the bracket that closed a list, but not that of `x(1)`.
fn without_closing(word: &str) -> &str {
    if word.contains(['(', '[']) { word } else { word.trim_end_matches([')', ']']) }
}

/// An object's members as they are written.
pub fn entries(text: &str) -> Result<Vec<(String, &RawValue)>> {
    serde_json::from_str(text).map(|Entries(entries)| entries).map_err(|why| {
        let why = abridge(&why.to_string(), 200);
        Error::new(
            ErrorCode::InvalidRequest,
            format!(r#"a request is a JSON object such as {{"f": "x^3+y^4"}}: {why}"#),
        )
    })
}

/// UTF-8, or the UTF-16 that Windows tools write, with or without a byte-order mark.
pub fn decode(body: &[u8]) -> Result<Cow<'_, str>> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks::<2>();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        String::from_utf16(&units).ok().filter(|_| rest.is_empty()).map(Cow::Owned)
    };
    let text = match body {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(body, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(body, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => std::str::from_utf8(rest).ok().map(Cow::Borrowed),
    };
    text.ok_or_else(|| {
        let valid = body.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = 1 + valid.matches('\n').count();
        let why =
            format!("the text is neither UTF-8 nor UTF-16, from line {line} on: save it as UTF-8");
        Error::new(ErrorCode::InvalidRequest, why)
    })
}

/// Turns a number into a string before a float can round it.
fn as_written(raw: &RawValue) -> serde_json::Result<Value> {
    match raw.get().as_bytes() {
        [b'-' | b'0'..=b'9', ..] => Ok(Value::from(raw.get())),
        _ => serde_json::from_str(raw.get()),
    }
}

/// The same, for the items of a list.
fn with_numbers_as_written(list: &RawValue) -> serde_json::Result<Value> {
    match serde_json::from_str::<Vec<&RawValue>>(list.get()) {
        Ok(items) => items.into_iter().map(as_written).collect(),
        Err(_) => serde_json::from_str(list.get()),
    }
}

/// An object's entries, repeated ones included.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
