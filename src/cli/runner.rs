//! Runs one job, here or on a server, with progress on a terminal and a clean stop on Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};
use signal_hook::consts::SIGINT;
use ureq::http::Method;

use super::remote::{DEFAULT_ADDRESS, Remote};
use crate::export::Destination;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::syntax::Format;
use crate::tasks::{Ceilings, Kind, with_format};

const TICK: Duration = Duration::from_millis(200);

pub struct Runner {
    server: Option<Remote>,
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
        let (has_no_remote_job, is_interrupted) =
            (Arc::new(AtomicBool::new(true)), Arc::new(AtomicBool::new(false)));
        signal_hook::flag::register_conditional_shutdown(SIGINT, 130, has_no_remote_job.clone())
            .map_err(Error::internal)?;
        signal_hook::flag::register(SIGINT, is_interrupted.clone()).map_err(Error::internal)?;
        // A second Ctrl-C does not wait for the server.
        signal_hook::flag::register(SIGINT, has_no_remote_job.clone()).map_err(Error::internal)?;
        Ok(Self { server, has_no_remote_job, is_interrupted })
    }

    pub fn destination(&self) -> Destination<'_> {
        let usual = Destination { address: DEFAULT_ADDRESS, needs_key: false };
        self.server.as_ref().map_or(usual, Remote::destination)
    }

    /// The job that succeeded. `format` overrides the request's.
    pub fn solve(&self, kind: &'static Kind, body: &str, format: Option<Format>) -> Result<Value> {
        let Some(server) = &self.server else { return solve_here(kind, body, format) };
        self.has_no_remote_job.store(false, SeqCst);
        let outcome = self.solve_at(server, kind, body, format);
        self.has_no_remote_job.store(true, SeqCst);
        outcome
    }

    fn solve_at(
        &self,
        server: &Remote,
        kind: &Kind,
        body: &str,
        format: Option<Format>,
    ) -> Result<Value> {
        let submitted = server.call(Method::POST, &format!("/v1/{}?wait=0", kind.name), body)?;
        let job = format!("/v1/jobs/{}", submitted["id"].as_str().unwrap_or_default());
        let format = format.map_or(String::new(), |format| {
            format!("&format={}", json!(format).as_str().unwrap_or_default())
        });
        let spinner = spinner();
        loop {
            let polled =
                server.call(Method::GET, &format!("{job}?wait={}{format}", TICK.as_secs_f64()), "");
            if self.is_interrupted.load(SeqCst) {
                server.call(Method::DELETE, &job, "")?;
                return Err(Error::new(ErrorCode::Cancelled, "the job was cancelled"));
            }
            let state = polled?;
            match state["status"].as_str() {
                Some("succeeded") => return Ok(state),
                Some("queued" | "running") => show(&spinner, &state["progress"]),
                _ => {
                    return Err(Error::new(
                        ErrorCode::Cancelled,
                        "the job was cancelled on the server",
                    ));
                }
            }
        }
    }
}

fn solve_here(kind: &'static Kind, body: &str, format: Option<Format>) -> Result<Value> {
    let prepared = (kind.prepare)(body.as_bytes(), Ceilings::NONE)?;
    let (budget, spinner) = (prepared.budget(), spinner());
    let (sender, receiver) = channel();
    let (problem, prove, its_budget) = (prepared.problem, prepared.prove, budget.clone());
    std::thread::spawn(move || {
        sender.send((kind.run)(&problem, crate::tasks::Proof::asked(prove), &its_budget))
    });
    let answer = loop {
        match receiver.recv_timeout(TICK) {
            Ok(answer) => break answer?,
            Err(RecvTimeoutError::Timeout) => show(&spinner, &json!(budget.progress())),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::internal("a defect in locoh stopped the job"));
            }
        }
    };
    let asked =
        format.map_or(Ok(prepared.input.clone()), |format| with_format(&prepared.input, format))?;
    let parse = |json: &str| serde_json::from_str::<Value>(json).map_err(Error::internal);
    let result = parse((kind.print)(&asked, &answer)?.get())?;
    Ok(
        json!({"kind": kind.name, "status": "succeeded", "input": parse(&prepared.input)?, "notes": prepared.notes, "result": result}),
    )
}
