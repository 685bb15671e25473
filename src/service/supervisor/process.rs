//! The supervisor's side of one child.

use std::future::pending;
use std::io::{self, Write};
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::unix::{OwnedReadHalf, OwnedWriteHalf, pipe};
use tokio::process::{Child, Command};
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tokio::time::sleep;

use super::crash::Crash;
use super::priority::{LONG_JOB, give_way};
use super::protocol::{Assignment, Instruction, Report, line};
use crate::runtime::budget::{Progress, out_of_memory};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::parallel;
use crate::tasks::Answer;

const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// What the program, its threads and its allocator may take on top of a job's limit.
const OVERHEAD_BYTES: usize = 96 << 20;
/// A child that holds more after a job is replaced, which gives the memory back.
const LEAN_BYTES: usize = 192 << 20;
/// How much of the end of a child's output is kept, to explain a crash.
const KEPT_OUTPUT_BYTES: usize = 2048;

/// Whom the children work for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// They are out of reach of the terminal's signals, and long jobs yield to short ones.
    Service,
    /// They are part of the user's command: Ctrl-Z stops them, and `time` counts them.
    CommandLine,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub stack_bytes: usize,
    pub answer_bytes: Option<usize>,
}

pub enum Ending {
    Finished(Result<Answer>),
    /// The child is still at work, and must go.
    PastLimit(Error),
    /// The child has died, or talks nonsense.
    Unreachable,
}

/// Dropping it kills the child.
pub struct Process {
    child: Child,
    instructions: OwnedWriteHalf,
    reports: BufReader<OwnedReadHalf>,
    last_output: JoinHandle<String>,
    role: Role,
    limits: Limits,
    /// As measured after its last job.
    idle_bytes: usize,
    /// Only a privileged user could undo it.
    has_low_priority: bool,
}

impl Process {
    pub fn start(role: Role, limits: Limits) -> Result<Self> {
        Self::spawn(role, limits)
            .map_err(|why| Error::internal(format!("cannot start a process for the engine: {why}")))
    }

    fn spawn(role: Role, limits: Limits) -> io::Result<Self> {
        let (ours, theirs) = std::os::unix::net::UnixStream::pair()?;
        let (output, their_output) = io::pipe()?;
        let mut command = Command::new(own_program()?);
        command
            .arg0("locoh")
            .arg("engine")
            .env("RUST_MIN_STACK", limits.stack_bytes.to_string())
            // If memory runs out while a backtrace is printed, the standard library deadlocks.
            .env("RUST_BACKTRACE", "0")
            .stdin(Stdio::from(OwnedFd::from(theirs)))
            .stdout(their_output.try_clone()?)
            .stderr(their_output)
            .kill_on_drop(true);
        if role == Role::Service {
            command.arg("--own-session");
        }
        let child = command.spawn()?;
        ours.set_nonblocking(true)?;
        let (reports, instructions) = tokio::net::UnixStream::from_std(ours)?.into_split();
        let output = pipe::Receiver::from_owned_fd(output.into())?;
        Ok(Self {
            child,
            instructions,
            reports: BufReader::new(reports),
            last_output: tokio::spawn(read_output(output, role)),
            role,
            limits,
            idle_bytes: 0,
            has_low_priority: false,
        })
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    pub fn is_reusable(&mut self) -> bool {
        self.idle_bytes = resident_bytes(self.child.id()).unwrap_or(0);
        self.idle_bytes <= LEAN_BYTES && !self.has_low_priority
    }

    /// `running` is the number of jobs that share the cores.
    pub async fn run(
        &mut self,
        assignment: &Assignment,
        running: watch::Receiver<usize>,
        progress: &watch::Sender<Progress>,
    ) -> Ending {
        let pid = self.child.id();
        let ceiling = assignment.memory_bytes.saturating_add(self.idle_bytes.max(OVERHEAD_BYTES));
        let lower_priority = async {
            sleep(LONG_JOB).await;
            self.has_low_priority = true;
            give_way(pid).await;
            pending().await
        };
        tokio::select! {
            ending = listen(&mut self.reports, self.limits.answer_bytes, progress) => {
                ending.unwrap_or(Ending::Unreachable)
            }
            _ = instruct(&mut self.instructions, assignment, running) => Ending::Unreachable,
            () = outgrows(pid, ceiling) => Ending::PastLimit(out_of_memory(assignment.memory_bytes)),
            () = sleep(assignment.time_limit.unwrap_or_default()), if assignment.time_limit.is_some() => {
                Ending::PastLimit(Error::new(ErrorCode::TimeLimit, "the job ran out of time"))
            }
            never = lower_priority, if self.role == Role::Service => never,
        }
    }

    /// Kills the child. A service does not wait while the system takes back its memory.
    pub async fn retire(self) {
        if self.role == Role::CommandLine {
            self.end().await;
        }
    }

    /// Kills the child if it is still alive, and tells how it ended.
    pub async fn end(mut self) -> Crash {
        let _ = self.child.start_kill();
        let status = self.child.wait().await.ok();
        Crash { status, last_output: self.last_output.await.unwrap_or_default() }
    }
}

/// On Linux this names the running program even after its file has been replaced by an upgrade.
fn own_program() -> io::Result<PathBuf> {
    let link = PathBuf::from("/proc/self/exe");
    if link.exists() { Ok(link) } else { std::env::current_exe() }
}

/// The resident memory that no file backs, on a system that tells.
fn resident_bytes(pid: Option<u32>) -> Option<usize> {
    let statistics = std::fs::read_to_string(format!("/proc/{}/statm", pid?)).ok()?;
    let pages = |field: usize| statistics.split(' ').nth(field)?.parse::<usize>().ok();
    let resident = pages(1)?;
    let backed_by_files = pages(2)?;
    Some(resident.saturating_sub(backed_by_files) * rustix::param::page_size())
}

async fn outgrows(pid: Option<u32>, ceiling: usize) {
    loop {
        sleep(MEMORY_INTERVAL).await;
        if resident_bytes(pid).is_some_and(|bytes| bytes > ceiling) {
            return;
        }
    }
}

/// Gives the end of a child's output. All of it is read, or the child would block.
async fn read_output(mut output: pipe::Receiver, role: Role) -> String {
    let mut kept = Vec::new();
    while let Ok(count @ 1..) = output.read_buf(&mut kept).await {
        if role == Role::CommandLine {
            let _ = io::stderr().write_all(&kept[kept.len() - count..]);
        }
        kept.drain(..kept.len().saturating_sub(KEPT_OUTPUT_BYTES));
    }
    String::from_utf8_lossy(&kept).into_owned()
}

/// Sends the assignment, and the child's share of the cores whenever it changes. Ends only if the
/// child cannot be reached.
async fn instruct(
    instructions: &mut OwnedWriteHalf,
    assignment: &Assignment,
    mut running: watch::Receiver<usize>,
) -> Result<()> {
    let share = |running: usize| {
        line(&Instruction::<Assignment>::Cores((parallel::cores() / running).max(1)))
    };
    let mut text = share(*running.borrow_and_update())? + &line(&Instruction::Run(assignment))?;
    loop {
        instructions.write_all(text.as_bytes()).await.map_err(Error::internal)?;
        running.changed().await.map_err(Error::internal)?;
        text = share(*running.borrow_and_update())?;
    }
}

async fn listen(
    reports: &mut BufReader<OwnedReadHalf>,
    max_bytes: Option<usize>,
    progress: &watch::Sender<Progress>,
) -> io::Result<Ending> {
    loop {
        let mut text = String::new();
        reports.read_line(&mut text).await?;
        match serde_json::from_str(&text)? {
            Report::Progress(current) => drop(progress.send_replace(current)),
            Report::Failure(error) => return Ok(Ending::Finished(Err(error))),
            Report::Answer { bytes, verification } => {
                if let Some(limit) = max_bytes.filter(|&limit| bytes > limit) {
                    return Ok(Ending::PastLimit(answer_too_large(bytes, limit)));
                }
                let mut json = vec![0; bytes];
                reports.read_exact(&mut json).await?;
                let json = String::from_utf8(json).map_err(io::Error::other)?;
                return Ok(Ending::Finished(Ok(Answer { json, verification })));
            }
        }
    }
}

fn answer_too_large(bytes: usize, limit: usize) -> Error {
    Error::too_large(format!(
        "the result takes {} MiB, and the server's limit is {} MiB",
        bytes.div_ceil(1 << 20),
        limit >> 20
    ))
}
