//! The supervisor's side of one child.

use std::io;
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::{Duration, Instant};

use rustix::process::{Pid, setpriority_pgrp};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::unix::{OwnedReadHalf, OwnedWriteHalf, pipe};
use tokio::process::{Child, Command};
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::Limits;
use super::crash::{self, Death};
use super::protocol::{Assignment, Order, Report, line};
use crate::runtime::budget::{Progress, out_of_memory};
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;
use crate::tasks::Answer;

const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// What the program, its threads and its allocator may take on top of a job's limit.
const OVERHEAD_BYTES: usize = 96 << 20;
/// A child that holds more after a job is replaced, which gives the memory back.
const LEAN_BYTES: usize = 192 << 20;

/// After this a job gets a lower priority, so that the server and quick jobs stay prompt.
const LONG_JOB: Duration = Duration::from_millis(250);
const LONG_JOB_NICENESS: i32 = 10;

pub enum Ending {
    Finished(Result<Answer>),
    /// The job has passed a limit, and the child must go.
    Stopped(Error),
    Died(Death),
}

/// Dropping it kills the child.
pub struct Process {
    child: Child,
    orders: OwnedWriteHalf,
    reports: BufReader<OwnedReadHalf>,
    last_words: JoinHandle<String>,
    limits: Limits,
    /// As measured after its last job.
    idle_bytes: usize,
    /// Only a privileged user could undo it.
    is_demoted: bool,
}

/// On Linux this names the running program even after its file has been replaced by an upgrade.
fn own_program() -> io::Result<PathBuf> {
    let link = PathBuf::from("/proc/self/exe");
    if link.exists() { Ok(link) } else { std::env::current_exe() }
}

/// The resident memory that no file backs, or 0 on a system that does not tell.
fn memory_of(pid: Option<u32>) -> usize {
    let measure = || {
        let pages = std::fs::read_to_string(format!("/proc/{}/statm", pid?)).ok()?;
        let mut counts = pages.split(' ').skip(1).map(|count| count.parse::<usize>().ok());
        Some(counts.next()??.saturating_sub(counts.next()??) * rustix::param::page_size())
    };
    measure().unwrap_or(0)
}

/// The child leads its own process group, which reaches all its threads.
fn demote(pid: Option<u32>) -> bool {
    let group = pid.and_then(|pid| Pid::from_raw(pid as i32));
    group.is_some() && setpriority_pgrp(group, LONG_JOB_NICENESS).is_ok()
}

impl Process {
    pub fn start(limits: Limits) -> Result<Self> {
        Self::spawn(limits)
            .map_err(|why| Error::internal(format!("cannot start a process for the engine: {why}")))
    }

    fn spawn(limits: Limits) -> io::Result<Self> {
        let (ours, theirs) = std::os::unix::net::UnixStream::pair()?;
        let (output, their_output) = io::pipe()?;
        let child = Command::new(own_program()?)
            .arg0("locoh")
            .arg("engine")
            .env("RUST_MIN_STACK", limits.stack_bytes.to_string())
            .stdin(Stdio::from(OwnedFd::from(theirs)))
            .stdout(their_output.try_clone()?)
            .stderr(their_output)
            // Out of reach of the terminal's Ctrl-C.
            .process_group(0)
            .kill_on_drop(true)
            .spawn()?;
        ours.set_nonblocking(true)?;
        let (reports, orders) = tokio::net::UnixStream::from_std(ours)?.into_split();
        let last_words =
            tokio::spawn(crash::last_words(pipe::Receiver::from_owned_fd(output.into())?));
        Ok(Self {
            child,
            orders,
            reports: BufReader::new(reports),
            last_words,
            limits,
            idle_bytes: 0,
            is_demoted: false,
        })
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    pub fn is_reusable(&mut self) -> bool {
        self.idle_bytes = memory_of(self.child.id());
        self.idle_bytes <= LEAN_BYTES && !self.is_demoted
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
        let outgrown = async {
            let start = Instant::now();
            loop {
                tokio::time::sleep(MEMORY_INTERVAL).await;
                if memory_of(pid) > ceiling {
                    break;
                } else if !self.is_demoted && start.elapsed() > LONG_JOB {
                    self.is_demoted = demote(pid);
                }
            }
        };
        let ending = tokio::select! {
            ending = listen(&mut self.reports, self.limits.answer_bytes, progress) => ending.ok(),
            () = outgrown => Some(Ending::Stopped(out_of_memory(assignment.memory_bytes))),
            _ = give_orders(&mut self.orders, assignment, running) => None,
        };
        match ending {
            Some(ending) => ending,
            None => Ending::Died(self.bury().await),
        }
    }

    async fn bury(&mut self) -> Death {
        // One that has only talked nonsense is not dead yet.
        let _ = self.child.start_kill();
        let status = self.child.wait().await.ok();
        Death { status, last_words: (&mut self.last_words).await.unwrap_or_default() }
    }
}

/// Ends only if the child cannot be reached.
async fn give_orders(
    orders: &mut OwnedWriteHalf,
    assignment: &Assignment,
    mut running: watch::Receiver<usize>,
) -> Result<()> {
    let mut run = Some(line(&Order::Run(assignment))?);
    loop {
        let share = (parallel::cores() / *running.borrow_and_update()).max(1);
        let text = line(&Order::<()>::Cores(share))? + &run.take().unwrap_or_default();
        orders.write_all(text.as_bytes()).await.map_err(Error::internal)?;
        running.changed().await.map_err(Error::internal)?;
    }
}

async fn listen(
    reports: &mut BufReader<OwnedReadHalf>,
    max_bytes: usize,
    progress: &watch::Sender<Progress>,
) -> io::Result<Ending> {
    loop {
        let mut text = String::new();
        reports.read_line(&mut text).await?;
        match serde_json::from_str(&text)? {
            Report::Progress(current) => drop(progress.send_replace(current)),
            Report::Failure(error) => return Ok(Ending::Finished(Err(error))),
            Report::Answer { bytes, .. } if bytes > max_bytes => {
                let (size, limit) = (bytes.div_ceil(1 << 20), max_bytes >> 20);
                let why =
                    format!("the result takes {size} MiB, and the server's limit is {limit} MiB");
                return Ok(Ending::Stopped(Error::too_large(why)));
            }
            Report::Answer { bytes, verification } => {
                let mut json = vec![0; bytes];
                reports.read_exact(&mut json).await?;
                let json = String::from_utf8(json).map_err(io::Error::other)?;
                return Ok(Ending::Finished(Ok(Answer { json, verification })));
            }
        }
    }
}
