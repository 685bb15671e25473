//! A batch's results as CSV: a row for each request, and a column for each field of a result.

use serde_json::Value;

use super::report::{Content, Entry, field_entries};
use super::text::on_one_line;
use crate::runtime::error::{Error, Result};
use crate::syntax::Format;
use crate::tasks::Kind;
use crate::tasks::declare::{Output, Prominence, ResultField};
use crate::tasks::request::batch::Label;

pub const MEDIA_TYPE: &str = "text/csv; charset=utf-8";
const FIRST_COLUMNS: [&str; 5] = ["line", "name", "input", "kind", "status"];
const LAST_COLUMNS: [&str; 3] = ["notes", "error", "id"];

/// What became of one request.
pub struct Row<'a> {
    pub label: &'a Label,
    pub kind: Option<&'a Kind>,
    /// A job's, or `failed` where none was made.
    pub status: &'a str,
    /// In the format `text`; null if there is none.
    pub result: &'a Value,
    pub notes: &'a [String],
    pub error: Option<&'a Error>,
    pub id: Option<&'a str>,
}

pub struct Table {
    result_columns: Vec<&'static str>,
}

impl Table {
    pub fn for_kinds<'k>(kinds: impl IntoIterator<Item = &'k Kind>) -> Self {
        let mut seen: Vec<&str> = Vec::new();
        let mut result_columns = Vec::new();
        for kind in kinds {
            if seen.contains(&kind.name) {
                continue;
            }
            seen.push(kind.name);
            for field in (kind.result_fields)() {
                if field.prominence == Prominence::Main && !result_columns.contains(&field.name) {
                    result_columns.push(field.name);
                }
            }
        }
        Self { result_columns }
    }

    pub fn header(&self) -> Result<String> {
        let headings = [&FIRST_COLUMNS[..], &self.result_columns, &LAST_COLUMNS].concat();
        line(headings.into_iter().map(String::from))
    }

    pub fn row(&self, row: &Row) -> Result<String> {
        let Label { line: number, name, text } = row.label.clone();
        let first: [String; FIRST_COLUMNS.len()] = [
            number.to_string(),
            name.unwrap_or_default(),
            text.unwrap_or_default(),
            row.kind.map(|kind| kind.name).unwrap_or_default().into(),
            row.status.into(),
        ];
        let fields = row.kind.map(|kind| (kind.result_fields)()).unwrap_or_default();
        let results = self.result_columns.iter().map(|column| {
            let field = fields.iter().find(|field| field.name == *column);
            field.map(|field| cell(field, &fields, row.result)).unwrap_or_default()
        });
        let last: [String; LAST_COLUMNS.len()] = [
            row.notes.join(" "),
            row.error.map(|error| error.detail.clone()).unwrap_or_default(),
            row.id.unwrap_or_default().into(),
        ];
        line(first.into_iter().chain(results).chain(last))
    }
}

/// As in the plain report. Parts each take a line within the cell.
fn cell(field: &ResultField, siblings: &[ResultField], result: &Value) -> String {
    let line = |Entry { label, content }: &Entry| match (field.role, content) {
        (Output::Symbols, _) | (Output::Parts, Content::Group { .. }) => {
            format!("{label}: {}", on_one_line(content))
        }
        _ => on_one_line(content),
    };
    let entries = field_entries(field, siblings, result, Format::Text);
    entries.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn line(cells: impl Iterator<Item = String>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.map(inert)).map_err(Error::internal)?;
    String::from_utf8(writer.into_inner().map_err(Error::internal)?).map_err(Error::internal)
}

/// A spreadsheet would run a cell such as `=x` or `-x^2` as its own formula, but not after a space.
fn inert(cell: String) -> String {
    let is_formula =
        cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<i64>().is_err();
    if is_formula { format!(" {cell}") } else { cell }
}
