//! `locoh session`: jobs as lines of JSON on standard input and output, for the Python package.
//!
//! Each order gets any number of `progress` lines, and then one other reply. A session keeps nothing
//! between orders, so its caller stops a job by ending the process.

use std::io::BufRead;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Map, Value, json};

use super::local::Local;
use super::output::print;
use super::remote::DEFAULT_DESTINATION;
use crate::export::{Export, FinishedJob};
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::request::advice;
use crate::tasks::{Answer, Ceilings, Kind, Prepared, Verification, from_json, to_json};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Order {
    Solve { kind: String, request: Box<RawValue> },
    Export { job: Solved, export: Export },
}

/// All that an export is made from. The caller keeps it.
#[derive(Serialize, Deserialize)]
struct Solved {
    kind: String,
    input: Map<String, Value>,
    notes: Vec<String>,
    answer: String,
    verification: Verification,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Reply<'a> {
    Progress(&'a Progress),
    Solved { job: Solved, result: Box<RawValue> },
    Exported(String),
    Failed { error: Error, notes: Vec<String> },
}

pub fn run() -> Result<()> {
    let local = Local::start()?;
    for line in std::io::stdin().lock().lines() {
        let reply = obey(&local, &line.map_err(Error::internal)?);
        send(&reply.unwrap_or_else(|error| Reply::Failed { error, notes: Vec::new() }))?;
    }
    Ok(())
}

/// If the caller is gone, this ends the process, and the job with it.
fn send(reply: &Reply) -> Result<()> {
    print(&(to_json(reply)? + "\n"))
}

fn obey(local: &Local, order: &str) -> Result<Reply<'static>> {
    let malformed = |why: serde_json::Error| Error::new(ErrorCode::InvalidRequest, why.to_string());
    match serde_json::from_str(order).map_err(malformed)? {
        Order::Solve { kind, request } => {
            let kind = Kind::named(&kind)?;
            solve(local, kind, kind.prepare(request.get().as_bytes(), Ceilings::NONE)?)
        }
        Order::Export { job, export } => exported(job, export).map(Reply::Exported),
    }
}

fn solve(local: &Local, kind: &Kind, request: Prepared) -> Result<Reply<'static>> {
    let outcome = local.run(kind, &request, |progress| drop(send(&Reply::Progress(progress))));
    let Prepared { input, mut notes, .. } = request;
    match outcome {
        Ok(answer) => {
            let result = (kind.print)(&input, &answer)?;
            let job = Solved {
                kind: kind.name.to_owned(),
                input: from_json(&input)?,
                notes,
                answer: answer.json,
                verification: answer.verification,
            };
            Ok(Reply::Solved { job, result })
        }
        Err(error) => {
            notes.extend(advice::after_failure(error.code, &from_json(&input)?));
            Ok(Reply::Failed { error, notes })
        }
    }
}

fn exported(job: Solved, export: Export) -> Result<String> {
    let kind = Kind::named(&job.kind)?;
    let answer = Answer { json: job.answer, verification: job.verification };
    let result = (kind.print)(&to_json(&export.printing(job.input.clone()))?, &answer)?;
    let finished = FinishedJob {
        kind,
        input: &json!(job.input),
        notes: &job.notes,
        result: &from_json(result.get())?,
    };
    export.write(finished, DEFAULT_DESTINATION)
}
