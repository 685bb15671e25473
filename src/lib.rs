//! Exact computation in singularity theory.
//!
//! The product is the `locoh` service; see the README. As a library it offers the same jobs, with
//! the same JSON, in the calling thread:
//!
//! ```
//! let request = serde_json::json!({"f": "x^3 + y^7 + x*y^5"});
//! let result = locoh::compute("standard-basis", &request)?;
//! assert_eq!(result["basis"][2], "y^8");
//! # Ok::<(), locoh::Error>(())
//! ```

// Without the server, what only it calls is unused.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

mod algebra;
mod bfunction;
mod brieskorn;
mod budget;
#[cfg(feature = "server")]
mod cli;
mod cohomology;
mod error;
#[cfg(feature = "server")]
mod export;
mod groebner;
mod holonomic;
#[cfg(feature = "server")]
mod http;
mod ideals;
#[cfg(feature = "server")]
mod jobs;
#[cfg(feature = "server")]
mod metrics;
mod parallel;
mod parametric;
mod race;
#[cfg(feature = "server")]
mod store;
#[cfg(feature = "server")]
mod supervisor;
mod syntax;
mod tasks;
mod verification;
#[cfg(feature = "server")]
mod workers;

#[cfg(feature = "server")]
#[doc(hidden)]
pub use cli::main;
pub use error::{Error, ErrorCode, Position};
pub use tasks::compute;
#[cfg(feature = "fuzz")]
#[doc(hidden)]
pub use tasks::fuzz::fuzz_reader;
