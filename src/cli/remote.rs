//! A client of a locoh server.

use std::fmt::Display;
use std::io::BufReader;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use ureq::http::{Method, Request, Response, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::export::Destination;
use crate::runtime::error::{Error, ErrorCode, Result};

pub const DEFAULT_ADDRESS: &str = "http://localhost:8080";
/// Where a curl export goes when no server ran the job.
pub const DEFAULT_DESTINATION: Destination =
    Destination { address: DEFAULT_ADDRESS, needs_key: false };
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const RATE_PAUSE: Duration = Duration::from_millis(250);

pub struct Remote {
    address: String,
    key: Option<String>,
    agent: ureq::Agent,
}

/// Trusts the system's roots, or else those that `SSL_CERT_FILE` and `SSL_CERT_DIR` name.
fn tls_config() -> TlsConfig {
    let found = rustls_native_certs::load_native_certs().certs;
    let roots: Vec<_> = found.iter().map(|root| Certificate::from_der(root).to_owned()).collect();
    #[expect(deprecated, reason = "the other provider adds post-quantum keys, and a long C build")]
    let provider = rustls::crypto::ring::default_provider();
    TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(provider))
        .root_certs(RootCerts::new_with_certs(&roots))
        .build()
}

impl Remote {
    pub fn new(url: &str, key: Option<&String>) -> Self {
        let (scheme, rest) = url.split_once("://").unwrap_or(("http", url));
        let scheme = scheme.to_ascii_lowercase();
        let mut settings = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            // Following one would lose the body and the key.
            .max_redirects(0)
            .timeout_connect(Some(CONNECT_TIMEOUT));
        // Reading the roots takes longer than a small job.
        if scheme == "https" {
            settings = settings.tls_config(tls_config());
        }
        Self {
            address: format!("{scheme}://{}", rest.trim_end_matches('/')),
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
            match self.read_reply(self.send(method.clone(), path, body)?) {
                Err(error) if error.code == ErrorCode::RateLimited => {
                    std::thread::sleep(RATE_PAUSE)
                }
                outcome => return outcome,
            }
        }
    }

    fn no_answer(&self, why: impl Display) -> Error {
        Error::internal(format!("no answer from {}: {why}", self.address))
    }

    fn send(&self, method: Method, path: &str, body: &str) -> Result<Response<ureq::Body>> {
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.address));
        if let Some(key) = &self.key {
            request = request.header(header::AUTHORIZATION, format!("Bearer {key}"));
        }
        let request = request.body(body).map_err(|why| self.no_answer(why))?;
        self.agent.run(request).map_err(|why| {
            let remedy = "; for a private authority, set SSL_CERT_FILE to its certificate's file";
            self.no_answer(format!("{why}{}", if has_unknown_issuer(&why) { remedy } else { "" }))
        })
    }

    fn read_reply(&self, reply: Response<ureq::Body>) -> Result<Value> {
        let status = reply.status();
        if status.is_redirection()
            && let Some(location) = reply.headers().get(header::LOCATION)
        {
            return Err(self.no_answer(format!("it redirects to {location:?}")));
        }
        let body = BufReader::new(reply.into_body().into_reader());
        let value: Value = match serde_json::from_reader(body) {
            Ok(value) => value,
            Err(why) if status.is_success() => return Err(self.no_answer(why)),
            // A proxy has error pages of its own.
            Err(_) => return Err(self.no_answer(format!("HTTP status {status}"))),
        };
        let failure = if status.is_success() { value.get("error") } else { Some(&value) };
        let Some(failure) = failure else { return Ok(value) };
        Err(serde_json::from_value(failure.clone()).unwrap_or_else(|_| Error::internal(failure)))
    }
}

fn has_unknown_issuer(error: &ureq::Error) -> bool {
    let cause = match error {
        ureq::Error::Rustls(cause) => Some(cause),
        ureq::Error::Io(error) => error.get_ref().and_then(|cause| cause.downcast_ref()),
        _ => None,
    };
    cause == Some(&rustls::CertificateError::UnknownIssuer.into())
}
