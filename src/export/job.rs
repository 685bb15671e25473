//! What an export is made from.

use serde_json::Value;

use crate::tasks::Kind;
use crate::tasks::request::question::Understood;

/// A job's public JSON.
#[derive(Clone, Copy)]
pub struct FinishedJob<'a> {
    pub kind: &'a Kind,
    pub input: &'a Value,
    pub notes: &'a [String],
    pub result: &'a Value,
}

impl<'a> FinishedJob<'a> {
    pub fn understood(&self) -> Understood<'a> {
        Understood { kind: self.kind, input: self.input }
    }
}

/// A list's items; none for anything else.
pub fn items(list: &Value) -> &[Value] {
    list.as_array().map(Vec::as_slice).unwrap_or_default()
}

/// An item of a field with the role `Rationals` or `Eigenvalues`.
pub struct Repeated<'a> {
    pub rational: &'a str,
    pub multiplicity: u64,
}

/// An item of a field with the role `SpectralPairs` or `JordanBlocks`.
pub struct RepeatedPair<'a> {
    pub rational: &'a str,
    /// The weight, or the size.
    pub integer: u64,
    pub multiplicity: u64,
}

pub fn repeated_pairs(list: &Value) -> impl Iterator<Item = RepeatedPair<'_>> {
    items(list).iter().filter_map(|item| {
        let mut values = item.as_object()?.values();
        Some(RepeatedPair {
            rational: values.next()?.as_str()?,
            integer: values.next()?.as_u64()?,
            multiplicity: values.next()?.as_u64()?,
        })
    })
}

pub fn repeated(list: &Value) -> impl Iterator<Item = Repeated<'_>> {
    items(list).iter().filter_map(|item| {
        let rational = item.as_object()?.values().next()?.as_str()?;
        Some(Repeated { rational, multiplicity: item["multiplicity"].as_u64()? })
    })
}
