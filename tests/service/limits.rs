//! The queue's bound and its express worker, slow clients, and expiry.

use std::io::{Read, Write};
use std::net::TcpStream;

use reqwest::Method;
use serde_json::{Value, json};

use crate::process::{eventually, is_busy, is_gone};
use crate::server::{E12, Server, endless, job_path, problem, with};

fn afresh() -> Value {
    with(endless(), json!({"cache": false}))
}

#[test]
fn a_full_queue_refuses_work_but_not_what_is_cached() {
    let server = Server::with_flags(&["--workers", "1", "--max-queue", "2"]);
    server.result("invariants", &json!({"f": E12}));
    let [_, second] = [(); 2].map(|()| server.submit(&afresh()));
    let another = || server.request(Method::POST, "/v1/invariants").json(&json!({"f": "x^2"}));
    assert_eq!(another().send().unwrap().headers()["retry-after"], "5");
    problem(another(), 429, "queue_full");
    assert_eq!(server.post("invariants", &json!({"f": E12}))["cached"], true);
    server.cancel(&second);
    assert_eq!(server.result("invariants", &json!({"f": "x^2"}))["milnor_number"], 1);
}

#[test]
fn submissions_that_share_a_transaction_do_not_pass_the_limit_together() {
    let server = Server::with_flags(&["--workers", "1", "--max-queue", "5"]);
    let submit = || {
        let request = server.request(Method::POST, "/v1/standard-basis?wait=0").json(&afresh());
        request.send().unwrap().status().as_u16()
    };
    let mut statuses = std::thread::scope(|scope| {
        [(); 20].map(|()| scope.spawn(submit)).map(|client| client.join().unwrap())
    });
    statuses.sort();
    assert_eq!(statuses[..], [[202; 5].as_slice(), &[429; 15]].concat());
}

#[test]
fn a_quick_job_passes_the_long_ones_and_they_keep_their_places() {
    let server = Server::with_flags(&["--workers", "1", "--express-seconds", "1"]);
    let first = server.submit(&afresh());
    server.await_running(&first);
    let second = server.submit(&afresh());
    eventually(|| server.database.log().contains("handed back").then_some(()));
    let rest = [(); 3].map(|()| server.submit(&afresh()));
    assert_eq!(server.result("invariants", &json!({"f": "x^2+y^3"}))["milnor_number"], 2);
    for job in rest.iter().chain([&second]).map(|job| server.get(job)) {
        assert_eq!((&job["status"], &job["started_at"]), (&json!("queued"), &Value::Null));
    }
    server.cancel(&first);
    server.await_running(&second);
}

#[test]
fn the_express_workers_job_goes_on_if_another_worker_comes_free() {
    let server = Server::with_flags(&["--workers", "1", "--express-seconds", "3"]);
    let first = server.submit(&afresh());
    let busy = server.process.busy_engine();
    let second = server.submit(&afresh());
    let express = server.process.engines().into_iter().find(|&pid| pid != busy).unwrap();
    eventually(|| is_busy(express).then_some(()));
    server.cancel(&first);
    server.await_running(&second);
    assert!(!is_gone(express));
}

#[test]
fn an_answer_that_is_given_extra_time_to_move_comes_back_whole() {
    let request = json!({"f": "x^400+y^400"});
    let result = Server::start().result("standard-basis", &request);
    assert_eq!(result, locoh::compute("standard-basis", &request).unwrap());
    assert_eq!(result["multiplicity"], 399 * 399);
}

#[test]
fn slow_clients_and_large_bodies_are_cut_off() {
    let server = Server::with_flags(&["--client-seconds", "1", "--max-request-kib", "1"]);
    let starts =
        ["", "GET /healthz HT", "POST /v1/invariants HTTP/1.1\r\nContent-Length: 9\r\n\r\n{"];
    let streams = starts.map(|start| {
        let mut stream = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
        stream
    });
    let replies = streams.map(|mut stream| {
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        reply
    });
    assert!(replies[2].starts_with("HTTP/1.1 408"), "{replies:?}");
    let large = server.request(Method::POST, "/v1/invariants").body(vec![b' '; 1025]);
    assert!(problem(large, 413, "too_large")["detail"].as_str().unwrap().contains("1 KiB"));
    // Waiting for a job is no slowness.
    let job = server.submit(&endless());
    assert!(server.get(&format!("{job}?wait=1.5"))["finished_at"].is_null());
}

#[test]
fn a_product_too_large_to_expand_is_refused_and_stays_readable_as_text() {
    let server = Server::start();
    let job = server.post("b-function", &json!({"f": "x^20000"}));
    assert_eq!(job["result"]["roots"].as_array().unwrap().len(), 20000);
    let as_terms = server.request(Method::GET, &format!("{}?format=terms", job_path(&job)));
    assert!(problem(as_terms, 413, "too_large")["detail"].as_str().unwrap().contains("`text`"));
    assert_eq!(server.get(&job_path(&job)), job);
}

#[test]
fn old_jobs_expire_before_their_results_and_unfinished_ones_never() {
    let mut server = Server::with_flags(&["--job-days", "1e-6", "--sweep-seconds", "1"]);
    let unfinished = server.submit(&endless());
    let job = server.post("invariants", &json!({"f": E12}));
    eventually(|| (server.status(&job_path(&job)) == 404).then_some(()));
    let again = server.post("invariants", &json!({"f": E12}));
    assert_eq!(again["cached"], true);
    assert_eq!(server.status(&unfinished), 200);

    server.cancel(&unfinished);
    server.arguments.extend(["--cache-days".into(), "1e-6".into()]);
    server.kill_and_restart();
    eventually(|| (server.status(&job_path(&again)) == 404).then_some(()));
    // Another job's expiry shows that the sweep before it has ended.
    let marker = server.post("invariants", &json!({"f": "x^2"}));
    eventually(|| (server.status(&job_path(&marker)) == 404).then_some(()));
    assert_eq!(server.post("invariants", &json!({"f": E12}))["cached"], false);
}

#[test]
fn a_cache_past_its_size_loses_what_was_used_least_recently() {
    let mut server = Server::start();
    let post = |server: &Server, f: &str| server.post("standard-basis", &json!({"f": f}));
    let [used_again, stale, _] =
        ["x^270+y^270", "x^270+y^271", "x^270+y^270"].map(|f| post(&server, f));
    server.arguments.extend(["--cache-mib", "1", "--sweep-seconds", "1"].map(String::from));
    server.kill_and_restart();
    eventually(|| (server.status(&job_path(&stale)) == 404).then_some(()));
    assert_eq!(server.get(&job_path(&used_again)), used_again);
    assert_eq!(post(&server, "x^270+y^271")["cached"], false);
}

#[test]
fn a_history_past_its_size_loses_its_oldest_jobs() {
    let server = Server::with_flags(&["--history-mib", "1", "--sweep-seconds", "1"]);
    let request = json!({"f": "x^2+y^2", "reduce": ["7^300000*x", "7^300000*y"]});
    let [oldest, _, newest] = [(); 3].map(|()| server.post("normal-form", &request));
    eventually(|| (server.status(&job_path(&oldest)) == 404).then_some(()));
    assert_eq!(server.get(&job_path(&newest)), newest);
}
