//! How long a request waits for its job.

use std::time::Duration;

use crate::runtime::error::{Error, Result};

pub const DEFAULT_WAIT_SECONDS: f64 = 10.0;
const MAX_WAIT_SECONDS: f64 = 86_400.0;

pub fn duration(wait: Option<f64>, default_seconds: f64) -> Result<Duration> {
    match wait.unwrap_or(default_seconds) {
        seconds @ 0.0.. => Ok(Duration::from_secs_f64(seconds.abs().min(MAX_WAIT_SECONDS))),
        _ => Err(Error::invalid_field("wait", "it must be a number of seconds, 0 or more")),
    }
}
