//! API keys: who is asking, and whether too often.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::extract::{Request, State};
use axum::http::{HeaderMap, header};
use axum::middleware::Next;
use axum::response::Response;

use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::jobs::Owner;
use crate::tasks::request::body::decode;

const MIN_SECRET_LENGTH: usize = 16;
/// A key may save up this many seconds' worth of requests.
const BURST: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[group(id = "keys")]
#[command(next_help_heading = "API keys (a limit of 0 is none)")]
pub struct Settings {
    /// Keys as NAME:SECRET[:RATE[:JOBS]], with commas between them
    #[arg(long, env = "LOCOH_API_KEYS", hide_env_values = true, value_name = "KEYS")]
    api_keys: Option<String>,
    /// A file of keys, one to a line
    #[arg(long, env = "LOCOH_API_KEYS_FILE", value_name = "PATH")]
    api_keys_file: Option<PathBuf>,
    /// Requests a second, for a key that gives no RATE
    #[arg(long, env = "LOCOH_KEY_RATE", default_value_t = 100, value_name = "N")]
    key_rate: u32,
    /// Jobs queued or running at once, for a key that gives no JOBS
    #[arg(long, env = "LOCOH_KEY_JOBS", default_value_t = 1000, value_name = "N")]
    key_jobs: u32,
}

struct Key {
    owner: Owner,
    /// Of the secret. These compare in constant time.
    hash: blake3::Hash,
    rate: u32,
    /// When the requests so far would have been served, had they come at exactly the rate.
    caught_up_at: Mutex<Instant>,
}

pub struct Keys(Vec<Key>);

impl Keys {
    pub fn load(settings: &Settings) -> Result<Self> {
        let mut keys = Self(Vec::new());
        if let Some(list) = &settings.api_keys {
            keys.add("--api-keys", list.split(','), settings)?;
        }
        if let Some(path) = &settings.api_keys_file {
            let flag = "--api-keys-file";
            let bytes = std::fs::read(path).map_err(|why| Error::invalid_field(flag, why))?;
            keys.add(flag, decode(&bytes).map_err(|why| why.in_field(flag))?.lines(), settings)?;
        }
        Ok(keys)
    }

    /// An error names an entry by its place, never by its text.
    fn add<'a>(
        &mut self,
        flag: &str,
        entries: impl Iterator<Item = &'a str>,
        settings: &Settings,
    ) -> Result<()> {
        let before = self.0.len();
        for (place, entry) in (1..).zip(entries.map(str::trim)) {
            if entry.is_empty() || entry.starts_with('#') {
                continue;
            }
            let refuse = |why: &str| Error::invalid_field(flag, format!("entry {place} {why}"));
            let key = Key::read(entry, settings).map_err(|why| refuse(&why))?;
            if self.0.iter().any(|other| other.hash == key.hash) {
                return Err(refuse("repeats an earlier secret"));
            }
            self.0.push(key);
        }
        // An empty list is more likely a mistake than a wish to let everybody in.
        if self.0.len() == before {
            return Err(Error::invalid_field(flag, "it holds no key"));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn admit(&self, headers: &HeaderMap) -> Result<Owner> {
        if self.is_empty() {
            return Ok(Owner { name: String::new(), max_unfinished: u32::MAX });
        }
        let refuse = |why: &str| Error::new(ErrorCode::Unauthorized, why);
        let secret = secret_in(headers)
            .ok_or_else(|| refuse("this server needs a key: send `Authorization: Bearer KEY`"))?;
        let hash = blake3::hash(secret.as_bytes());
        let key =
            self.0.iter().fold(None, |found, key| (key.hash == hash).then_some(key).or(found));
        let key = key.ok_or_else(|| refuse("this server does not know that key"))?;
        tracing::Span::current().record("key_name", &key.owner.name);
        key.count_request()?;
        Ok(key.owner.clone())
    }
}

fn secret_in(headers: &HeaderMap) -> Option<&str> {
    let text = |name: &str| headers.get(name)?.to_str().ok();
    let bearer = text(header::AUTHORIZATION.as_str())
        .and_then(|value| value.split_once(' '))
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    bearer.map(|(_, secret)| secret.trim()).or_else(|| text("x-api-key"))
}

impl Key {
    fn read(entry: &str, settings: &Settings) -> Result<Self, String> {
        let misshapen = || "is not NAME:SECRET[:RATE[:JOBS]]".to_owned();
        let parts: Vec<&str> = entry.split(':').map(str::trim).collect();
        let (&[name, secret, ..], ..=4) = (&parts[..], parts.len()) else {
            return Err(misshapen());
        };
        let limit = |at: usize, default: u32| match parts.get(at) {
            None | Some(&"") => Ok(default),
            Some(text) => text.parse().map_err(|_| misshapen()),
        };
        if name.is_empty() || name.contains(char::is_control) {
            return Err(misshapen());
        }
        if secret.len() < MIN_SECRET_LENGTH || !secret.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(format!(
                "needs a secret of {MIN_SECRET_LENGTH} or more ASCII characters, without spaces"
            ));
        }
        let max_unfinished = Some(limit(3, settings.key_jobs)?).filter(|&jobs| jobs > 0);
        Ok(Self {
            owner: Owner { name: name.into(), max_unfinished: max_unfinished.unwrap_or(u32::MAX) },
            hash: blake3::hash(secret.as_bytes()),
            rate: limit(2, settings.key_rate)?,
            caught_up_at: Mutex::new(Instant::now()),
        })
    }

    fn count_request(&self) -> Result<()> {
        let Some(interval) = Duration::from_secs(1).checked_div(self.rate) else { return Ok(()) };
        let mut caught_up_at = self.caught_up_at.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        let next = now.max(*caught_up_at) + interval;
        if next > now + BURST {
            let why = format!("this key's limit of requests a second is {}", self.rate);
            return Err(Error::new(ErrorCode::RateLimited, why));
        }
        *caught_up_at = next;
        Ok(())
    }
}

/// Gives the request its `Owner`, or refuses it.
pub async fn authenticate(
    State(keys): State<Arc<Keys>>,
    mut request: Request,
    next: Next,
) -> Result<Response> {
    let owner = keys.admit(request.headers())?;
    request.extensions_mut().insert(owner);
    Ok(next.run(request).await)
}
