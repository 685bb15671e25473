//! `locoh KIND`: from arguments or files to requests, and from jobs to output.

use std::io::{IsTerminal, Read};

use clap::ArgMatches;
use serde_json::{Map, Value, json};

use super::options::{self, Style};
use super::output::{complain, harmless, print};
use super::remote::Remote;
use super::runner::Runner;
use crate::export::table::{Row, Table};
use crate::export::{Export, FinishedJob};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::syntax::Format;
use crate::tasks::request::advice;
use crate::tasks::request::batch::{self, Entry, Label};
use crate::tasks::request::body::decode;
use crate::tasks::request::question::strings;
use crate::tasks::request::template::{Request, Template};
use crate::tasks::{Ceilings, Kind, from_json};

/// A job's JSON, with its notes.
struct Success {
    kind: &'static Kind,
    job: Value,
    notes: Vec<String>,
}

struct Failure {
    error: Error,
    notes: Vec<String>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, notes: Vec::new() }
    }
}

impl Failure {
    fn json(&self) -> Map<String, Value> {
        let notes = (!self.notes.is_empty()).then(|| ("notes".into(), json!(self.notes)));
        [("error".into(), json!(self.error))].into_iter().chain(notes).collect()
    }

    fn complain(&self, place: &str) {
        complain(&format!("{place}{}", self.error.detail));
        self.notes.iter().for_each(|note| complain(&format!("{place}note: {note}")));
    }
}

/// Reports its own failures, and gives the first one's code.
pub fn run(kind: &'static Kind, matches: &ArgMatches) -> Result<(), ErrorCode> {
    let style = Style::chosen(matches);
    let outcome = Invocation::start(matches, style).map_err(Failure::from).and_then(|invocation| {
        let template = options::template(kind, matches);
        match matches.get_one::<String>("batch") {
            Some(path) => {
                Ok(invocation.run_batch(batch::read(&read(path)?, &template, usize::MAX)?)?)
            }
            None => invocation.run_one(single_entry(kind, matches, &template)?).map(|()| None),
        }
    });
    match outcome {
        Ok(first_failure) => first_failure.map_or(Ok(()), Err),
        Err(failure) => {
            if style == Style::Json {
                print(&format!("{}\n", Value::Object(failure.json())))
                    .map_err(|error| error.code)?;
            }
            failure.complain("");
            Err(failure.error.code)
        }
    }
}

fn single_entry(kind: &Kind, matches: &ArgMatches, template: &Template) -> Result<Entry> {
    let mut texts: Vec<String> =
        matches.get_many("polynomials").into_iter().flatten().cloned().collect();
    if texts.is_empty() || texts == ["-"] {
        let path = matches.get_one::<String>("file").map_or("-", String::as_str);
        if path == "-" && texts.is_empty() && std::io::stdin().is_terminal() {
            let why = format!("give a polynomial; see `locoh {} --help`", kind.name);
            return Err(Error::new(ErrorCode::InvalidRequest, why));
        }
        texts = vec![decode(&read(path)?)?.into_owned()];
    }
    let request = match &texts[..] {
        [only] => template.request(only),
        several => template.request_for_list(several),
    };
    Ok(Entry {
        label: Label { line: 1, name: None, text: Some(texts.join(", ").trim().into()) },
        request,
    })
}

fn read(path: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = match path {
        "-" => std::io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        _ => std::fs::read(path),
    };
    outcome.map_err(|why| Error::new(ErrorCode::NotFound, format!("cannot read {path}: {why}")))
}

/// Where one command's jobs run, and how they are printed.
struct Invocation {
    runner: Runner,
    style: Style,
}

impl Invocation {
    fn start(matches: &ArgMatches, style: Style) -> Result<Self> {
        let key = matches.get_one::<String>("api-key");
        let server = matches.get_one::<String>("server").map(|url| Remote::new(url, key));
        Ok(Self { runner: Runner::start(server)?, style })
    }

    fn solve(&self, request: Result<Request>) -> Result<Success, Failure> {
        let (request, format) = match self.style {
            Style::Json => (request?, None),
            Style::Csv => (request?, Some(Format::Text)),
            Style::Export(export) => {
                (request?.without(export.ignored_field())?, Some(export.format()))
            }
        };
        match self.runner.solve(request.kind, &request.body, format) {
            Ok(job) => {
                let notes = strings(&job["notes"]).into_iter().map(String::from).collect();
                Ok(Success { kind: request.kind, job, notes })
            }
            Err(error) => Err(Failure { notes: notes_on_failure(&request, &error), error }),
        }
    }

    fn exported(&self, export: Export, success: &Success) -> Result<String> {
        let Success { kind, job, notes } = success;
        let job = FinishedJob { kind, input: &job["input"], notes, result: &job["result"] };
        export.write(job, self.runner.destination())
    }

    fn run_one(&self, Entry { label, request }: Entry) -> Result<(), Failure> {
        let success = self.solve(request)?;
        let text = match self.style {
            Style::Json => format!("{}\n", success.job),
            Style::Export(export) => self.exported(export, &success)?,
            Style::Csv => {
                let table = Table::for_kinds([success.kind]);
                table.header()? + &csv_row(&table, &label, Some(success.kind), &Ok(success))?
            }
        };
        Ok(print(&text)?)
    }

    /// Goes on past a request that fails, and gives the first failure's code.
    fn run_batch(&self, entries: Vec<Entry>) -> Result<Option<ErrorCode>> {
        let total = entries.len();
        let table = Table::for_kinds(entries.iter().filter_map(Entry::kind));
        if self.style == Style::Csv {
            print(&table.header()?)?;
        }
        let mut failures = Vec::new();
        for entry in entries {
            let kind = entry.kind();
            let outcome = self.solve(entry.request);
            if let Err(failure) = &outcome {
                if failure.error.code == ErrorCode::Cancelled {
                    return Err(failure.error.clone());
                }
                failure.complain(&format!("line {}: ", place(&entry.label)));
                failures.push(failure.error.code);
            }
            print(&match (self.style, outcome) {
                (Style::Json, outcome) => json_line(&entry.label, outcome),
                (Style::Csv, outcome) => csv_row(&table, &entry.label, kind, &outcome)?,
                (Style::Export(export), Ok(success)) => {
                    heading(export, &entry.label) + &self.exported(export, &success)? + "\n"
                }
                (Style::Export(_), Err(_)) => String::new(),
            })?;
        }
        if !failures.is_empty() {
            complain(&format!("{} of {total} requests failed", failures.len()));
        }
        Ok(failures.first().copied())
    }
}

/// A server keeps these with the job, but its error does not carry them here.
fn notes_on_failure(request: &Request, error: &Error) -> Vec<String> {
    let read = || request.kind.prepare(request.body.as_bytes(), Ceilings::NONE).ok();
    let Some(prepared) = error.code.is_mathematical().then(read).flatten() else {
        return Vec::new();
    };
    let advice = advice::after_failure(error.code, &from_json(&prepared.input).unwrap_or_default());
    prepared.notes.into_iter().chain(advice).collect()
}

fn place(label: &Label) -> String {
    match &label.name {
        Some(name) => format!("{} ({name})", label.line),
        None => label.line.to_string(),
    }
}

fn heading(export: Export, label: &Label) -> String {
    let name = label.name.as_deref().map(|name| format!("Name: {}", harmless(name)));
    let name = name.map(|name| export.remark(&name) + "\n").unwrap_or_default();
    if export == Export::Text { format!("Line {}\n{name}", label.line) } else { name }
}

fn json_line(label: &Label, outcome: Result<Success, Failure>) -> String {
    let mut item = Map::from_iter([("line".into(), json!(label.line))]);
    item.extend(label.name.as_ref().map(|name| ("name".into(), json!(name))));
    item.extend(label.text.as_ref().map(|text| ("text".into(), json!(text))));
    match outcome {
        Ok(success) => drop(item.insert("job".into(), success.job)),
        Err(failure) => item.extend(failure.json()),
    }
    format!("{}\n", Value::Object(item))
}

fn csv_row(
    table: &Table,
    label: &Label,
    kind: Option<&Kind>,
    outcome: &Result<Success, Failure>,
) -> Result<String> {
    let empty = Row {
        label,
        kind,
        status: "succeeded",
        result: &Value::Null,
        notes: &[],
        error: None,
        id: None,
    };
    table.row(&match outcome {
        Ok(Success { job, notes, .. }) => {
            Row { result: &job["result"], notes, id: job["id"].as_str(), ..empty }
        }
        Err(Failure { error, notes }) => {
            Row { status: "failed", notes, error: Some(error), ..empty }
        }
    })
}
