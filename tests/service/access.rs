//! Keys, and foreign web pages.

use reqwest::Method;
use serde_json::{Value, json};

use crate::command_line::locoh;
use crate::database::Database;
use crate::process::command;
use crate::server::{E12, Server, endless, problem};

const ADA: &str = "first-secret-0123456789";
const EMMY: &str = "second-secret-0123456789";

fn keyed(limits: &str) -> Server {
    Server::with_flags(&["--log", "trace", "--api-keys", &format!("ada:{ADA}{limits},emmy:{EMMY}")])
}

#[test]
fn a_key_is_needed_and_sees_only_its_own_jobs() {
    let server = keyed("");
    let as_key = |key: &str, method, path: &str| server.request(method, path).bearer_auth(key);
    for path in ["/v1/jobs", "/v1/jobs/0", "/v1/jobs/0/events", "/metrics"] {
        problem(server.request(Method::GET, path), 401, "unauthorized");
        problem(as_key(&ADA[1..], Method::GET, path), 401, "unauthorized");
    }
    for path in ["/v1/invariants", "/v1/batch", "/v1/preview/invariants"] {
        problem(server.request(Method::POST, path).json(&json!({"f": E12})), 401, "unauthorized");
    }
    for path in ["/", "/healthz", "/readyz", "/openapi.json", "/docs/"] {
        assert_eq!(server.status(path), 200, "{path}");
    }

    let submit = |key| {
        let reply = as_key(key, Method::POST, "/v1/standard-basis?wait=0").json(&endless()).send();
        reply.unwrap().headers()["location"].to_str().unwrap().to_owned()
    };
    let (hers, own) = (submit(ADA), submit(EMMY));
    for suffix in ["", "/events", "/export/curl"] {
        problem(as_key(EMMY, Method::GET, &format!("{hers}{suffix}")), 404, "not_found");
    }
    problem(as_key(EMMY, Method::DELETE, &hers), 404, "not_found");
    let read = |key, method, path: &str| {
        as_key(key, method, path).send().unwrap().json::<Value>().unwrap()
    };
    let cancelled = read(EMMY, Method::DELETE, &own);
    assert_eq!(read(EMMY, Method::GET, "/v1/jobs")["jobs"].as_array().unwrap().len(), 1);
    assert_eq!(cancelled["status"], "cancelled");
    assert!(read(ADA, Method::GET, &hers)["finished_at"].is_null());
    assert_eq!(
        server.request(Method::GET, &hers).header("x-api-key", ADA).send().unwrap().status(),
        200
    );

    server.status(&format!("/v1/jobs?key={ADA}"));
    let log = server.database.log();
    assert!(log.contains(r#""key_name":"ada""#) && !log.contains("secret-0123456789"));
}

#[test]
fn each_key_has_its_own_limits() {
    let server = keyed(":1:1");
    let submit = |key| {
        server.request(Method::POST, "/v1/standard-basis?wait=0").bearer_auth(key).json(&endless())
    };
    assert_eq!(submit(ADA).send().unwrap().status(), 202);
    problem(submit(ADA), 429, "queue_full");
    let list = |key| {
        server.request(Method::GET, "/v1/jobs?status=failed").bearer_auth(key).send().unwrap()
    };
    let refusal = (0..50).map(|_| list(ADA)).find(|reply| reply.status() == 429).unwrap();
    assert_eq!(refusal.headers()["retry-after"], "1");
    assert_eq!(refusal.json::<Value>().unwrap()["code"], "rate_limited");
    assert!((0..3).all(|_| submit(EMMY).send().unwrap().status() == 202));
}

#[test]
fn the_command_line_sends_its_key_and_keeps_to_the_rate() {
    let server = keyed(":2");
    let run = |key| {
        locoh(
            &["invariants", "--batch", "-", "--server", &server.url, "--api-key", key],
            b"x^2\nx^3\nx^4",
        )
    };
    let (code, report, _) = run(ADA);
    assert!(code == 0 && report.contains("Milnor number: 3"), "{report}");
    assert!(run("wrong").2.contains("does not know that key"));
}

#[test]
fn unsafe_settings_are_refused_without_showing_a_secret() {
    let database = Database::sqlite();
    std::fs::write(database.folder.path().join("keys"), "\u{feff}# nobody yet\r\n\r\n").unwrap();
    for (flags, cause) in [
        (&["--listen", "0.0.0.0:0"][..], "--allow-keyless"),
        (&["--api-keys", ADA], "entry 1 is not NAME:SECRET"),
        (&["--api-keys", "ada:short"], "16 or more"),
        (&["--api-keys", &format!("a:{ADA},b:{ADA}")], "entry 2 repeats"),
        (&["--api-keys", ""], "no key"),
        (&["--api-keys-file", "keys"], "no key"),
        (&["--database", &format!("postgres://a:{ADA}@127.0.0.1:port/b")], "give postgres://"),
        (&["--allow-origin", "example.org"], "a scheme and a host"),
        (&["--workers", "0"], "nobody else"),
    ] {
        let mut serve = command(database.folder.path());
        let output =
            serve.env("LOCOH_LISTEN", "127.0.0.1:0").arg("serve").args(flags).output().unwrap();
        let complaint = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{complaint}");
        assert!(complaint.contains(cause) && !complaint.contains(ADA), "{complaint}");
    }
}

#[test]
fn a_foreign_page_cannot_use_a_server_without_keys() {
    let server = Server::with_flags(&[
        "--allow-origin",
        "https://Front.example:443/",
        "--allow-host",
        "locoh.example",
    ]);
    let post = |headers: &[(&str, &str)]| {
        let request = server.request(Method::POST, "/v1/invariants").body(r#"{"f": "x^2"}"#);
        headers.iter().fold(request, |request, &(name, value)| request.header(name, value))
    };
    for headers in [
        &[("origin", "https://other.example")][..],
        &[("origin", "null")],
        &[("origin", "http://127.0.0.1:1")],
        &[("host", "other.example"), ("origin", "http://other.example")],
        &[("host", "localhost.other.example:8080")],
    ] {
        problem(post(headers), 403, "forbidden");
    }
    problem(
        server.request(Method::GET, "/v1/jobs").header("host", "other.example"),
        403,
        "forbidden",
    );
    assert_eq!(server.get("/v1/jobs")["jobs"], json!([]));
    for header in [
        ("origin", &*server.url),
        ("host", "localhost:1"),
        ("host", "[::1]:1"),
        ("host", "locoh.example"),
    ] {
        assert!(post(&[header]).send().unwrap().status().is_success(), "{header:?}");
    }
    let opened = post(&[("origin", "https://front.example")]).send().unwrap();
    assert!(opened.status().is_success());
    assert_eq!(opened.headers()["access-control-allow-origin"], "https://front.example");
}

#[test]
fn cors_is_closed_unless_it_is_opened() {
    let keys = format!("ada:{ADA}");
    let open =
        Server::with_flags(&["--api-keys", &keys, "--allow-origin", "https://front.example"]);
    let allows = |server: &Server, origin: &str| {
        let preflight = server.request(Method::OPTIONS, "/v1/invariants").header("origin", origin);
        let reply = preflight.header("access-control-request-method", "POST").send().unwrap();
        reply.status().is_success() && reply.headers().contains_key("access-control-allow-origin")
    };
    assert!(allows(&open, "https://front.example"));
    assert!(!allows(&open, "https://other.example"));
    assert!(!allows(&Server::start(), "https://front.example"));
}
