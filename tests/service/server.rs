//! A server on a free loopback port, with a database of its own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use reqwest::Method;
use reqwest::blocking::{Client, RequestBuilder};
use serde_json::{Value, json};
use tempfile::TempDir;

pub const E12: &str = "x^3+y^7+x*y^5";

/// A request that runs for hours: its answer's coefficients have millions of digits.
pub fn endless() -> Value {
    json!({"f": "(x+2*y+3*z)^7+(7^9000*x-y+z)^7+(x-5^9000*y-z)^7+(x+y+3^9000*z)^7+x^8+(x*y+y*z)^4"})
}

pub fn with(mut request: Value, more: Value) -> Value {
    request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    request
}

pub struct Server {
    process: Child,
    pub url: String,
    pub folder: TempDir,
    flags: Vec<String>,
    client: Client,
}

pub fn command(folder: &TempDir) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_locoh"));
    command.args(["serve", "--listen", "127.0.0.1:0"]).current_dir(folder).env("RUST_LOG", "error");
    command
}

fn launch(folder: &TempDir, flags: &[String]) -> (Child, String) {
    let mut process = command(folder).args(flags).stdout(Stdio::piped()).spawn().unwrap();
    let mut line = String::new();
    BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
    (process, line.split_whitespace().last().expect("the server did not start").to_owned())
}

impl Server {
    pub fn start() -> Self {
        Self::with_flags(&["--workers", "2"])
    }

    pub fn with_flags(flags: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let flags: Vec<String> = flags.iter().map(|flag| flag.to_string()).collect();
        let (process, url) = launch(&folder, &flags);
        let client =
            Client::builder().no_proxy().timeout(Duration::from_secs(300)).build().unwrap();
        Self { process, url, folder, flags, client }
    }

    pub fn kill_and_restart(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
        (self.process, self.url) = launch(&self.folder, &self.flags);
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}{path}", self.url))
    }

    pub fn get(&self, path: &str) -> Value {
        self.request(Method::GET, path).send().unwrap().error_for_status().unwrap().json().unwrap()
    }

    /// The job, or the problem, once it has ended.
    pub fn post(&self, kind: &str, request: &Value) -> Value {
        let request = self.request(Method::POST, &format!("/v1/{kind}?wait=280")).json(request);
        request.send().unwrap().json().unwrap()
    }

    pub fn result(&self, kind: &str, request: &Value) -> Value {
        let mut job = self.post(kind, request);
        assert_eq!(job["status"], "succeeded", "{request}: {job}");
        job["result"].take()
    }

    /// Submits a standard basis without waiting, and returns the job's path.
    pub fn submit(&self, request: &Value) -> String {
        let reply =
            self.request(Method::POST, "/v1/standard-basis?wait=0").json(request).send().unwrap();
        assert_eq!(reply.status(), 202);
        reply.headers()["location"].to_str().unwrap().to_owned()
    }

    /// Each kind, with the example request from the OpenAPI document.
    pub fn examples(&self) -> Vec<(String, Value)> {
        let specification = self.get("/openapi.json");
        let posts = specification["paths"]
            .as_object()
            .unwrap()
            .values()
            .map(|item| &item["post"])
            .filter(|post| post["tags"][0] == "Compute");
        posts
            .map(|post| {
                (
                    post["operationId"].as_str().unwrap().into(),
                    post["requestBody"]["content"]["application/json"]["example"].clone(),
                )
            })
            .collect()
    }

    pub fn cancel(&self, job: &str) -> Value {
        self.request(Method::DELETE, job)
            .send()
            .unwrap()
            .error_for_status()
            .unwrap()
            .json()
            .unwrap()
    }

    pub fn await_end(&self, job: &str) -> Value {
        self.get(&format!("{job}?wait=280"))
    }

    pub fn await_running(&self, path: &str) {
        for _ in 0..20_000 {
            let job = self.get(&format!("{path}?wait=0.01"));
            if job["progress"].is_object() {
                return assert_eq!(job["status"], "running");
            }
            assert!(job["finished_at"].is_null(), "{}", job["error"]);
        }
        panic!("{path} never ran");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
