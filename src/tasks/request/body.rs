//! From the bytes of a request to its typed fields, with errors that name the field at fault.

use std::borrow::Cow;

use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::syntax::limits::MAX_REQUEST_BYTES;

pub fn too_large(limit_kib: usize) -> Error {
    let limit = match limit_kib % 1024 {
        0 => format!("{} MiB", limit_kib >> 10),
        _ => format!("{limit_kib} KiB"),
    };
    Error::too_large(format!("the request is larger than the limit of {limit}"))
}

/// serde cannot refuse unknown fields, or say where an error is, through `flatten`. So the known
/// fields are those of a default request, and after an error each field is tried alone.
pub fn read<T: Default + Serialize + DeserializeOwned>(body: &[u8]) -> Result<T> {
    if body.len() > MAX_REQUEST_BYTES {
        return Err(too_large(MAX_REQUEST_BYTES >> 10));
    }
    let text = decode(body)?;
    let known = fields_of(&T::default())?;
    let mut fields = Map::new();
    for (name, raw) in entries(&text)? {
        if !known.contains_key(&name) {
            let names: Vec<&str> = known.keys().map(String::as_str).collect();
            let why = format!("no such field; this kind takes {}", names.join(", "));
            return Err(Error::invalid_field(&abridge(&name, 40), why));
        }
        let value = if name == "point" {
            with_numbers_as_written(raw)
        } else {
            serde_json::from_str(raw.get())
        };
        let value =
            value.map_err(|why| Error::invalid_field(&name, abridge(&why.to_string(), 200)))?;
        if fields.insert(name.clone(), value).is_some() {
            return Err(Error::invalid_field(&name, "it is given twice"));
        }
    }
    fields.retain(|_, value| !value.is_null());
    T::deserialize(&fields).map_err(|_| {
        let blame = |(name, value): (String, Value)| {
            let why = T::deserialize(Map::from_iter([(name.clone(), value)])).err()?;
            Some(Error::invalid_field(&name, abridge(&why.to_string(), 300)))
        };
        fields
            .into_iter()
            .find_map(blame)
            .unwrap_or_else(|| Error::internal("no field is at fault"))
    })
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

pub fn fields_of(request: &impl Serialize) -> Result<Map<String, Value>> {
    serde_json::to_value(request).and_then(serde_json::from_value).map_err(Error::internal)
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
        Error::new(ErrorCode::InvalidRequest, "the text is neither UTF-8 nor UTF-16")
    })
}

/// Turns a list's numbers into strings before a float can round them.
fn with_numbers_as_written(list: &RawValue) -> serde_json::Result<Value> {
    let item = |raw: &RawValue| match raw.get().as_bytes() {
        [b'-' | b'0'..=b'9', ..] => Ok(Value::from(raw.get())),
        _ => serde_json::from_str(raw.get()),
    };
    match serde_json::from_str::<Vec<&RawValue>>(list.get()) {
        Ok(items) => items.into_iter().map(item).collect(),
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
