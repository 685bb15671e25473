//! Runs one job, here or on a server, with progress on a terminal and a clean stop on Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use ureq::http::Method;

use super::local::Local;
use super::remote::{DEFAULT_DESTINATION, Remote};
use crate::export::Destination;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::syntax::Format;
use crate::tasks::{Ceilings, Kind, from_json, with_format};

/// How long each question to a server waits for the job's end.
const POLL_SECONDS: f64 = 0.2;
const INTERRUPTED_EXIT_CODE: i32 = 130;

enum Engine {
    Local(Local),
    Remote(Remote),
}

pub struct Runner {
    engine: Engine,
    /// While it is set, Ctrl-C ends the process at once. A server's job must be cancelled first.
    has_no_remote_job: Arc<AtomicBool>,
    is_interrupted: Arc<AtomicBool>,
}

/// It draws only if standard error is a terminal.
fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
}

fn show(spinner: &ProgressBar, progress: &Value) {
    let stage = progress["stage"].as_str().unwrap_or("queued");
    spinner.set_message(match (progress["done"].as_u64(), progress["total"].as_u64()) {
        (Some(done), Some(total)) => format!("{stage}: {done} of {total}"),
        (Some(done @ 1..), None) => format!("{stage}: {done}"),
        _ => stage.to_owned(),
    });
    spinner.tick();
}

impl Runner {
    pub fn start(server: Option<Remote>) -> Result<Self> {
        let has_no_remote_job = Arc::new(AtomicBool::new(true));
        let is_interrupted = Arc::new(AtomicBool::new(false));
        flag::register_conditional_shutdown(
            SIGINT,
            INTERRUPTED_EXIT_CODE,
            has_no_remote_job.clone(),
        )
        .map_err(Error::internal)?;
        flag::register(SIGINT, is_interrupted.clone()).map_err(Error::internal)?;
        // A second Ctrl-C does not wait for the server.
        flag::register(SIGINT, has_no_remote_job.clone()).map_err(Error::internal)?;
        let engine = match server {
            Some(server) => Engine::Remote(server),
            None => Engine::Local(Local::start()?),
        };
        Ok(Self { engine, has_no_remote_job, is_interrupted })
    }

    pub fn destination(&self) -> Destination<'_> {
        match &self.engine {
            Engine::Local(_) => DEFAULT_DESTINATION,
            Engine::Remote(server) => server.destination(),
        }
    }

    /// The job that succeeded. `format` overrides the request's.
    pub fn solve(&self, kind: &'static Kind, body: &str, format: Option<Format>) -> Result<Value> {
        match &self.engine {
            Engine::Local(local) => solve_here(local, kind, body, format),
            Engine::Remote(server) => {
                self.has_no_remote_job.store(false, SeqCst);
                let outcome = self.solve_at(server, kind, body, format);
                self.has_no_remote_job.store(true, SeqCst);
                outcome
            }
        }
    }

    fn solve_at(
        &self,
        server: &Remote,
        kind: &Kind,
        body: &str,
        format: Option<Format>,
    ) -> Result<Value> {
        let submitted = server.call(Method::POST, &format!("/v1/{}?wait=0", kind.name), body)?;
        let job_path = format!("/v1/jobs/{}", submitted["id"].as_str().unwrap_or_default());
        let mut poll_path = format!("{job_path}?wait={POLL_SECONDS}");
        if let Some(name) = json!(format).as_str() {
            poll_path += &format!("&format={name}");
        }
        let spinner = spinner();
        loop {
            let polled = server.call(Method::GET, &poll_path, "");
            if self.is_interrupted.load(SeqCst) {
                server.call(Method::DELETE, &job_path, "")?;
                return Err(Error::new(ErrorCode::Cancelled, "the job was cancelled"));
            }
            let job = polled?;
            match job["status"].as_str() {
                Some("succeeded") => return Ok(job),
                Some("queued" | "running") => show(&spinner, &job["progress"]),
                _ => {
                    let why = "the job was cancelled on the server";
                    return Err(Error::new(ErrorCode::Cancelled, why));
                }
            }
        }
    }
}

fn solve_here(local: &Local, kind: &Kind, body: &str, format: Option<Format>) -> Result<Value> {
    let prepared = kind.prepare(body.as_bytes(), Ceilings::NONE)?;
    let spinner = spinner();
    let answer = local.run(kind, &prepared, |progress| show(&spinner, &json!(progress)))?;
    let result = match format {
        Some(format) => (kind.print)(&with_format(&prepared.input, format)?, &answer)?,
        None => (kind.print)(&prepared.input, &answer)?,
    };
    Ok(json!({
        "kind": kind.name,
        "status": "succeeded",
        "input": from_json::<Value>(&prepared.input)?,
        "notes": prepared.notes,
        "result": from_json::<Value>(result.get())?,
    }))
}
