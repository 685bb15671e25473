//! A client of a locoh server.

use std::io::BufReader;
use std::time::Duration;

use serde_json::Value;
use ureq::http::{Method, Request, header};

use crate::export::Destination;
use crate::runtime::error::{Error, ErrorCode, Result};

pub const DEFAULT_ADDRESS: &str = "http://localhost:8080";
const RATE_PAUSE: Duration = Duration::from_millis(250);

pub struct Remote {
    address: String,
    key: Option<String>,
    agent: ureq::Agent,
}

impl Remote {
    pub fn new(url: &str, key: Option<&String>) -> Self {
        let scheme = if url.contains("://") { "" } else { "http://" };
        let settings = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .timeout_connect(Some(Duration::from_secs(10)));
        Self {
            address: format!("{scheme}{}", url.trim_end_matches('/')),
            key: key.map(|key| key.trim().to_owned()),
            agent: settings.build().into(),
        }
    }

    pub fn destination(&self) -> Destination<'_> {
        Destination { address: &self.address, needs_key: self.key.is_some() }
    }

    pub fn check_ready(&self) -> Result<()> {
        self.call(Method::GET, "/readyz", "").map(drop)
    }

    /// The reply, unless it is a problem or a job that failed. It keeps to the key's rate.
    pub fn call(&self, method: Method, path: &str, body: &str) -> Result<Value> {
        loop {
            match self.call_once(method.clone(), path, body) {
                Err(error) if error.code == ErrorCode::RateLimited => {
                    std::thread::sleep(RATE_PAUSE)
                }
                outcome => return outcome,
            }
        }
    }

    fn call_once(&self, method: Method, path: &str, body: &str) -> Result<Value> {
        let unreachable = |why: &dyn std::fmt::Display| {
            Error::internal(format!("no answer from {}: {why}", self.address))
        };
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.address));
        if let Some(key) = &self.key {
            request = request.header(header::AUTHORIZATION, format!("Bearer {key}"));
        }
        let request = request.body(body).map_err(|why| unreachable(&why))?;
        let reply = self.agent.run(request).map_err(|why| unreachable(&why))?;
        let is_success = reply.status().is_success();
        let value: Value = serde_json::from_reader(BufReader::new(reply.into_body().into_reader()))
            .map_err(|why| unreachable(&why))?;
        match if is_success { value.get("error") } else { Some(&value) } {
            Some(error) => {
                Err(serde_json::from_value(error.clone())
                    .unwrap_or_else(|_| Error::internal(error)))
            }
            None => Ok(value),
        }
    }
}
