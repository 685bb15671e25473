//! Time, as the tables keep it.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// How soon something that the database refused is tried again.
pub const RETRY_PAUSE: Duration = Duration::from_secs(1);

/// Milliseconds since the Unix epoch.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as i64
}
