use reqwest::Method;
use serde_json::{Value, json};

use crate::database::Database;
use crate::process::{command, eventually};
use crate::server::{E12, ONE_AT_A_TIME, Server, endless, job_path};

/// Waits for a stage that the engine has reported, and not the one that every job begins with.
fn await_own_stage(server: &Server, job: &str) {
    eventually(|| {
        let job = server.get(job);
        assert!(job["finished_at"].is_null(), "{job}");
        is_own_stage(&job).then_some(())
    });
}

fn is_own_stage(job: &Value) -> bool {
    job["progress"]["stage"].as_str().is_some_and(|stage| !["", "starting"].contains(&stage))
}

#[test]
fn a_busy_server_answers_and_cancelling_frees_the_worker() {
    let server = Server::with_flags(&ONE_AT_A_TIME);
    let blocker = server.submit(&endless());
    server.await_running(&blocker);
    let waiting = server.submit(&json!({"f": E12}));
    assert_eq!(server.get("/healthz")["status"], "ok");
    assert_eq!(server.get("/readyz")["status"], "ready");
    assert_eq!(server.get(&format!("{waiting}?wait=0.2"))["status"], "queued");
    assert_eq!(server.cancel(&blocker)["status"], "cancelled");
    assert_eq!(server.await_end(&waiting)["result"]["multiplicity"], 12);
    assert_eq!(server.cancel(&waiting)["status"], "succeeded");
}

#[test]
fn running_queued_and_finished_jobs_survive_a_kill() {
    let mut server = Server::with_flags(&ONE_AT_A_TIME);
    let finished = server.post("standard-basis", &json!({"f": E12}));
    let running = server.submit(&endless());
    server.await_running(&running);
    let queued = server.submit(&json!({"f": "x^4+y^5"}));

    server.kill_and_restart();
    assert_eq!(server.get(&job_path(&finished)), finished);
    assert_eq!(server.post("standard-basis", &json!({"f": E12}))["cached"], true);
    server.process.busy_engine();
    server.cancel(&running);
    assert_eq!(server.await_end(&queued)["result"]["multiplicity"], 12);
}

#[test]
fn a_second_server_is_kept_off_the_database() {
    let server = Server::on(Database::sqlite().into(), &[]);
    let second = command(server.database.folder.path()).args(&server.arguments).output().unwrap();
    assert!(!second.status.success());
    assert!(String::from_utf8_lossy(&second.stderr).contains("another locoh server"));
}

#[test]
fn a_job_past_its_memory_fails_alone() {
    let server = Server::with_flags(&["--job-memory-mib", "2"]);
    assert_eq!(server.post("standard-basis", &json!({"f": "x^900+y^900"}))["code"], "memory_limit");
    assert_eq!(server.result("standard-basis", &json!({"f": E12}))["multiplicity"], 12);
}

#[test]
fn events_give_progress_and_then_the_end() {
    let server = Server::start();
    let job = server.submit(&endless());
    await_own_stage(&server, &job);
    let stream = server.request(Method::GET, &format!("{job}/events")).send().unwrap();
    assert_eq!(stream.headers()["content-type"], "text/event-stream");
    server.cancel(&job);
    let text = stream.text().unwrap();
    let events: Vec<(&str, Value)> = text
        .split_terminator("\n\n")
        .filter_map(|event| event.strip_prefix("event: ")?.split_once("\ndata: "))
        .map(|(name, data)| (name, serde_json::from_str(data).unwrap()))
        .collect();
    let (first, progress) = &events[0];
    assert_eq!(*first, "progress");
    assert!(is_own_stage(progress), "{progress}");
    let (last, end) = events.last().unwrap();
    assert_eq!(*last, "end");
    assert_eq!(end["status"], "cancelled");
}

#[test]
fn the_listing_is_newest_first_paged_and_filtered() {
    let server = Server::start();
    let mut ids: Vec<Value> = (2..7)
        .map(|k| server.post("standard-basis", &json!({"f": format!("x^{k}")}))["id"].take())
        .collect();
    ids.push(server.post("invariants", &json!({"f": "x^2*y"}))["id"].take());
    ids.reverse();
    let page = |query: &str| {
        let page = server.get(&format!("/v1/jobs?{query}"));
        let ids: Vec<Value> =
            page["jobs"].as_array().unwrap().iter().map(|job| job["id"].clone()).collect();
        (ids, page["next"].as_str().map(String::from))
    };
    let (first, cursor) = page("limit=4");
    assert_eq!(first, ids[..4]);
    assert_eq!(page(&format!("limit=4&cursor={}", cursor.unwrap())), (ids[4..].to_vec(), None));
    assert_eq!(page("status=failed").0, ids[..1]);
    assert_eq!(page("kind=standard-basis&status=succeeded").0, ids[1..]);
}

#[test]
fn many_clients_at_once_each_get_their_own_answer() {
    let server = Server::start();
    std::thread::scope(|scope| {
        for client in 0..8 {
            let server = &server;
            scope.spawn(move || {
                for round in 0..15 {
                    let exponent = 2 + (client * round) % 23;
                    let result =
                        server.result("invariants", &json!({"f": format!("x^{exponent}+y^3")}));
                    assert_eq!(result["milnor_number"], 2 * (exponent - 1));
                }
            });
        }
    });
}

#[test]
fn a_long_b_function_shows_its_stage_and_stops_when_told() {
    let server = Server::with_flags(&ONE_AT_A_TIME);
    let request =
        json!({"f": "(x^5+y^6*z+z^7*x+x*y*z*w^2)*(x*w+y^3+z^2*w^3)^2", "timeout_seconds": 0.3});
    assert_eq!(server.post("b-function-stratification", &request)["code"], "time_limit");
    let request =
        server.request(Method::POST, "/v1/b-function?wait=0.3").json(&json!({"f": request["f"]}));
    let job = job_path(&request.send().unwrap().json().unwrap());
    await_own_stage(&server, &job);
    assert_eq!(server.cancel(&job)["status"], "cancelled");
    assert_eq!(server.result("b-function", &json!({"f": "x^2"}))["b"], "(s+1/2)*(s+1)");
}
