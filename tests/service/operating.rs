//! Metrics, logs, settings, and the databases of earlier releases.

use std::collections::BTreeSet;
use std::path::Path;

use reqwest::Method;
use serde_json::{Value, json};

use crate::command_line::locoh;
use crate::database::{Database, postgres_server};
use crate::process::eventually;
use crate::server::{E12, Server, endless, job_path, with};

#[test]
fn metrics_count_the_queue_the_cache_and_the_time_by_kind() {
    let server = Server::with_flags(&["--workers", "1"]);
    (0..3).for_each(|_| drop(server.result("invariants", &json!({"f": E12}))));
    server.await_running(&server.submit(&endless()));
    server.submit(&with(endless(), json!({"cache": false})));
    server.status("/no/such/route");
    let text = server.request(Method::GET, "/metrics").send().unwrap().text().unwrap();
    for line in [
        "locoh_queue_depth 1",
        "locoh_running_jobs 1",
        "locoh_database_up 1",
        r#"locoh_cache_hits_total{kind="invariants"} 2"#,
        r#"locoh_cache_misses_total{kind="invariants"} 1"#,
        r#"locoh_job_duration_seconds_count{kind="invariants",outcome="succeeded"} 1"#,
        r#"locoh_request_duration_seconds_count{route="/v1/invariants",status="200"} 3"#,
        r#"locoh_request_duration_seconds_count{route="other",status="404"} 1"#,
    ] {
        assert!(text.lines().any(|found| found == line), "{line} is not in {text}");
    }
}

#[test]
fn the_log_is_json_that_ties_a_request_to_its_job() {
    let server = Server::start();
    let reply = server
        .request(Method::POST, "/v1/invariants?wait=200")
        .json(&json!({"f": E12}))
        .send()
        .unwrap();
    let request_id = reply.headers()["x-request-id"].to_str().unwrap().to_owned();
    let job_id = reply.json::<Value>().unwrap()["id"].take();
    server.status("/v1/jobs/%0A%22forged");
    eventually(|| server.database.log().contains("finished").then_some(()));
    let lines: Vec<Value> =
        server.database.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let line = |message: &str| lines.iter().find(|line| line["message"] == message).unwrap();
    assert_eq!(
        (&line("submitted")["job_id"], &line("finished")["span"]["job_id"]),
        (&job_id, &job_id)
    );
    for message in ["submitted", "answered"] {
        assert_eq!(line(message)["span"]["request_id"], request_id);
    }
}

#[test]
fn every_setting_has_a_variable_and_is_in_the_manual() {
    let manual = include_str!("../../docs/operations.md");
    let mut flags = BTreeSet::new();
    for command in ["serve", "worker"] {
        let help = locoh(&[command, "--help"], b"").1;
        // Each entry runs from its flag to the next.
        for entry in help.split("\n      --").skip(1) {
            let flag = entry.split_whitespace().next().unwrap();
            let variable =
                entry.split_once("[env: ").and_then(|(_, rest)| rest.split(['=', ']']).next());
            let expected = format!("LOCOH_{}", flag.to_uppercase().replace('-', "_"));
            assert_eq!(variable, Some(expected.as_str()), "--{flag}");
            flags.insert(flag.to_owned());
        }
    }
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `--")?.split('`').next());
    assert_eq!(flags, rows.map(String::from).collect());
    assert!(flags.contains("listen") && flags.contains("status-listen"));
}

#[test]
fn every_installation_uses_the_lock_file_and_the_queue_library_is_pinned() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders =
        ["docs", "docker", "scripts", ".ci"].map(|name| root.join(name).read_dir().unwrap());
    let files = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    for file in files.chain([root.join("README.md")]) {
        // Pictures have no commands.
        let Ok(text) = std::fs::read_to_string(&file) else { continue };
        for line in text
            .lines()
            .filter(|line| line.contains("cargo install") || line.contains("cargo build"))
        {
            assert!(line.contains("--locked"), "{}: {line}", file.display());
        }
    }
    let manifest = include_str!("../../Cargo.toml");
    let queue: Vec<&str> = manifest.lines().filter(|line| line.starts_with("apalis")).collect();
    assert!(!queue.is_empty() && queue.iter().all(|line| line.contains(r#"version = "="#)));
}

#[test]
fn the_image_is_built_with_the_default_features_which_are_the_tested_ones() {
    let dockerfile = include_str!("../../docker/Dockerfile");
    let build = dockerfile.lines().find(|line| line.contains("cargo build")).unwrap();
    assert!(!build.contains("features"), "{build}");
}

/// The fixtures whose results show with their jobs, but answer no new one: roots could be missing.
const RETIRED_CACHES: [&str; 3] = ["sqlite-1", "sqlite-2", "postgres-1"];

/// Later releases may add fields, at any depth.
#[track_caller]
fn assert_still_shows(now: &Value, then: &Value) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (field, value) in then {
                assert_still_shows(now.get(field).unwrap_or_else(|| panic!("no {field}")), value);
            }
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).for_each(|(now, then)| assert_still_shows(now, then));
        }
        _ => assert_eq!(now, then),
    }
}

/// A copy of a fixture's database, unless it needs PostgreSQL and there is none.
fn database_of(fixture: &Path) -> Option<Database> {
    if !fixture.join("locoh.db").exists() {
        return postgres_server().map(|_| Database::restored(&fixture.join("dump.sql")));
    }
    let database = Database::sqlite();
    std::fs::copy(fixture.join("locoh.db"), database.folder.path().join("locoh.db")).unwrap();
    Some(database)
}

/// Each folder holds a database, and its jobs as the release that wrote it showed them.
#[test]
fn the_databases_of_earlier_releases_open_whole() {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").read_dir().unwrap();
    let fixtures: Vec<_> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert!(!fixtures.is_empty());
    for fixture in fixtures {
        let Some(database) = database_of(&fixture) else { continue };
        let has_retired_cache = RETIRED_CACHES.iter().any(|name| fixture.ends_with(name));
        let server = Server::on(database.into(), &["--sweep-seconds", "0"]);
        let jobs: Vec<Value> =
            serde_json::from_slice(&std::fs::read(fixture.join("jobs.json")).unwrap()).unwrap();
        assert_eq!(server.get("/v1/jobs")["jobs"].as_array().unwrap().len(), jobs.len());
        for mut then in jobs {
            // What to ask instead is not stored: it names the kinds that there are today.
            if then["status"] == "failed" {
                then.as_object_mut().unwrap().remove("notes");
            }
            let kind = then["kind"].as_str().unwrap();
            let now = server.await_end(&job_path(&then));
            if then["finished_at"].is_null() {
                assert_eq!(now["result"], locoh::compute(kind, &then["input"]).unwrap());
                continue;
            }
            assert_still_shows(&now, &then);
            if then["status"] == "succeeded" {
                let again = server.post(kind, &then["input"]);
                assert_still_shows(&again["result"], &then["result"]);
                // In a retired cache, a job may yet be served by an earlier one of this loop.
                if kind == "spectrum" {
                    // What was stored has no spectral pairs.
                    assert!(again["result"]["spectral_pairs"].is_array(), "{again}");
                } else if !has_retired_cache || kind == "b-function" {
                    assert_eq!(again["cached"], !has_retired_cache, "{then}");
                }
            }
        }
    }
}
