//! Several processes on one PostgreSQL database.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use reqwest::Method;
use rustix::process::Signal;
use serde_json::json;

use crate::database::Database;
use crate::process::{eventually, is_gone, signal};
use crate::server::{E12, ONE_AT_A_TIME, Server, endless, problem};

/// Two servers that compute nothing themselves.
fn fronts() -> [Server; 2] {
    let database = Arc::new(Database::postgres());
    let start = || Server::on(database.clone(), &["--workers", "0"]);
    // Side by side, so that both find the tables missing.
    std::thread::scope(|scope| {
        [scope.spawn(start), scope.spawn(start)].map(|one| one.join().unwrap())
    })
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_job_is_submitted_here_computed_there_and_followed_elsewhere() {
    let [first, second] = fronts();
    let worker = first.worker(&["--status-listen", "127.0.0.1:0"]);
    let job = first.submit(&endless());
    eventually(|| (second.get(&job)["progress"]["stage"].as_str()? != "starting").then_some(()));
    let engine = worker.busy_engine();
    let events = first.request(Method::GET, &format!("{job}/events")).send().unwrap();
    assert_eq!(second.cancel(&job)["status"], "cancelled");
    assert!(events.text().unwrap().contains("event: end"));
    eventually(|| is_gone(engine).then_some(()));
    assert_eq!(crate::command_line::locoh(&["health", &worker.url], b"").0, 0);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn identical_jobs_compute_once_in_the_whole_cluster() {
    let servers = fronts();
    let _workers = [(); 2].map(|()| servers[0].worker(&[]));
    let jobs: Vec<_> = std::thread::scope(|scope| {
        let post = |at: usize| {
            let server = &servers[at % 2];
            scope.spawn(move || server.post("standard-basis", &json!({"f": E12})))
        };
        (0..12).map(post).collect::<Vec<_>>().into_iter().map(|job| job.join().unwrap()).collect()
    });
    assert!(jobs.iter().all(|job| job["result"]["multiplicity"] == 12));
    assert_eq!(jobs.iter().filter(|job| job["cached"] == false).count(), 1);
    let count = || servers[0].database.log().matches(r#""message":"finished""#).count();
    assert_eq!(eventually(|| Some(count()).filter(|&count| count > 0)), 1);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_silent_workers_job_is_taken_over_and_its_late_word_changes_nothing() {
    let [server, _] = fronts();
    let frozen = server.worker(&["--job-memory-mib", "0", "--express-seconds", "0"]);
    let engine = frozen.only_engine();
    signal(engine, Signal::STOP);
    let job = server.submit(&endless());
    server.await_running(&job);
    signal(frozen.pid(), Signal::STOP);
    // It fails for want of memory, and that waits for the frozen worker to hear it.
    signal(engine, Signal::CONT);

    let successor = server.worker(&[]);
    let its_engine = successor.busy_engine();
    signal(frozen.pid(), Signal::CONT);
    eventually(|| server.database.log().contains(r#""outcome":"stopped""#).then_some(()));
    assert_eq!(server.get(&job)["status"], "running");
    assert!(!is_gone(its_engine));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn an_absent_database_gives_503_and_then_passes() {
    let server = Server::on(Database::postgres().into(), &ONE_AT_A_TIME);
    let engine = server.process.only_engine();
    signal(engine, Signal::STOP);
    let job = server.submit(&json!({"f": E12}));
    server.await_running(&job);

    server.database.shut_everybody_out();
    signal(engine, Signal::CONT);
    let latecomer = Server::on(server.database.clone(), &[]);
    for server in [&server, &latecomer] {
        problem(
            server.request(Method::POST, "/v1/invariants").json(&json!({"f": E12})),
            503,
            "unavailable",
        );
        problem(server.request(Method::GET, "/readyz"), 503, "unavailable");
        assert_eq!(server.status("/healthz"), 200);
    }

    server.database.let_everybody_in();
    for server in [&server, &latecomer] {
        eventually(|| (server.status("/readyz") == 200).then_some(()));
        assert_eq!(server.await_end(&job)["result"]["multiplicity"], 12);
        assert_eq!(server.result("invariants", &json!({"f": E12}))["milnor_number"], 12);
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn backends_do_not_pile_up_behind_a_locked_table() {
    let server = Server::on(Database::postgres().into(), &["--workers", "1"]);
    let backends = |condition: &str| -> u32 {
        let sql = format!(
            "SELECT COUNT(*) FROM pg_stat_activity
             WHERE datname = current_database() AND application_name = 'locoh' AND {condition}"
        );
        server.database.query(&sql).parse().unwrap()
    };
    let mut lock = server.database.lock_tables("locoh_jobs");
    let list = || server.request(Method::GET, "/v1/jobs");
    std::thread::scope(|scope| {
        let patient_client = scope.spawn(|| problem(list(), 503, "unavailable"));
        eventually(|| (backends("wait_event_type = 'Lock'") > 0).then_some(()));
        for _ in 0..20 {
            assert!(list().timeout(Duration::from_millis(100)).send().unwrap_err().is_timeout());
        }
        assert!(backends("TRUE") <= 9);
        let refusal = patient_client.join().unwrap();
        assert!(refusal["detail"].as_str().unwrap().starts_with("the database is unavailable"));
    });
    // PostgreSQL ends the abandoned statements itself, while the table is still locked.
    eventually(|| (backends("wait_event_type = 'Lock'") == 0).then_some(()));

    lock.wait().unwrap();
    assert_eq!(server.result("invariants", &json!({"f": E12}))["milnor_number"], 12);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_cached_answer_does_not_wait_for_a_slow_writer() {
    let server = Server::on(Database::postgres().into(), &["--workers", "1"]);
    server.result("invariants", &json!({"f": E12}));
    let mut lock = server.database.lock_tables("locoh_flights");
    let is_writer_stuck = || {
        let sql = "SELECT COUNT(*) FROM pg_locks held JOIN pg_locks wanted USING (pid)
                   JOIN pg_stat_activity USING (pid) WHERE datname = current_database()
                   AND held.locktype = 'advisory' AND held.granted AND NOT wanted.granted";
        server.database.query(sql) != "0"
    };
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| server.result("invariants", &json!({"f": "x^2+y^3"})));
        eventually(|| is_writer_stuck().then_some(()));
        let job = server.post("invariants", &json!({"f": E12}));
        assert_eq!((&job["cached"], &job["result"]["milnor_number"]), (&json!(true), &json!(12)));
        lock.wait().unwrap();
        assert_eq!(writer.join().unwrap()["milnor_number"], 2);
    });
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_result_that_is_being_evicted_answers_no_job() {
    let server = Server::on(Database::postgres().into(), &["--workers", "1"]);
    server.result("invariants", &json!({"f": E12}));
    let mut eviction = server.database.begin("DELETE FROM locoh_results; DELETE FROM locoh_jobs");
    let waiters = "SELECT COUNT(*) FROM pg_stat_activity
                   WHERE datname = current_database() AND wait_event = 'transactionid'";
    std::thread::scope(|scope| {
        let asker = scope.spawn(|| server.post("invariants", &json!({"f": E12})));
        eventually(|| (server.database.query(waiters) != "0").then_some(()));
        writeln!(eviction.stdin.as_mut().unwrap(), "COMMIT;").unwrap();
        eviction.wait().unwrap();
        let job = asker.join().unwrap();
        assert_eq!((&job["cached"], &job["result"]["milnor_number"]), (&json!(false), &json!(12)));
    });
}

#[test]
#[ignore = "needs PostgreSQL"]
fn owning_the_database_is_enough_and_the_manual_names_its_extensions() {
    let mut database = Database::postgres();
    let name = database.query("SELECT current_database()");
    database.query(&format!("CREATE ROLE {name} LOGIN; ALTER DATABASE {name} OWNER TO {name}"));
    database.url += &format!("?user={name}");
    let server = Server::on(database.into(), &["--workers", "1"]);
    assert_eq!(server.result("invariants", &json!({"f": E12}))["milnor_number"], 12);

    let sql = "SELECT extname FROM pg_extension WHERE extname <> 'plpgsql' ORDER BY extname";
    let extensions = server.database.query(sql).replace('\n', "` and `");
    assert!(
        include_str!("../../docs/operations.md").contains(&format!("extensions `{extensions}`"))
    );
}

/// The value of `wal_init_zero` in the session that records a job.
fn zero_filling_of(database: Database) -> String {
    let server = Server::on(database.into(), &["--workers", "1"]);
    server.database.query(
        "ALTER TABLE locoh_jobs ADD zero_filling TEXT DEFAULT current_setting('wal_init_zero')",
    );
    server.result("invariants", &json!({"f": E12}));
    server.database.query("SELECT zero_filling FROM locoh_jobs")
}

#[test]
#[ignore = "needs PostgreSQL"]
fn new_log_segments_are_not_filled_with_zeros_unless_the_operator_has_chosen_that() {
    assert_eq!(zero_filling_of(Database::postgres()), "off");
    let database = Database::postgres();
    let name = database.query("SELECT current_database()");
    database.query(&format!("ALTER DATABASE {name} SET wal_init_zero = on"));
    assert_eq!(zero_filling_of(database), "on");
}
