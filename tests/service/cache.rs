use serde_json::json;

use crate::server::{E12, ONE_AT_A_TIME, Server, endless, job_path, with};

#[test]
fn one_text_is_read_anew_for_each_kind_and_keeps_its_notes() {
    let server = Server::start();
    let request = json!({"f": "x^2+y^3+1"});
    for _ in 0..2 {
        let invariants = server.post("invariants", &request);
        assert_eq!(invariants["result"]["milnor_number"], 2);
        assert_ne!(invariants["notes"], json!([]));
        assert_eq!(server.result("b-function", &request)["b"], "s+1");
    }
}

#[test]
fn other_spellings_of_a_problem_hit_and_come_back_in_the_callers_names() {
    let server = Server::start();
    assert_eq!(server.post("standard-basis", &json!({"f": E12}))["cached"], false);
    for request in [
        json!({"f": "x*y^5 + x^3 + y^7"}),
        json!({"f": "-2/7*(x*(x^2+y^5)+y^7) + 11"}),
        json!({"f": E12, "format": "latex", "timeout_seconds": 5, "weights": [3, 3]}),
        json!({"f": "(x-1)^3+y^7+(x-1)*y^5", "point": ["1", "0"]}),
        json!({"generators": ["7*y^6+5*x*y^4", "0", "x^2+y^5/3"]}),
    ] {
        assert_eq!(server.post("standard-basis", &request)["cached"], true, "{request}");
    }
    let renamed =
        server.post("standard-basis", &json!({"f": "q^3+p^7+q*p^5", "variables": ["q", "p"]}));
    assert_eq!(renamed["cached"], true);
    assert_eq!(renamed["result"]["basis"], json!(["q^2+1/3*p^5", "q*p^4+7/5*p^6", "p^8"]));
}

#[test]
fn notes_stay_with_their_job_and_not_with_the_cache_entry() {
    let mut server = Server::start();
    let jobs = ["x^2+y^3+1", "x^2+y^3", "x^2+y^3+5"]
        .map(|f| server.post("standard-basis", &json!({"f": f, "ideal": "jacobian"})));
    assert_eq!(jobs.each_ref().map(|job| job["cached"] == true), [false, true, true]);
    assert!(jobs[0]["notes"][0].as_str().unwrap().contains("f is 1"));
    assert_eq!(jobs[1]["notes"], json!([]));
    assert!(jobs[2]["notes"][0].as_str().unwrap().contains("f is 5"));

    server.kill_and_restart();
    let listing = server.get("/v1/jobs");
    for (age, job) in jobs.iter().rev().enumerate() {
        assert_eq!(&server.get(&job_path(job)), job);
        assert_eq!(listing["jobs"][age]["notes"], job["notes"]);
    }
}

#[test]
fn requests_that_arrive_together_each_get_their_own_outcome() {
    let server = Server::start();
    let ask = |k: u32| server.post("standard-basis", &json!({"f": format!("x^2+y^{}", k + 1)}));
    let not_isolated = json!({"f": "x^2*y^2"});
    (1..=4).for_each(|k| drop(ask(k)));
    server.post("standard-basis", &not_isolated);
    let check = |k: u32| {
        let job = ask(k);
        assert_eq!(job["result"]["multiplicity"], k);
        assert!(k > 4 || job["cached"] == true);
        assert_eq!(server.get(&job_path(&job)), job);
        let refusal = server.post("standard-basis", &not_isolated);
        let job = server.get(&job_path(&refusal));
        assert_eq!((&job["status"], &job["cached"]), (&json!("failed"), &json!(true)));
        assert_eq!(job["error"]["code"], "not_isolated");
    };
    std::thread::scope(|scope| {
        for client in 0..12 {
            scope.spawn(move || (0..8).for_each(|turn| check(1 + (client + turn) % 8)));
        }
    });
}

#[test]
fn whatever_changes_the_answer_misses() {
    let server = Server::start();
    for (kind, request) in [
        ("standard-basis", json!({"f": E12})),
        ("standard-basis", json!({"f": E12, "cache": false})),
        ("standard-basis", json!({"f": "x^3+y^7+2*x*y^5"})),
        ("standard-basis", json!({"f": E12, "variables": ["y", "x"]})),
        ("standard-basis", json!({"f": E12, "order": "neglex"})),
        ("standard-basis", json!({"f": E12, "weights": [7, 3]})),
        ("standard-basis", json!({"f": E12, "ideal": "tjurina"})),
        ("standard-basis", json!({"f": format!("{E12}+1"), "ideal": "tjurina"})),
        ("standard-basis", json!({"f": E12, "point": ["1", "0"]})),
        ("cohomology", json!({"f": E12})),
        ("groebner-basis", json!({"f": E12})),
        ("invariants", json!({"f": E12})),
        ("invariants", json!({"f": format!("{E12}+1")})),
        ("normal-form", json!({"f": E12, "reduce": ["x^2", "y"]})),
        ("normal-form", json!({"f": E12, "reduce": ["2*x^2", "y"]})),
        ("normal-form", json!({"f": E12, "reduce": ["y", "x^2"]})),
    ] {
        let job = server.post(kind, &request);
        assert_eq!(
            (&job["status"], &job["cached"]),
            (&json!("succeeded"), &json!(false)),
            "{request}"
        );
    }
}

#[test]
fn a_modular_entry_never_answers_a_request_for_proof() {
    let server = Server::start();
    let request = json!({"f": "x*y*z*(x+y+z)^2+(x+y+z)^3+x^18+y^18+z^18"});
    let modular = server.result("standard-basis", &request);
    assert_eq!(modular["verification"], "modular");
    let proved = server.post("standard-basis", &with(request.clone(), json!({"prove": true})));
    assert_eq!(
        (&proved["cached"], &proved["result"]["verification"]),
        (&json!(false), &json!("proved"))
    );
    assert_eq!(proved["result"]["basis"], modular["basis"]);
    assert_eq!(server.result("standard-basis", &request)["verification"], "proved");
}

#[test]
fn identical_requests_compute_once_and_cancel_separately() {
    let server = Server::with_flags(&ONE_AT_A_TIME);
    let blocker = server.submit(&endless());
    server.await_running(&blocker);
    // With one worker, a second job can be running only by sharing the first one's computation.
    let sharer = server.submit(&endless());
    server.await_running(&sharer);
    let [first, second] = [E12, "2*(x^3+y^7+x*y^5)"].map(|f| server.submit(&json!({"f": f})));

    assert_eq!(server.cancel(&blocker)["status"], "cancelled");
    assert_eq!(server.cancel(&first)["status"], "cancelled");
    assert_eq!(server.get(&format!("{sharer}?wait=0.3"))["status"], "running");
    server.cancel(&sharer);
    let second = server.await_end(&second);
    assert_eq!((&second["result"]["multiplicity"], &second["cached"]), (&json!(12), &json!(true)));
    assert_eq!(server.get(&first)["status"], "cancelled");
}

#[test]
fn a_time_out_ends_only_its_own_job_and_is_not_cached() {
    let server = Server::start();
    let hasty = with(endless(), json!({"timeout_seconds": 0.2}));
    assert_eq!(server.post("standard-basis", &hasty)["code"], "time_limit");
    let patient = server.submit(&endless());
    server.await_running(&patient);
    assert_eq!(server.post("standard-basis", &hasty)["code"], "time_limit");
    assert_eq!(server.get(&format!("{patient}?wait=0.3"))["status"], "running");
}
