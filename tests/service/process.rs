//! A `locoh serve` or `locoh worker` process, and the signals that tests send it and its children.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

/// The binary under test, free of the caller's own settings.
pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_locoh"));
    command.current_dir(folder).env_remove("RUST_LOG");
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("LOCOH_")) {
        command.env_remove(name);
    }
    command
}

/// What a command that must fail says. A server that starts after all is ended.
#[track_caller]
pub fn refusal(mut command: Command) -> String {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let greeting = BufReader::new(child.stdout.as_mut().unwrap()).lines().next();
    if greeting.is_some_and(|line| line.unwrap().starts_with("locoh is ")) {
        child.kill().unwrap();
    }
    let output = child.wait_with_output().unwrap();
    assert!(output.status.code().is_some_and(|code| code != 0), "{command:?}");
    String::from_utf8(output.stderr).unwrap()
}

/// Asks until there is an answer. The bound only keeps a failure from hanging.
#[track_caller]
pub fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    for _ in 0..6000 {
        if let Some(found) = attempt() {
            return found;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    panic!("it never happened");
}

pub fn signal(pid: Pid, signal: Signal) {
    kill_process(pid, signal).unwrap();
}

/// Places in /proc/PID/stat, counted from the field after the name.
#[derive(Clone, Copy)]
enum Statistic {
    State = 0,
    Parent = 1,
    Threads = 17,
}

/// Unless the process is gone.
fn statistic(pid: Pid, field: Statistic) -> Option<String> {
    let text = fs::read_to_string(format!("/proc/{}/stat", pid.as_raw_nonzero())).ok()?;
    text.rsplit_once(") ")?.1.split(' ').nth(field as usize).map(String::from)
}

pub fn is_gone(pid: Pid) -> bool {
    statistic(pid, Statistic::State).is_none_or(|state| state == "Z")
}

/// An idle child has two threads, and one that is in a job has more.
pub fn is_busy(pid: Pid) -> bool {
    statistic(pid, Statistic::Threads).is_some_and(|count| count.parse::<u32>().unwrap() > 2)
}

fn children(parent: Pid) -> Vec<Pid> {
    let parent = Some(parent.as_raw_nonzero().to_string());
    let pids = fs::read_dir("/proc")
        .unwrap()
        .filter_map(|entry| Pid::from_raw(entry.ok()?.file_name().to_str()?.parse().ok()?));
    pids.filter(|&pid| statistic(pid, Statistic::Parent) == parent && !is_gone(pid)).collect()
}

pub fn busy_child(parent: Pid) -> Pid {
    eventually(|| children(parent).into_iter().find(|&pid| is_busy(pid)))
}

pub struct Process {
    child: Child,
    /// The last word of its greeting.
    pub url: String,
}

impl Process {
    pub fn start(folder: &Path, arguments: &[String]) -> Self {
        let mut command = command(folder);
        command.args(arguments);
        Self::spawn(command, folder)
    }

    /// Its log goes to the file `log` in the folder.
    pub fn spawn(mut command: Command, folder: &Path) -> Self {
        let log = File::options().create(true).append(true).open(folder.join("log")).unwrap();
        let mut child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let url = line.split_whitespace().last().map(String::from);
        let process = Self { child, url: url.unwrap_or_default() };
        assert!(!process.url.is_empty(), "{}", fs::read_to_string(folder.join("log")).unwrap());
        process
    }

    pub fn pid(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    pub fn stop(&mut self, how: Signal) -> ExitStatus {
        signal(self.pid(), how);
        self.child.wait().unwrap()
    }

    pub fn engines(&self) -> Vec<Pid> {
        children(self.pid())
    }

    /// A child that has just been replaced can still be there for a moment.
    pub fn only_engine(&self) -> Pid {
        eventually(|| match self.engines()[..] {
            [engine] => Some(engine),
            _ => None,
        })
    }

    pub fn busy_engine(&self) -> Pid {
        busy_child(self.pid())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
