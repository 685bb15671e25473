//! The child's side: it runs one assignment after another, until its supervisor is gone.

use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::crash::defect;
use super::protocol::{Assignment, Instruction, Report, line};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;
use crate::tasks::{Answer, Kind};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// The socket is standard input, since FLINT writes its complaints to standard output.
fn socket() -> Result<UnixStream> {
    io::stdin().as_fd().try_clone_to_owned().map(UnixStream::from).map_err(Error::internal)
}

/// Takes the process out of reach of the terminal's signals, and gives it a priority of its own.
pub fn start_own_session() -> Result<()> {
    rustix::process::setsid().map(drop).map_err(Error::internal)
}

pub fn main() -> Result<()> {
    // These serve the server and its operator; a job runs as well without them.
    let _ = std::fs::write("/proc/self/comm", "locoh-engine");
    let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
    // A service manager sends it to every process, but draining is the supervisor's business.
    signal_hook::flag::register(signal_hook::consts::SIGTERM, Arc::default())
        .map_err(Error::internal)?;
    let instructions = BufReader::new(socket()?);
    let reports = socket()?;
    let (assign, assignments) = channel();
    thread::spawn(move || {
        // A process without this thread would leave its supervisor waiting.
        let outcome = catch_unwind(AssertUnwindSafe(|| work(assignments, reports, solve)));
        std::process::exit(if matches!(outcome, Ok(Ok(()))) { 0 } else { 1 })
    });
    for text in instructions.lines().map_while(io::Result::ok) {
        match serde_json::from_str(&text).map_err(Error::internal)? {
            Instruction::Cores(cores) => parallel::limit_cores(cores),
            Instruction::Run(assignment) => assign.send(assignment).map_err(Error::internal)?,
        }
    }
    Ok(())
}

fn solve(assignment: &Assignment, budget: &Budget) -> Result<Answer> {
    (Kind::named(&assignment.kind)?.run)(&assignment.problem, assignment.proof, budget)
}

fn work(
    assignments: Receiver<Assignment>,
    mut reports: impl Write,
    solve: impl Fn(&Assignment, &Budget) -> Result<Answer> + Sync,
) -> Result<()> {
    for assignment in assignments {
        // The supervisor keeps the time.
        let budget = Budget::new(Duration::MAX, assignment.memory_bytes);
        match run_with_progress(|| solve(&assignment, &budget), &budget, &mut reports) {
            Ok(Answer { json, verification }) => {
                send(&mut reports, &Report::Answer { bytes: json.len(), verification })?;
                reports.write_all(json.as_bytes()).map_err(Error::internal)?;
            }
            Err(error) => send(&mut reports, &Report::Failure(error))?,
        }
    }
    Ok(())
}

fn send(reports: &mut impl Write, report: &Report) -> Result<()> {
    reports.write_all(line(report)?.as_bytes()).map_err(Error::internal)
}

/// Runs the job in a thread of its own, and reports its progress from this one.
fn run_with_progress(
    job: impl FnOnce() -> Result<Answer> + Send,
    budget: &Budget,
    reports: &mut impl Write,
) -> Result<Answer> {
    thread::scope(|scope| {
        let (finish, finished) = channel::<()>();
        let engine = scope.spawn(|| {
            let _dropped_at_the_end = finish;
            job()
        });
        while finished.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            // If the supervisor is gone, the main thread ends the process.
            let _ = send(reports, &Report::Progress(budget.progress()));
        }
        engine.join().unwrap_or_else(|panic| Err(defect(&*panic)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tasks::{Proof, Verification};

    #[test]
    fn a_panic_fails_its_job_and_the_next_one_runs() {
        let (assign, assignments) = channel();
        for problem in ["bad", "good"] {
            let assignment = Assignment {
                kind: String::new(),
                problem: problem.into(),
                proof: Proof::IfCheap,
                memory_bytes: 0,
                time_limit: None,
            };
            assign.send(assignment).unwrap();
        }
        drop(assign);
        let run = |job: &Assignment, _: &Budget| {
            assert!(job.problem == "good", "out of bounds");
            Ok(Answer { json: "[7]".into(), verification: Verification::Proved })
        };
        let mut reports = Vec::new();
        work(assignments, &mut reports, run).unwrap();
        let reports = String::from_utf8(reports).unwrap();
        assert!(
            reports.contains(r#""code":"internal","detail":"a defect in locoh: out of bounds""#)
        );
        assert!(reports.ends_with("\n[7]"));
    }
}
