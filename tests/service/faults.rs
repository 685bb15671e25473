//! Whatever happens to a job's process, the server's or the disk, the rest goes on.

use std::path::Path;

use reqwest::Method;
use rustix::process::{
    Pid, Resource, Rlimit, Signal, getpriority_pgrp, getpriority_process, getsid, prlimit,
};
use serde_json::json;

use crate::database::Database;
use crate::process::{eventually, is_gone, signal};
use crate::server::{E12, ONE_AT_A_TIME, Server, endless, job_path, problem, with};

fn assert_works(server: &Server) {
    let request = json!({"f": E12, "cache": false});
    assert_eq!(server.result("standard-basis", &request)["multiplicity"], 12);
}

#[test]
fn a_long_job_yields_further_while_the_server_has_work() {
    let servers_session = std::fs::read_to_string("/proc/self/autogroup");
    let server = Server::start();
    server.await_running(&server.submit(&endless()));
    let busy = server.process.busy_engine();
    let long_text = json!({"f": "x*y+".repeat(20_000) + "x"});
    eventually(|| {
        server.request(Method::POST, "/v1/preview/invariants").json(&long_text).send().unwrap();
        (getpriority_process(Some(busy)).unwrap() == 19).then_some(())
    });
    assert_eq!(getsid(Some(busy)), Ok(busy));
    // Not every kernel divides the processor among sessions.
    let session =
        |pid: Pid| std::fs::read_to_string(format!("/proc/{}/autogroup", pid.as_raw_pid()));
    if session(busy).is_ok() {
        eventually(|| session(busy).unwrap().ends_with("nice 19\n").then_some(()));
        assert_eq!(session(server.process.pid()).unwrap(), servers_session.unwrap());
    }
}

#[test]
fn a_long_job_gets_a_long_time_slice_where_the_kernel_has_them() {
    let slice = |thread: &Path| {
        let statistics = std::fs::read_to_string(thread.join("sched")).ok()?;
        let line = statistics.lines().find(|line| line.starts_with("se.slice"))?;
        line.rsplit(' ').next()?.parse::<u64>().ok()
    };
    let release = std::fs::read_to_string("/proc/sys/kernel/osrelease").unwrap();
    let version: Vec<u32> = release.split(['.', '-']).map_while(|part| part.parse().ok()).collect();
    let Some(usual) = slice(Path::new("/proc/self")).filter(|_| version >= vec![6, 12]) else {
        return;
    };
    let server = Server::start();
    server.await_running(&server.submit(&endless()));
    let threads = format!("/proc/{}/task", server.process.busy_engine().as_raw_pid());
    eventually(|| {
        let mut threads = std::fs::read_dir(&threads).unwrap().flatten();
        threads.all(|thread| slice(&thread.path()) > Some(usual)).then_some(())
    });
}

#[test]
fn children_stay_warm_and_die_with_their_server() {
    let mut server = Server::start();
    // On a busy machine even a small job can count as long, and then its child is replaced.
    let engines = eventually(|| {
        let before = server.process.engines();
        (0..5).for_each(|_| assert_works(&server));
        (before == server.process.engines()).then_some(before)
    });
    assert_eq!(engines.len(), 3);
    server.submit(&endless());
    let busy = server.process.busy_engine();
    eventually(|| (getpriority_process(Some(busy)).unwrap() >= 10).then_some(()));
    server.process.stop(Signal::KILL);
    eventually(|| engines.iter().all(|&pid| is_gone(pid)).then_some(()));
}

#[test]
fn idle_children_that_have_died_are_replaced() {
    let server = Server::start();
    for pid in server.process.engines() {
        signal(pid, Signal::KILL);
        eventually(|| is_gone(pid).then_some(()));
    }
    assert_works(&server);
}

#[test]
fn a_job_that_keeps_killing_its_process_is_given_up() {
    let server = Server::start();
    let job = server.submit(&endless());
    for how in [Signal::KILL, Signal::ILL, Signal::ABORT] {
        let engine = server.process.busy_engine();
        assert_eq!(server.get(&job)["status"], "running");
        signal(engine, how);
        eventually(|| is_gone(engine).then_some(()));
    }
    let error = &server.await_end(&job)["error"];
    assert_eq!(error["code"], "internal");
    assert!(error["detail"].as_str().unwrap().contains("died 3 times"), "{error}");
    assert_works(&server);
}

#[test]
fn a_job_that_is_stuck_ends_on_time_and_frees_its_worker() {
    let server = Server::with_flags(&ONE_AT_A_TIME);
    let engine = server.process.only_engine();
    signal(engine, Signal::STOP);
    let job = server.post("standard-basis", &json!({"f": E12, "timeout_seconds": 0.2}));
    assert_eq!(job["code"], "time_limit");
    assert_works(&server);
    eventually(|| is_gone(engine).then_some(()));
}

#[test]
fn an_allocation_that_fails_is_a_memory_limit_for_that_job_alone() {
    let server = Server::start();
    let bystander = server.submit(&endless());
    let spared = server.process.busy_engine();
    let job = server.submit(&with(endless(), json!({"cache": false, "timeout_seconds": 60})));
    eventually(|| (server.get(&job)["progress"]["stage"].as_str()? != "starting").then_some(()));
    for engine in server.process.engines().into_iter().filter(|&pid| pid != spared) {
        prlimit(Some(engine), Resource::Data, Rlimit { current: Some(1), maximum: None }).unwrap();
    }
    let error = &server.await_end(&job)["error"];
    assert_eq!(error["code"], "memory_limit", "{error}");
    assert_eq!(server.get(&bystander)["status"], "running");
    assert!(!is_gone(spared));
}

#[test]
fn a_request_may_ask_for_less_memory_and_time_but_not_for_more() {
    let server = Server::with_flags(&["--job-memory-mib", "500", "--max-job-seconds", "1"]);
    let small = json!({"f": "x^900+y^900", "memory_mib": 2});
    let refusal = server.post("standard-basis", &small);
    assert!(refusal["detail"].as_str().unwrap().contains("its 2 MiB"), "{refusal}");
    let greedy =
        server.submit(&with(endless(), json!({"memory_mib": 9000, "timeout_seconds": 9000})));
    let job = server.await_end(&greedy);
    assert_eq!(
        (&job["input"]["memory_mib"], &job["input"]["timeout_seconds"]),
        (&json!(500), &json!(1))
    );
    assert_eq!(job["error"]["code"], "time_limit");
}

#[test]
fn a_stack_overflow_fails_alone() {
    let server = Server::with_flags(&["--job-stack-kib", "16"]);
    let job = server.post("b-function-stratification", &json!({"f": "x^2-y^2*z"}));
    assert_eq!(
        (&job["code"], &job["detail"]),
        (&json!("memory_limit"), &json!("the job overflowed its stack"))
    );
    assert_eq!(server.get("/readyz")["status"], "ready");
}

#[test]
fn a_result_past_the_limit_fails_and_is_not_cached() {
    let server = Server::with_flags(&["--max-result-mib", "1"]);
    for _ in 0..2 {
        let refusal = server.post("standard-basis", &json!({"f": "x^400+y^400"}));
        assert_eq!(refusal["code"], "too_large");
        assert_eq!(server.get(&job_path(&refusal))["cached"], false);
    }
    assert_works(&server);
}

#[test]
fn sigterm_lets_a_job_finish_and_hands_back_one_that_does_not() {
    let mut server = Server::with_flags(&["--workers", "2", "--drain-seconds", "2"]);
    let long = server.submit(&endless());
    let busy = server.process.busy_engine();
    let others: Vec<_> = server.process.engines().into_iter().filter(|&pid| pid != busy).collect();
    others.iter().for_each(|&pid| signal(pid, Signal::STOP));
    let short = server.submit(&json!({"f": E12}));
    server.await_running(&short);

    signal(server.process.pid(), Signal::TERM);
    eventually(|| server.database.log().contains("stopping").then_some(()));
    others.iter().for_each(|&pid| signal(pid, Signal::CONT));
    eventually(|| is_gone(server.process.pid()).then_some(()));
    assert!(server.process.stop(Signal::TERM).success());
    let log = server.database.log();
    assert!(log.contains(r#""outcome":"succeeded""#) && log.contains("handed back"), "{log}");

    server.restart();
    assert_eq!(server.get(&short)["result"]["multiplicity"], 12);
    server.await_running(&long);
}

#[test]
fn no_child_is_started_during_a_stop() {
    let server = Server::with_flags(&["--workers", "2", "--drain-seconds", "200"]);
    server.submit(&endless());
    let busy = server.process.busy_engine();
    let before = server.process.engines();
    let others = || before.iter().copied().filter(|&pid| pid != busy);
    // A child's priority is lowered only once it has a session of its own.
    eventually(|| others().all(|pid| getpriority_pgrp(Some(pid)).is_ok()).then_some(()));
    others().for_each(|pid| signal(pid, Signal::STOP));
    server.submit(&json!({"f": E12}));
    // A child whose priority has been lowered is not used again.
    let spent = eventually(|| others().find(|&pid| getpriority_process(Some(pid)).unwrap() >= 10));

    signal(server.process.pid(), Signal::TERM);
    eventually(|| server.database.log().contains("stopping").then_some(()));
    others().for_each(|pid| signal(pid, Signal::CONT));
    eventually(|| server.database.log().contains(r#""outcome":"succeeded""#).then_some(()));
    eventually(|| is_gone(spent).then_some(()));
    assert!(server.process.engines().iter().all(|pid| before.contains(pid)));
}

/// With a limit of one byte, every write fails as on a full disk.
pub fn limit_files(server: &Server, bytes: Option<u64>) {
    let limit = Rlimit { current: bytes, maximum: None };
    prlimit(Some(server.process.pid()), Resource::Fsize, limit).unwrap();
}

#[test]
fn old_jobs_can_be_read_on_a_full_disk_although_nothing_was_read_before() {
    let mut server = Server::on(Database::sqlite().into(), &["--workers", "1"]);
    let earlier = server.post("standard-basis", &json!({"f": E12}));
    server.kill_and_restart();
    limit_files(&server, Some(1));
    // Each failure closes the connection that writes.
    for _ in 0..3 {
        let submission = server.request(Method::POST, "/v1/invariants").json(&json!({"f": E12}));
        problem(submission, 503, "unavailable");
    }
    assert_eq!(server.get(&job_path(&earlier)), earlier);
}

#[test]
fn a_full_disk_gives_503_and_then_passes() {
    let server = Server::on(Database::sqlite().into(), &ONE_AT_A_TIME);
    let earlier = server.post("standard-basis", &json!({"f": E12}));
    let engine = server.process.only_engine();
    signal(engine, Signal::STOP);
    let waiting = server.submit(&json!({"f": "x^4+y^5"}));
    server.await_running(&waiting);

    limit_files(&server, Some(1));
    signal(engine, Signal::CONT);
    let submission = || server.request(Method::POST, "/v1/invariants").json(&json!({"f": E12}));
    problem(submission(), 503, "unavailable");
    problem(
        server.request(Method::POST, "/v1/batch?kind=invariants").body("x^2\nx^3"),
        503,
        "unavailable",
    );
    eventually(|| (server.status("/readyz") == 503).then_some(()));
    assert_eq!(server.status("/healthz"), 200);
    assert_eq!(server.get(&job_path(&earlier)), earlier);

    limit_files(&server, None);
    assert_eq!(server.await_end(&waiting)["result"]["multiplicity"], 12);
    eventually(|| (server.status("/readyz") == 200).then_some(()));
    assert_works(&server);
}
