//! The child's side: it runs one assignment after another, until its supervisor is gone.

use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use super::protocol::{Assignment, Order, Report, line};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;
use crate::tasks::{Answer, Kind};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// The socket is standard input, since FLINT writes its complaints to standard output.
pub fn main() -> Result<()> {
    // These serve the server and its operator; a job runs as well without them.
    let _ = std::fs::write("/proc/self/comm", "locoh-engine");
    let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
    // A service manager sends it to every process, but draining is the supervisor's business.
    signal_hook::flag::register(signal_hook::consts::SIGTERM, Arc::default())
        .map_err(Error::internal)?;
    let socket = || io::stdin().as_fd().try_clone_to_owned().map(UnixStream::from);
    let (orders, reports) =
        (socket().map_err(Error::internal)?, socket().map_err(Error::internal)?);
    let (assign, assignments) = channel();
    thread::spawn(move || {
        let run = |job: &Assignment, budget: &Budget| {
            (Kind::named(&job.kind)?.run)(
                &job.problem,
                crate::tasks::Proof::asked(job.prove),
                budget,
            )
        };
        // A process without this thread would leave its supervisor waiting.
        let outcome = catch_unwind(AssertUnwindSafe(|| work(assignments, reports, run)));
        std::process::exit(i32::from(!matches!(outcome, Ok(Ok(())))))
    });
    for order in BufReader::new(orders).lines().map_while(io::Result::ok) {
        match serde_json::from_str(&order).map_err(Error::internal)? {
            Order::Cores(cores) => parallel::limit_cores(cores),
            Order::Run(assignment) => assign.send(assignment).map_err(Error::internal)?,
        }
    }
    Ok(())
}

fn work(
    assignments: Receiver<Assignment>,
    mut reports: impl Write,
    run: impl Fn(&Assignment, &Budget) -> Result<Answer> + Sync,
) -> Result<()> {
    let mut send = |text: &str| reports.write_all(text.as_bytes()).map_err(Error::internal);
    for assignment in assignments {
        // The supervisor keeps the time.
        let budget = Budget::new(Duration::MAX, assignment.memory_bytes);
        let outcome = thread::scope(|scope| {
            let (finish, finished) = channel::<()>();
            let engine = scope.spawn(|| {
                let _finish = finish;
                run(&assignment, &budget)
            });
            while finished.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // If the supervisor is gone, the main thread ends the process.
                let _ = line(&Report::Progress(budget.progress())).and_then(|text| send(&text));
            }
            engine.join().unwrap_or_else(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
                Err(Error::internal(format!("a defect in locoh: {text}")))
            })
        });
        match outcome {
            Ok(Answer { json, verification }) => {
                send(&line(&Report::Answer { bytes: json.len(), verification })?)?;
                send(&json)?;
            }
            Err(error) => send(&line(&Report::Failure(error))?)?,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tasks::Verification;

    #[test]
    fn a_panic_fails_its_job_and_the_next_one_runs() {
        let (assign, assignments) = channel();
        for problem in ["bad", "good"] {
            let (kind, problem) = (String::new(), problem.into());
            assign.send(Assignment { kind, problem, prove: false, memory_bytes: 0 }).unwrap();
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
