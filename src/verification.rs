//! What stands behind an answer.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// How sure an answer is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Verification {
    /// Found modulo primes, and confirmed by a whole run at a fresh random prime.
    Modular,
    /// Exact over the rationals, or checked by an exact certificate.
    Proved,
}
