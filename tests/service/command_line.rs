use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::server::{E12, Server, endless, job_path};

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
        "Question: standard-basis\n  Variables: x, y\n  Polynomial: y^7+x*y^5+x^3\n  Ideal: Jacobian\n  Point: (0, 0)\n  Monomial order: dualdeglex\n\
         Multiplicity: 12\nBasis:\n  x^2+1/3*y^5\n  x*y^4+7/5*y^6\n  y^8\nVerification: proved\n"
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
fn with_json_every_failure_is_printed_as_json() {
    for (arguments, code) in [
        (&["invariants", "--file", "/no/such/file"][..], "not_found"),
        (&["invariants", "--batch", "/no/such/file"], "not_found"),
        (&["invariants", "--batch", "-"], "invalid_request"),
        (&["invariants", "x^2", "--order", "lex"], "invalid_request"),
        (&["invariants", "x^"], "invalid_polynomial"),
        (&["invariants", "x^2*y"], "not_isolated"),
    ] {
        let (status, output, _) = locoh(&[arguments, &["--json"]].concat(), b"");
        let failure: Value = serde_json::from_str(&output).expect(&output);
        assert_eq!((status != 0, &failure["error"]["code"]), (true, &json!(code)), "{arguments:?}");
    }
}

#[test]
fn a_kind_that_takes_one_polynomial_says_so() {
    let (code, _, complaint) = locoh(&["spectrum", "x^2", "y^3"], b"");
    assert!(code == 2 && complaint.contains("one polynomial"), "{complaint}");
}

#[test]
fn a_failure_names_the_jobs_that_apply() {
    assert!(locoh(&["invariants", "x^2*y"], b"").2.contains("`b-function`"));
    let server = Server::start();
    let problem = server.post("invariants", &json!({"f": "x^2*y+a*x^2"}));
    let job = server.get(&job_path(&problem));
    assert_eq!(problem["notes"], job["notes"]);
    let note = |place: usize| job["notes"][place].as_str().unwrap();
    assert!(note(0).contains("`a`") && note(1).contains("`b-function`"), "{job}");
}

#[test]
fn a_batch_asks_what_the_single_job_asks() {
    let server = Server::start();
    for (kind, flags, query, multiplicity) in [
        ("primary-decomposition", &[][..], "", "/components/0/multiplicity"),
        ("primary-decomposition", &["--jacobian"], "&subject=f", "/components/0/multiplicity"),
        ("standard-basis", &[], "", "/multiplicity"),
        ("standard-basis", &["--generators"], "&subject=generators", "/multiplicity"),
    ] {
        let json = |arguments: &[&str]| -> Value {
            serde_json::from_str(&locoh(&[&[kind, "--json"], flags, arguments].concat(), b"x^3").1)
                .unwrap()
        };
        let single = json(&["x^3"]);
        assert_eq!(json(&["--batch", "-"])["job"], single);
        let posted = server
            .request(reqwest::Method::POST, &format!("/v1/batch?kind={kind}&wait=200{query}"));
        let posted: Value = posted.body("x^3").send().unwrap().json().unwrap();
        assert_eq!(posted["items"][0]["job"]["result"], single["result"]);
        let is_generator = (kind == "primary-decomposition") == flags.is_empty();
        assert_eq!(
            single["result"].pointer(multiplicity).unwrap(),
            if is_generator { 3 } else { 2 }
        );
    }
}

#[test]
fn a_table_keeps_its_names_and_comes_back_as_csv() {
    let table = "Simple germs\r\nName;Polynomial;Point\r\nA_2;x^3+y^2;\r\n;;\r\n=moved;-(x-1)^2+y^4;1, 0\r\nbad;x^^2;\r\n";
    let (_, output, _) = locoh(&["invariants", "--batch", "-", "--json"], table.as_bytes());
    let first: Value = serde_json::from_str(output.lines().next().unwrap()).unwrap();
    assert_eq!(json!([first["line"], first["name"], first["text"]]), json!([3, "A_2", "x^3+y^2"]));

    let server = Server::start();
    let posted =
        server.request(reqwest::Method::POST, "/v1/batch?kind=invariants&wait=200&format=csv");
    let (code, printed, _) =
        locoh(&["invariants", "--batch", "-", "--format", "csv"], table.as_bytes());
    assert_eq!(code, 2);
    for text in [printed, posted.body(table).send().unwrap().text().unwrap()] {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let rows: Vec<String> = reader
            .records()
            .map(|row| row.unwrap().iter().take(6).collect::<Vec<_>>().join("|"))
            .collect();
        let expected = [
            "line|name|input|kind|status|milnor_number",
            "3|A_2|x^3+y^2|invariants|succeeded|2",
            "5| =moved| -(x-1)^2+y^4|invariants|succeeded|3",
            "6|bad|x^^2|invariants|failed|",
        ];
        assert_eq!(rows, expected);
    }
    let empty = server.request(reqwest::Method::POST, "/v1/batch?kind=invariants").body("name,f\n");
    crate::server::problem(empty, 400, "invalid_request");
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
