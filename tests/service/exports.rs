use std::io::Write;
use std::process::{Command, Stdio};

use reqwest::Method;
use serde_json::{Value, json};

use crate::command_line::shell;
use crate::server::{E12, Server};

fn export(server: &Server, job: &Value, system: &str) -> String {
    let path = format!("/v1/jobs/{}/export/{system}", job["id"].as_str().unwrap());
    server.request(Method::GET, &path).send().unwrap().error_for_status().unwrap().text().unwrap()
}

fn singular(script: &str) -> String {
    let mut child = Command::new("Singular")
        .arg("-q")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("scripts/setup --test installs Singular");
    write!(child.stdin.take().unwrap(), "{script}\nquit;").unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(!output.contains('?'), "{script}\n{output}");
    output.trim().to_owned()
}

#[test]
fn singular_loads_every_kinds_export() {
    let server = Server::start();
    for (kind, request) in server.examples() {
        let job = server.post(&kind, &request);
        assert_eq!(singular(&export(&server, &job, "singular")), "");
        for system in ["text", "latex", "macaulay2", "sage", "asir"] {
            assert!(
                export(&server, &job, system)
                    .contains(job["result"]["verification"].as_str().unwrap())
            );
        }
    }
}

#[test]
fn singular_finds_the_same_multiplicity_and_leading_terms_in_the_exported_ring() {
    let server = Server::start();
    let local = ["dualdeglex", "negdegrevlex", "negdeglex", "neglex"]
        .map(|order| ("standard-basis", order));
    for (kind, order) in local
        .into_iter()
        .chain(["degrevlex", "deglex", "lex"].map(|order| ("groebner-basis", order)))
    {
        for weights in [json!(null), json!([3, 1, 2])] {
            let request = json!({"f": "(x-1)^3+f^4+z^5+(x-1)*f*z", "variables": ["x", "f", "z"], "point": [1, 0, 0], "order": order, "weights": weights});
            let job = server.post(kind, &request);
            let ideal = if kind == "standard-basis" { "I" } else { "Basis" };
            let check = format!(
                "attrib(Basis, \"isSB\", 1); string(vdim(std({ideal})), \" \", vdim(Basis), \" \", size(reduce(I, Basis)));"
            );
            assert_eq!(
                singular(&(export(&server, &job, "singular") + &check)),
                "11 11 0",
                "{request}"
            );
            assert_eq!(job["result"]["multiplicity"], 11);
        }
    }
}

#[test]
fn the_curl_export_asks_the_same_question_and_a_job_shows_in_any_format() {
    let server = Server::start();
    let job = server.post("standard-basis", &json!({"f": E12}));
    let again: Value = serde_json::from_str(&shell(&export(&server, &job, "curl"))).unwrap();
    assert_eq!((&again["cached"], &again["result"]), (&json!(true), &job["result"]));
    let path = format!("/v1/jobs/{}", job["id"].as_str().unwrap());
    assert_eq!(server.get(&format!("{path}?format=latex"))["result"]["basis"][2], "y^{8}");
    assert_eq!(server.get(&format!("{path}?result=false")).get("result"), None);
}
