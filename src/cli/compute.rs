//! `locoh KIND`: from arguments or files to requests, and from jobs to output.

use std::io::{IsTerminal, Read};

use clap::ArgMatches;
use serde_json::{Value, json};

use super::remote::Remote;
use super::runner::Runner;
use super::{complain, options, print};
use crate::export::Export;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Kind, batch, decode};

pub fn run(kind: &'static Kind, matches: &ArgMatches) -> Result<()> {
    let export = (!matches.get_flag("json"))
        .then(|| matches.get_one::<Export>("format").copied().unwrap_or(Export::Text));
    let fields = options::fields(kind, matches);
    let key = matches.get_one::<String>("api-key");
    let runner =
        Runner::start(matches.get_one::<String>("server").map(|url| Remote::new(url, key)))?;
    let solve = |kind: &'static Kind, body: &str| -> Result<String> {
        let job = runner.solve(kind, body, export.map(Export::format))?;
        Ok(export.map_or_else(
            || format!("{job}\n"),
            |export| export.write(kind.name, &job["input"], &job["result"], runner.destination()),
        ))
    };
    if let Some(path) = matches.get_one::<String>("batch") {
        return run_batch(
            batch::read(&read(path)?, Some(kind), &fields, usize::MAX)?,
            export,
            solve,
        );
    }

    let mut polynomials: Vec<String> =
        matches.get_many("polynomials").into_iter().flatten().cloned().collect();
    if polynomials.is_empty() || polynomials == ["-"] {
        let path = matches.get_one::<String>("file").map_or("-", String::as_str);
        if path == "-" && polynomials.is_empty() && std::io::stdin().is_terminal() {
            return Err(Error::new(
                ErrorCode::InvalidRequest,
                format!("give a polynomial; see `locoh {} --help`", kind.name),
            ));
        }
        polynomials = vec![decode(&read(path)?)?.into_owned()];
    }
    let is_set =
        |flag: &str| matches.try_get_one::<bool>(flag).is_ok_and(|value| value == Some(&true));
    let is_generator = is_set("generators") || options::is_system(kind) && !is_set("jacobian");
    let item = match &polynomials[..] {
        [only] if !is_generator || only.contains('"') => only.clone(),
        _ => json!({"generators": polynomials}).to_string(),
    };
    let outcome =
        batch::request(&item, Some(kind), &fields).and_then(|(kind, body)| solve(kind, &body));
    if let (Err(error), None) = (&outcome, export) {
        print(&format!("{}\n", json!({"error": error})))?;
    }
    print(&outcome?)
}

/// Goes on past a line that fails, and ends with the first failure's code.
fn run_batch(
    entries: Vec<batch::Entry>,
    export: Option<Export>,
    solve: impl Fn(&'static Kind, &str) -> Result<String>,
) -> Result<()> {
    let (total, mut failures) = (entries.len(), Vec::new());
    for (line, entry) in entries {
        match (entry.and_then(|(kind, body)| solve(kind, &body)), export) {
            (Err(error), _) if error.code == ErrorCode::Cancelled => return Err(error),
            (Ok(job), None) => print(&format!("{{\"line\":{line},\"job\":{}}}\n", job.trim_end()))?,
            (Ok(report), Some(Export::Text)) => print(&format!("Line {line}\n{report}\n"))?,
            (Ok(text), Some(_)) => print(&format!("{text}\n"))?,
            (Err(error), _) => {
                complain(&format!("line {line}: "), &error);
                if export.is_none() {
                    print(&format!(
                        "{}\n",
                        Value::from_iter([("line", json!(line)), ("error", json!(error))])
                    ))?;
                }
                failures.push(error.code);
            }
        }
    }
    failures.first().map_or(Ok(()), |&code| {
        Err(Error::new(code, format!("{} of {total} requests failed", failures.len())))
    })
}

fn read(path: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if path == "-" {
        std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    outcome.map_err(|why| Error::internal(format!("cannot read {path}: {why}")))
}
