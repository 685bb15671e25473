//! A server on a free loopback port, with a database of its own.

use std::sync::Arc;
use std::time::Duration;

use reqwest::Method;
use reqwest::blocking::{Client, RequestBuilder};
use rustix::process::Signal;
use serde_json::{Value, json};

use crate::database::Database;
use crate::process::Process;

pub const E12: &str = "x^3+y^7+x*y^5";
pub const ONE_AT_A_TIME: [&str; 4] = ["--workers", "1", "--express-seconds", "0"];

/// A request that runs for hours: its answer's coefficients have millions of digits.
pub fn endless() -> Value {
    json!({"f": "(x+2*y+3*z)^7+(7^9000*x-y+z)^7+(x-5^9000*y-z)^7+(x+y+3^9000*z)^7+x^8+(x*y+y*z)^4"})
}

pub fn with(mut request: Value, more: Value) -> Value {
    request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    request
}

pub fn job_path(job: &Value) -> String {
    format!("/v1/jobs/{}", job["id"].as_str().unwrap())
}

#[track_caller]
pub fn problem(request: RequestBuilder, status: u16, code: &str) -> Value {
    let reply = request.send().unwrap();
    assert_eq!(reply.headers()["content-type"], "application/problem+json", "{}", reply.url());
    let found = reply.status();
    let problem: Value = reply.json().unwrap();
    assert_eq!(
        (found.as_u16(), &problem["status"], &problem["code"]),
        (status, &json!(status), &json!(code)),
        "{problem}"
    );
    problem
}

pub struct Server {
    pub process: Process,
    pub url: String,
    pub database: Arc<Database>,
    pub arguments: Vec<String>,
    client: Client,
}

fn arguments(database: &Database, start: &[&str], flags: &[&str]) -> Vec<String> {
    let shared = ["--database", &database.url, "--takeover-seconds", "3"];
    [start, &shared, flags].concat().into_iter().map(String::from).collect()
}

impl Server {
    pub fn start() -> Self {
        Self::with_flags(&["--workers", "2"])
    }

    pub fn with_flags(flags: &[&str]) -> Self {
        Self::on(Database::new().into(), flags)
    }

    pub fn on(database: Arc<Database>, flags: &[&str]) -> Self {
        let arguments = arguments(&database, &["serve", "--listen", "127.0.0.1:0"], flags);
        let process = Process::start(database.folder.path(), &arguments);
        let client =
            Client::builder().no_proxy().timeout(Duration::from_secs(300)).build().unwrap();
        Self { url: process.url.clone(), process, database, arguments, client }
    }

    /// A `locoh worker` on the same database.
    pub fn worker(&self, flags: &[&str]) -> Process {
        let arguments = arguments(&self.database, &["worker", "--workers", "1"], flags);
        Process::start(self.database.folder.path(), &arguments)
    }

    pub fn restart(&mut self) {
        self.process = Process::start(self.database.folder.path(), &self.arguments);
        self.url = self.process.url.clone();
    }

    pub fn kill_and_restart(&mut self) {
        self.process.stop(Signal::KILL);
        self.restart();
    }

    pub fn status(&self, path: &str) -> u16 {
        self.request(Method::GET, path).send().unwrap().status().as_u16()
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
