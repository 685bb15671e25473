use reqwest::Method;
use serde_json::json;

use crate::server::{E12, Server, job_path, problem};

#[test]
fn a_bad_field_is_named() {
    let server = Server::start();
    for (kind, request, field) in [
        ("standard-basis", json!({}), "f"),
        ("standard-basis", json!({"f": 5}), "f"),
        ("standard-basis", json!({"f": "5"}), "variables"),
        ("standard-basis", json!({"f": E12, "oder": "ds"}), "oder"),
        ("standard-basis", json!({"f": E12, "order": "lex"}), "order"),
        ("standard-basis", json!({"f": E12, "generators": ["x"]}), "generators"),
        ("standard-basis", json!({"generators": []}), "generators"),
        ("standard-basis", json!({"generators": ["x"], "ideal": "tjurina"}), "ideal"),
        ("standard-basis", json!({"f": E12, "variables": ["x", "y z"]}), "variables"),
        ("standard-basis", json!({"f": E12, "point": ["0", "1/0"]}), "point[1]"),
        ("standard-basis", json!({"f": E12, "weights": [1, 0]}), "weights"),
        ("standard-basis", json!({"f": E12, "weights": [1]}), "weights"),
        ("standard-basis", json!({"f": E12, "timeout_seconds": -1}), "timeout_seconds"),
        ("standard-basis", json!({"f": E12, "timeout_seconds": 1e300}), "timeout_seconds"),
        ("standard-basis", json!({"f": E12, "memory_mib": 0}), "memory_mib"),
        ("standard-basis", json!({"f": E12, "prove": "yes"}), "prove"),
        ("groebner-basis", json!({"f": E12, "order": "neglex"}), "order"),
        ("normal-form", json!({"f": E12}), "reduce"),
        ("invariants", json!({"generators": ["x", "y", "x*y"]}), "generators"),
        ("spectrum", json!({"generators": ["x"]}), "generators"),
    ] {
        let request = server.request(Method::POST, &format!("/v1/{kind}")).json(&request);
        let problem = problem(request, 400, "invalid_request");
        assert_eq!(problem["field"], field);
        assert!(problem["detail"].as_str().unwrap().contains(field));
    }
    assert_eq!(server.get("/v1/jobs")["jobs"], json!([]));
}

#[test]
fn a_value_of_the_wrong_type_is_refused_in_plain_words() {
    let server = Server::start();
    for (field, value, why) in [
        ("weights", json!("1, b"), r#"expected a whole number from 0 to 2^32 - 1, but found "b""#),
        ("characteristic", json!(-7), "expected a whole number from 0 to 2^64 - 1, but found `-7`"),
        ("memory_mib", json!(0), "expected a whole number from 1 to 2^32 - 1, but found `0`"),
        ("prove", json!([]), "expected true or false, but found a list"),
    ] {
        let problem = server.post("standard-basis", &json!({"f": E12, field: value}));
        assert_eq!(problem["detail"], format!("`{field}`: {why}"));
    }
}

#[test]
fn an_unreadable_polynomial_is_located() {
    let server = Server::start();
    let request = server
        .request(Method::POST, "/v1/normal-form")
        .json(&json!({"f": E12, "reduce": ["x", "x²+\ny^-1"]}));
    let problem = problem(request, 400, "invalid_polynomial");
    assert_eq!(problem["field"], "reduce[1]");
    assert_eq!(problem["position"], json!({"offset": 6, "line": 2, "column": 3}));
}

#[test]
fn the_frameworks_errors_are_problems_too() {
    let server = Server::start();
    let post = |body: Vec<u8>| server.request(Method::POST, "/v1/invariants").body(body);
    let deep = format!(r#"{{"f": {}{}}}"#, "[".repeat(100_000), "]".repeat(100_000));
    for body in [
        &b""[..],
        b"x^2",
        b"[]",
        b"{\"f\": ",
        b"\xff\xff",
        br#"{"f": "x", "f": "y"}"#,
        deep.as_bytes(),
    ] {
        problem(post(body.to_vec()), 400, "invalid_request");
    }
    problem(post(vec![b' '; (4 << 20) + 1]), 413, "too_large");
    for path in [
        "/nowhere",
        "/v1/no-such-kind",
        "/v1/jobs/0",
        "/v1/jobs/%00",
        "/v1/jobs/'--/events",
        "/docs/none.js",
    ] {
        problem(server.request(Method::GET, path), 404, "not_found");
    }
    problem(server.request(Method::DELETE, "/v1/jobs/0"), 404, "not_found");
    for path in [
        "/v1/jobs?limit=0",
        "/v1/jobs?status=x",
        "/v1/jobs?kind=x",
        "/v1/jobs/0?wait=-1",
        "/v1/jobs/0?wait=NaN",
        "/v1/jobs/%ff",
    ] {
        problem(server.request(Method::GET, path), 400, "invalid_request");
    }
    let wrong_method =
        problem(server.request(Method::GET, "/v1/invariants"), 405, "invalid_request");
    assert!(wrong_method["detail"].as_str().unwrap().contains("POST"));
}

#[test]
fn a_failed_job_is_a_problem_with_its_id_and_can_still_be_read() {
    let server = Server::start();
    for cached in [false, true] {
        let request = server
            .request(Method::POST, "/v1/cohomology?wait=200")
            .json(&json!({"f": "(x-y^2)^2*(1+x)"}));
        let problem = problem(request, 422, "not_isolated");
        let job = server.get(&job_path(&problem));
        assert_eq!(
            (&job["status"], &job["error"]["code"]),
            (&json!("failed"), &json!("not_isolated"))
        );
        assert_eq!(job["cached"], cached);
    }
}
