//! Without a server, a job's limits hold as they do with one, even where it looks at no clock.

use std::process::Stdio;

use rustix::process::{Pid, Resource, Rlimit, Signal, prlimit};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::process::{busy_child, command, eventually, is_gone, signal};
use crate::server::{E12, endless, with};

/// Runs a batch of this request and a small one, and does something to the first one's process.
fn assert_fails_alone(request: Value, meddle: impl FnOnce(Pid), code: &str) {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("batch"), format!("{request}\n{E12}\n")).unwrap();
    let mut command = command(folder.path());
    command.args(["standard-basis", "--batch", "batch", "--json"]).env("RUST_BACKTRACE", "1");
    let locoh = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let engine = busy_child(Pid::from_child(&locoh));
    meddle(engine);

    let output = locoh.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0]["error"]["code"], code, "{text}");
    assert_eq!(lines[1]["job"]["result"]["multiplicity"], 12, "{text}");
    assert_eq!(output.status.code(), Some(4));
    assert!(is_gone(engine));
}

#[test]
fn a_job_that_is_stuck_ends_on_time_and_the_batch_goes_on() {
    let request = with(endless(), json!({"timeout_seconds": 3}));
    assert_fails_alone(request, |engine| signal(engine, Signal::STOP), "time_limit");
}

#[test]
fn an_allocation_that_fails_is_a_memory_limit_and_the_batch_goes_on() {
    let starve = |engine: Pid| {
        // With backtraces it would hang, though only now and then.
        let environment = std::fs::read(format!("/proc/{}/environ", engine.as_raw_pid())).unwrap();
        assert!(environment.split(|&byte| byte == 0).any(|entry| entry == b"RUST_BACKTRACE=0"));
        prlimit(Some(engine), Resource::Data, Rlimit { current: Some(1), maximum: None }).unwrap();
    };
    assert_fails_alone(with(endless(), json!({"timeout_seconds": 60})), starve, "memory_limit");
}

#[test]
fn the_job_ends_with_its_command() {
    let folder = TempDir::new().unwrap();
    for how in [Signal::INT, Signal::KILL] {
        let mut command = command(folder.path());
        let mut locoh = command.args(["standard-basis", &endless().to_string()]).spawn().unwrap();
        let engine = busy_child(Pid::from_child(&locoh));
        signal(Pid::from_child(&locoh), how);
        assert_eq!(locoh.wait().unwrap().code(), (how == Signal::INT).then_some(130));
        eventually(|| is_gone(engine).then_some(()));
    }
}
