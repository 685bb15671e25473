//! Answers that are stored in parts.

use serde_json::{Value, json};

use crate::database::Database;
use crate::faults::limit_files;
use crate::process::eventually;
use crate::server::{E12, Server, job_path, with};

/// Its answer has about ten bytes for each of (degree − 1)² standard monomials.
fn fermat(degree: u32) -> Value {
    json!({"f": format!("x^{degree}+y^{degree}")})
}

fn file_bytes(server: &Server, name: &str) -> u64 {
    server.database.folder.path().join(name).metadata().unwrap().len()
}

#[test]
fn a_long_answer_comes_back_whole_from_its_job_and_from_the_cache() {
    let mut server = Server::start();
    let request = fermat(400);
    let expected = locoh::compute("standard-basis", &request).unwrap();
    let first = server.post("standard-basis", &request);
    assert!(first["result"] == expected);
    assert!(
        server.result("standard-basis", &with(request.clone(), json!({"cache": false})))
            == expected
    );
    server.kill_and_restart();
    let again = server.post("standard-basis", &request);
    assert_eq!(again["cached"], true);
    assert!(again["result"] == expected);
    assert!(server.get(&job_path(&first)) == first);
}

/// SQLite's log holds at least the longest transaction, for which all other writers wait.
#[test]
fn no_transaction_writes_a_whole_long_answer() {
    let server = Server::on(Database::sqlite().into(), &["--workers", "1"]);
    server.submit(&fermat(1100));
    eventually(|| server.database.log().contains(r#""outcome":"succeeded""#).then_some(()));
    let (log, database) = (file_bytes(&server, "locoh.db-wal"), file_bytes(&server, "locoh.db"));
    assert!(log < database, "{log} bytes of log, for a database of {database}");
}

#[test]
fn a_disk_with_room_for_all_but_a_long_answer_holds_up_no_other_job() {
    let server = Server::on(Database::sqlite().into(), &["--workers", "2"]);
    limit_files(&server, Some(2 << 20));
    let long = server.submit(&fermat(600));
    eventually(|| server.database.log().contains("no room for this result").then_some(()));
    assert_eq!(server.result("invariants", &json!({"f": E12}))["milnor_number"], 12);
    limit_files(&server, None);
    assert_eq!(server.await_end(&long)["result"]["multiplicity"], 599 * 599);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_sweep_deletes_the_parts_that_no_result_names() {
    let server = Server::on(Database::postgres().into(), &["--sweep-seconds", "1"]);
    server.result("standard-basis", &fermat(400));
    let evicted = server.database.query("SELECT parts FROM locoh_results");
    let kept = server.result("standard-basis", &fermat(300));
    server.database.query(&format!("DELETE FROM locoh_results WHERE parts = {evicted}"));
    let sql = format!("SELECT COUNT(*) FROM locoh_answer_parts WHERE lease = {evicted}");
    eventually(|| (server.database.query(&sql) == "0").then_some(()));
    let again = server.post("standard-basis", &fermat(300));
    assert_eq!(again["cached"], true);
    assert!(again["result"] == kept);
}
