//! What a report says: the question, the notes, and the result field by field.

use serde_json::Value;

use super::job::{FinishedJob, Repeated, RepeatedPair, items, repeated, repeated_pairs};
use crate::runtime::error::Result;
use crate::syntax::{Format, Printer, latex_name};
use crate::tasks::declare::{Output, Prominence, ResultField};
use crate::tasks::request::question::{QuestionLine, strings};

pub struct Entry {
    pub label: String,
    pub content: Content,
}

pub enum Content {
    Words(String),
    /// Short formulas, which share a line with the words before them.
    Line {
        words: Option<String>,
        formulas: Vec<String>,
    },
    /// Formulas that each take a line.
    Formulas(Vec<String>),
    Group {
        words: Option<String>,
        entries: Vec<Entry>,
    },
}

fn entry(label: impl Into<String>, content: Content) -> Entry {
    Entry { label: label.into(), content }
}

pub fn entries(job: FinishedJob, format: Format) -> Result<Vec<Entry>> {
    let mut entries = vec![question(job, format)?];
    entries.extend(notes(job));
    entries.extend(answer(&(job.kind.result_fields)(), job.result, format));
    Ok(entries)
}

pub fn notes(job: FinishedJob) -> impl Iterator<Item = Entry> {
    job.notes.iter().map(|note| entry("Note", Content::Words(note.clone())))
}

fn question(job: FinishedJob, format: Format) -> Result<Entry> {
    let entries = question_lines(job, format)?;
    Ok(entry("Question", Content::Group { words: Some(job.kind.name.into()), entries }))
}

pub fn question_lines(job: FinishedJob, format: Format) -> Result<Vec<Entry>> {
    let line = |QuestionLine { label, words, formulas }| match words {
        Some(words) if formulas.is_empty() => entry(label, Content::Words(words)),
        Some(_) => entry(label, Content::Line { words, formulas }),
        None => entry(label, Content::Formulas(formulas)),
    };
    Ok(job.understood().question(format, usize::MAX)?.into_iter().map(line).collect())
}

/// The entries for a result, or for a part of one.
pub fn answer(fields: &[ResultField], object: &Value, format: Format) -> Vec<Entry> {
    let shown = fields.iter().filter(|field| field.prominence == Prominence::Main);
    shown.flat_map(|field| field_entries(field, fields, object, format)).collect()
}

pub fn field_entries(
    field: &ResultField,
    siblings: &[ResultField],
    object: &Value,
    format: Format,
) -> Vec<Entry> {
    let value = &object[field.name];
    if value.is_null() {
        let words = field.if_null.filter(|_| object.get(field.name).is_some());
        return Vec::from_iter(words.map(|words| entry(field.label, Content::Words(words.into()))));
    }
    let group =
        |part: &Value| Content::Group { words: None, entries: answer(&field.fields, part, format) };
    let content = match field.role {
        Output::Count | Output::Truth | Output::Word | Output::Verification => {
            Content::Words(word(value))
        }
        Output::Counts | Output::Truths => words(items(value).iter().map(word).collect()),
        Output::Places => words(
            items(value).iter().filter_map(Value::as_u64).map(|at| (at + 1).to_string()).collect(),
        ),
        Output::Rational => Content::Formulas(
            strings(value).iter().map(|number| rational(number, format)).collect(),
        ),
        Output::Rationals => with_multiplicities(value, rational, format),
        Output::Eigenvalues => with_multiplicities(value, eigenvalue, format),
        Output::SpectralPairs => pairs_with_multiplicities(value, spectral_pair, format),
        Output::JordanBlocks => pairs_with_multiplicities(value, jordan_block, format),
        Output::Polynomial
        | Output::Polynomials
        | Output::Series
        | Output::BFunction
        | Output::PolynomialsInS
        | Output::Operator
        | Output::Operators => {
            Content::Formulas(strings(value).into_iter().map(String::from).collect())
        }
        Output::PolynomialInT | Output::PolynomialsInT => Content::Line {
            words: None,
            formulas: strings(value).into_iter().map(String::from).collect(),
        },
        Output::Decimals => {
            let tuple = |point: &Value| format!("({})", strings(point).join(", "));
            Content::Formulas(items(value).iter().map(tuple).collect())
        }
        Output::Equations => {
            let excluded = siblings.iter().find(|sibling| sibling.role == Output::Excluded);
            let excluded = excluded.map(|sibling| strings(&object[sibling.name]));
            Content::Formulas(vec![set(&strings(value), &excluded.unwrap_or(vec!["1"]), format)])
        }
        // It is part of the set.
        Output::Excluded => return Vec::new(),
        Output::Symbols => return symbols(field.label, value, format),
        Output::Part => group(value),
        Output::Parts if items(value).is_empty() => {
            return vec![entry(field.each.unwrap_or(field.label), words(Vec::new()))];
        }
        Output::Parts => {
            let each = field.each.unwrap_or(field.label);
            let numbered = (1..).zip(items(value));
            return numbered
                .map(|(number, part): (usize, _)| entry(format!("{each} {number}"), group(part)))
                .collect();
        }
    };
    vec![entry(field.label, content)]
}

fn word(value: &Value) -> String {
    match value {
        Value::Bool(true) => "yes".into(),
        Value::Bool(false) => "no".into(),
        Value::String(word) => word.clone(),
        other => other.to_string(),
    }
}

fn words(list: Vec<String>) -> Content {
    Content::Words(if list.is_empty() { "none".into() } else { list.join(", ") })
}

fn rational(number: &str, format: Format) -> String {
    Printer::new(&[], format).rational(number)
}

/// exp(2πi `turns`), for 0 <= `turns` < 1.
fn eigenvalue(turns: &str, format: Format) -> String {
    match (turns, format) {
        ("0", _) => "1".into(),
        ("1/2", _) => "-1".into(),
        (_, Format::Latex) => format!(r"e^{{2\pi i \cdot {turns}}}"),
        _ => format!("exp(2*pi*i*{turns})"),
    }
}

fn spectral_pair(number: &str, weight: u64, format: Format) -> String {
    format!("({}, {weight})", rational(number, format))
}

fn jordan_block(turns: &str, size: u64, format: Format) -> String {
    let size = if format == Format::Latex { format!("_{{{size}}}") } else { size.to_string() };
    format!("J{size}({})", eigenvalue(turns, format))
}

fn so_many_times(formula: String, multiplicity: u64, format: Format) -> String {
    match format {
        _ if multiplicity == 1 => formula,
        Format::Latex => format!(r"{formula} \text{{ ({multiplicity} times)}}"),
        _ => format!("{formula} ({multiplicity} times)"),
    }
}

fn with_multiplicities(list: &Value, write: fn(&str, Format) -> String, format: Format) -> Content {
    let formula = |Repeated { rational, multiplicity }| {
        so_many_times(write(rational, format), multiplicity, format)
    };
    Content::Line { words: None, formulas: repeated(list).map(formula).collect() }
}

fn pairs_with_multiplicities(
    list: &Value,
    write: fn(&str, u64, Format) -> String,
    format: Format,
) -> Content {
    let formula = |RepeatedPair { rational, integer, multiplicity }| {
        so_many_times(write(rational, integer, format), multiplicity, format)
    };
    Content::Line { words: None, formulas: repeated_pairs(list).map(formula).collect() }
}

fn set(equations: &[&str], excluded: &[&str], format: Format) -> String {
    let zeros = |polynomials: &[&str]| match (polynomials.join(", "), format) {
        (none, Format::Latex) if none.is_empty() => r"\text{all points}".to_owned(),
        (none, _) if none.is_empty() => "all points".to_owned(),
        (list, Format::Latex) => format!(r"V\left({list}\right)"),
        (list, _) => format!("V({list})"),
    };
    if excluded == ["1"] {
        return zeros(equations);
    }
    let minus = if format == Format::Latex { r"\setminus" } else { "minus" };
    format!("{} {minus} {}", zeros(equations), zeros(excluded))
}

fn symbols(label: &str, replacements: &Value, format: Format) -> Vec<Entry> {
    let replacement = |(usual, new): (&String, &Value)| {
        let new = if format == Format::Latex { latex_name(&word(new)) } else { word(new) };
        entry(format!("{label} {}", usual.replace('_', " ")), Content::Formulas(vec![new]))
    };
    replacements.as_object().into_iter().flatten().map(replacement).collect()
}
