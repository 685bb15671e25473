//! Stopping, backing up and restoring, as docs/operations.md tells.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::database::Database;
use crate::process::{command, refusal};
use crate::server::{E12, Server, endless, job_path};

fn on_sqlite() -> Server {
    Server::on(Database::sqlite().into(), &["--workers", "1"])
}

fn file(server: &Server, name: &str) -> PathBuf {
    server.database.folder.path().join(name)
}

fn beside(server: &Server, arguments: &[&str]) -> Command {
    let mut command = command(server.database.folder.path());
    command.args(arguments);
    command
}

#[track_caller]
fn succeed(mut command: Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn compute(server: &Server, exponents: std::ops::Range<u32>) -> Vec<Value> {
    exponents.map(|k| server.post("standard-basis", &json!({"f": format!("x^{k}+y^3")}))).collect()
}

#[track_caller]
fn assert_has_exactly(server: &Server, jobs: &[Value]) {
    assert_eq!(server.get("/v1/jobs")["jobs"].as_array().unwrap().len(), jobs.len());
    for job in jobs {
        assert_eq!(job["status"], "succeeded");
        assert_eq!(&server.get(&job_path(job)), job);
    }
}

fn server_on_a_copy_of(file: PathBuf) -> Server {
    let copy = Database::sqlite();
    fs::copy(file, copy.folder.path().join("locoh.db")).unwrap();
    Server::on(copy.into(), &["--workers", "1"])
}

#[test]
fn after_a_stop_the_one_file_holds_everything() {
    for how in [Signal::TERM, Signal::INT] {
        let mut server = on_sqlite();
        let jobs = compute(&server, 2..5);
        assert!(server.process.stop(how).success());
        assert!(!file(&server, "locoh.db-wal").exists() && !file(&server, "locoh.db-shm").exists());
        let log = server.database.log();
        assert!(!log.contains("WARN") && !log.contains("ERROR"), "{log}");
        assert_has_exactly(&server_on_a_copy_of(file(&server, "locoh.db")), &jobs);
    }
}

#[test]
fn a_backup_made_in_use_is_restored_after_a_kill_and_the_later_jobs_are_kept_aside() {
    let mut server = on_sqlite();
    let earlier = compute(&server, 2..5);
    succeed(beside(&server, &["backup", "copy.db"]));
    let later = compute(&server, 5..9);
    assert!(refusal(beside(&server, &["restore", "copy.db"])).contains("has it open"));

    server.process.stop(Signal::KILL);
    let report = succeed(beside(&server, &["restore", "copy.db"]));
    server.restart();
    assert_has_exactly(&server, &earlier);
    let replaced = report.trim_end().split_once(" kept as ").unwrap().1;
    assert_has_exactly(&server_on_a_copy_of(replaced.into()), &[earlier, later].concat());
}

#[test]
fn a_backup_after_a_kill_has_the_log_and_the_unfinished_jobs() {
    let mut server = on_sqlite();
    let finished = server.post("invariants", &json!({"f": E12}));
    let running = server.submit(&endless());
    server.await_running(&running);
    server.process.stop(Signal::KILL);
    fs::write(file(&server, "copy.db.partial"), "what a killed backup has left").unwrap();
    succeed(beside(&server, &["backup", "copy.db"]));

    let elsewhere = Database::sqlite();
    let mut restore = command(elsewhere.folder.path());
    restore.arg("restore").arg(file(&server, "copy.db"));
    assert_eq!(succeed(restore), "");
    let restored = Server::on(elsewhere.into(), &["--workers", "1"]);
    assert_eq!(restored.get(&job_path(&finished)), finished);
    restored.await_running(&running);
}

#[test]
fn a_backup_copied_onto_another_log_is_refused_and_a_damaged_database_can_be_restored() {
    let mut server = on_sqlite();
    let jobs = compute(&server, 2..4);
    succeed(beside(&server, &["backup", "copy.db"]));
    compute(&server, 4..8);
    server.process.stop(Signal::KILL);
    fs::copy(file(&server, "copy.db"), file(&server, "locoh.db")).unwrap();
    let complaint = refusal(beside(&server, &["serve", "--listen", "127.0.0.1:0"]));
    assert!(complaint.contains("locoh restore"), "{complaint}");
    succeed(beside(&server, &["restore", "copy.db"]));
    server.restart();
    assert_has_exactly(&server, &jobs);

    server.process.stop(Signal::KILL);
    fs::write(file(&server, "locoh.db"), [2; 8192]).unwrap();
    succeed(beside(&server, &["restore", "copy.db"]));
    server.restart();
    assert_has_exactly(&server, &jobs);
}

#[test]
fn a_bad_backup_replaces_nothing_and_no_file_is_overwritten() {
    let mut server = on_sqlite();
    let jobs = compute(&server, 2..4);
    succeed(beside(&server, &["backup", "copy.db"]));
    server.process.stop(Signal::KILL);
    let whole = fs::read(file(&server, "copy.db")).unwrap();
    fs::write(file(&server, "half.db"), &whole[..whole.len() / 2]).unwrap();
    fs::write(file(&server, "empty.db"), "").unwrap();
    fs::write(file(&server, "text.db"), "no database at all").unwrap();
    for (arguments, cause) in [
        (&["restore", "half.db"][..], "malformed"),
        (&["restore", "empty.db"], "no database of locoh"),
        (&["restore", "text.db"], "not a database"),
        (&["restore", "absent.db"], "cannot read absent.db"),
        (&["backup", "copy.db"], "exists already"),
        (&["backup", "locoh.db"], "exists already"),
        (&["backup", "new.db", "--database", "sqlite://absent.db"], "cannot read absent.db"),
        (&["backup", "new.db", "--database", "postgres://127.0.0.1:0/locoh"], "pg_dump"),
    ] {
        let complaint = refusal(beside(&server, arguments));
        assert!(complaint.contains(cause), "{arguments:?}: {complaint}");
    }
    assert!(!file(&server, "absent.db").exists() && !file(&server, "new.db").exists());
    server.restart();
    assert_has_exactly(&server, &jobs);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_dump_made_in_use_is_restored_into_a_new_database() {
    let server = Server::on(Database::postgres().into(), &["--workers", "1"]);
    let finished = server.post("invariants", &json!({"f": E12}));
    let running = server.submit(&endless());
    server.await_running(&running);

    let new = Database::postgres();
    let manual = include_str!("../../docs/operations.md");
    let commands: Vec<&str> = manual.lines().filter(|line| line.starts_with("pg_")).collect();
    assert_eq!(commands.len(), 2);
    let mut shell = Command::new("sh");
    shell.args(["-ec", &commands.join("\n")]).current_dir(new.folder.path());
    shell.env("LOCOH_DATABASE", &server.database.url).env("NEW_DATABASE", &new.url);
    succeed(shell);
    drop(server);

    let restored = Server::on(new.into(), &["--workers", "1"]);
    assert_eq!(restored.get(&job_path(&finished)), finished);
    restored.process.busy_engine();
    assert_eq!(restored.get(&running)["status"], "running");
}
