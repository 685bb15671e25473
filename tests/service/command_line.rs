use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::server::{E12, Server, endless};

fn start(arguments: &[&str], input: &[u8]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_locoh"));
    command
        .args(arguments)
        .env_remove("LOCOH_SERVER")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child
}

/// The exit code, standard output and standard error.
pub fn locoh(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let output = start(arguments, input).wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// Runs a line of shell in which `locoh` is the binary under test.
pub fn shell(line: &str) -> String {
    let script = format!("locoh() {{ \"$LOCOH\" \"$@\"; }}\n{line}");
    let output = Command::new("sh")
        .args(["-c", &script])
        .env("LOCOH", env!("CARGO_BIN_EXE_locoh"))
        .env("no_proxy", "*")
        .output()
        .unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_kinds_example_in_its_help_gives_the_same_here_and_through_a_server() {
    let server = Server::start();
    for (kind, request) in server.examples() {
        let example = locoh(&[&kind, "--help"], b"").1.lines().last().unwrap().to_owned();
        assert_eq!(shell(&example), shell(&format!("{example} --server {}", server.url)));
        let job: Value = serde_json::from_str(&shell(&format!("{example} --json"))).unwrap();
        assert_eq!(job["result"], server.result(&kind, &request), "{example}");
    }
}

#[test]
fn files_and_standard_input_are_read_in_any_encoding() {
    let expected = locoh(&["standard-basis", E12], b"");
    assert_eq!(
        expected.1,
        "Multiplicity: 12\nBasis:\n  x^2+1/3*y^5\n  x*y^4+7/5*y^6\n  y^8\nVerification: proved\n"
    );
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    for bytes in [
        "\u{feff}x³ +\r\ny^7 +\rx*y^5\n".into(),
        utf16("\u{feff}f = x^3+y^7+xy^5;\r\n", u16::to_le_bytes),
        utf16(E12, u16::to_be_bytes),
        json!({"f": E12}).to_string().into_bytes(),
    ] {
        assert_eq!(locoh(&["standard-basis"], &bytes), expected);
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(locoh(&["standard-basis", "--file", path.to_str().unwrap()], b""), expected);
    }
}

#[test]
fn exit_codes_tell_failures_apart() {
    let code = |arguments: &[&str]| {
        let (code, output, complaint) = locoh(arguments, b"");
        assert!(output.is_empty() && !complaint.is_empty(), "{arguments:?}");
        code
    };
    assert_eq!(code(&["invariants", "--file", "/no/such/file"]), 1);
    assert_eq!(code(&["invariants", "x^"]), 2);
    assert_eq!(code(&["invariants", "x^2", "--order", "lex"]), 2);
    assert_eq!(code(&["invariants", "x^2*y"]), 3);
    assert_eq!(code(&["standard-basis", endless()["f"].as_str().unwrap(), "--timeout", "0.1"]), 4);
    assert!(locoh(&["completions", "bash"], b"").1.contains("b-function-stratification"));
}

#[test]
fn ctrl_c_cancels_the_job_on_the_server() {
    let server = Server::start();
    let child =
        start(&["standard-basis", "--server", &server.url], endless().to_string().as_bytes());
    let id = (0..100_000)
        .find_map(|_| server.get("/v1/jobs")["jobs"][0]["id"].as_str().map(String::from))
        .unwrap();
    shell(&format!("kill -INT {}", child.id()));
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    assert_eq!(server.get(&format!("/v1/jobs/{id}"))["status"], "cancelled");
}

#[test]
fn one_bad_line_does_not_spoil_a_batch() {
    let table = "# a table\r\nx^2+y^3\r\n\r\nx^^2\r\n{\"kind\": \"standard-basis\", \"f\": \"x^4\"}\r\nx^2*y\r\n{\"f\": \r\nx^3+y^4";
    let summary = |item: &Value| {
        let (job, result) = (&item["job"], &item["job"]["result"]);
        let outcomes = [
            &result["milnor_number"],
            &result["multiplicity"],
            &item["error"]["code"],
            &job["error"]["code"],
        ];
        json!([item["line"], outcomes.into_iter().find(|outcome| !outcome.is_null())])
    };
    let expected = json!([
        [2, 2],
        [4, "invalid_polynomial"],
        [5, 3],
        [6, "not_isolated"],
        [7, "invalid_request"],
        [8, 6]
    ]);

    let (code, output, _) = locoh(&["invariants", "--batch", "-", "--json"], table.as_bytes());
    assert_eq!(
        (
            code,
            output
                .lines()
                .map(|line| summary(&serde_json::from_str(line).unwrap()))
                .collect::<Value>()
        ),
        (2, expected.clone())
    );

    let server = Server::start();
    let post = |body: String| {
        let reply = server
            .request(reqwest::Method::POST, "/v1/batch?kind=invariants&wait=200")
            .body(body)
            .send()
            .unwrap();
        reply.json::<Value>().unwrap()["items"]
            .as_array()
            .unwrap()
            .iter()
            .map(summary)
            .collect::<Value>()
    };
    assert_eq!(post(table.into()), expected);
    assert_eq!(
        post(json!(["x^5", {"f": "x^2", "oder": 1}]).to_string()),
        json!([[1, 4], [2, "invalid_request"]])
    );
}
