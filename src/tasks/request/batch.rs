//! Many requests in one text: a JSON array, a table, or one polynomial or JSON request to a line.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::body::decode;
use super::table::{self, Row};
use super::template::{Request, Template, is_json_object, kind_named, required};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::declare::{Input, RequestField};
use crate::tasks::task::Kind;

/// How many requests one POST may hold.
pub const MAX_POSTED: usize = 1000;

/// What tells one request of a batch from the others.
#[derive(Clone, Default)]
pub struct Label {
    /// Its line, or its place in the array, from 1.
    pub line: usize,
    pub name: Option<String>,
    /// The polynomial or the ideal as it was written.
    pub text: Option<String>,
}

pub struct Entry {
    pub label: Label,
    pub request: Result<Request>,
}

impl Entry {
    pub fn kind(&self) -> Option<&'static Kind> {
        self.request.as_ref().ok().map(|request| request.kind)
    }
}

/// Empty lines and those that begin with `#` are passed over.
pub fn read(bytes: &[u8], template: &Template, limit: usize) -> Result<Vec<Entry>> {
    let text = decode(bytes)?.replace("\r\n", "\n").replace('\r', "\n");
    let rows = match serde_json::from_str::<Vec<&RawValue>>(&text) {
        Ok(array) => {
            (1..).zip(array).map(|(place, item)| Row::plain(place, unquoted(item))).collect()
        }
        Err(_) => rows_of_lines(&text, limit)?,
    };
    if rows.len() > limit {
        return Err(too_many(limit));
    } else if rows.is_empty() {
        return Err(Error::new(
            ErrorCode::InvalidRequest,
            "the batch has no polynomial and no request",
        ));
    }
    Ok(rows.into_iter().map(|row| entry(row, template)).collect())
}

fn too_many(limit: usize) -> Error {
    Error::too_large(format!("the batch has more than the limit of {limit} requests"))
}

fn unquoted(item: &RawValue) -> String {
    serde_json::from_str(item.get()).unwrap_or_else(|_| item.get().to_owned())
}

/// JSON requests are taken out, and the lines that remain are read as a table.
fn rows_of_lines(text: &str, limit: usize) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut remaining = String::new();
    let mut filled_lines = 0usize;
    for (number, line) in (1..).zip(text.lines()) {
        if is_json_object(line) {
            rows.push(Row::plain(number, line.trim().to_owned()));
        } else if !line.trim_start().starts_with('#') && !table::is_blank(line) {
            remaining += line;
            filled_lines += 1;
        }
        remaining.push('\n');
    }
    // A cell may have several lines, but this bounds the work before the rows are counted.
    if filled_lines > limit.saturating_mul(20) {
        return Err(too_many(limit));
    }
    rows.extend(table::rows(&remaining));
    rows.sort_by_key(|row| row.line);
    Ok(rows)
}

fn entry(row: Row, template: &Template) -> Entry {
    let text = row.text.as_ref().ok().filter(|text| !is_json_object(text)).cloned();
    let label = Label { line: row.line, name: row.name.clone(), text };
    Entry { label, request: request(row, template) }
}

/// A column that is named after a field or a flag sets it for its row.
fn request(row: Row, template: &Template) -> Result<Request> {
    let text = row.text?;
    if row.columns.is_empty() {
        return template.request(&text);
    }
    let mut template = template.clone();
    if let Some(column) = row.columns.iter().find(|column| column.heading == "kind") {
        template.kind = Some(kind_named(&column.value)?);
    }
    let fields = (required(template.kind)?.request_fields)();
    for table::Column { heading, value } in row.columns {
        let is_named = |field: &&RequestField| field.name == heading || has_flag(field, &heading);
        match fields.iter().find(is_named) {
            Some(field) if field.role.is_list_subject() && value == text => {
                template.subject = Some(field.name.into())
            }
            Some(field) if field.role.is_subject() => {}
            Some(field) => {
                template.defaults.insert(field.name.into(), cell_value(field, &heading, value));
            }
            None => set_in_group(&fields, &heading, value, &mut template.defaults),
        }
    }
    template.request(&text)
}

/// A heading has underscores where its cell has spaces.
fn has_flag(field: &RequestField, heading: &str) -> bool {
    field.flag_name() == heading.replace('_', "-")
}

/// A group's field goes by its flag alone, since its name may be any column's heading.
fn set_in_group(
    fields: &[RequestField],
    heading: &str,
    cell: String,
    defaults: &mut Map<String, Value>,
) {
    for group in fields {
        if let Some(field) = group.fields.iter().find(|field| has_flag(field, heading)) {
            // A group that is given as anything but an object is refused later.
            if let Value::Object(members) = defaults.entry(group.name).or_insert(Map::new().into())
            {
                members.insert(field.name.into(), cell_value(field, heading, cell));
            }
            return;
        }
    }
}

fn cell_value(field: &RequestField, heading: &str, cell: String) -> Value {
    // A yes under `no-cache` is a no to `cache`.
    let yes = field.name == heading || field.sets != Some(Value::Bool(false));
    match (field.role, cell.to_lowercase().as_str()) {
        (Input::Switch, "true" | "yes") => Value::Bool(yes),
        (Input::Switch, "false" | "no") => Value::Bool(!yes),
        (Input::Choice, lower_case) => lower_case.into(),
        _ => cell.into(),
    }
}
