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
#[cfg(feature = "server")]
mod cli;
#[cfg(feature = "server")]
mod export;
mod runtime;
#[cfg(feature = "server")]
mod service;
mod singularity;
mod syntax;
mod tasks;

#[cfg(feature = "server")]
#[doc(hidden)]
pub use cli::main;
pub use runtime::error::{Error, ErrorCode, Position};
pub use tasks::compute;
#[cfg(feature = "fuzz")]
#[doc(hidden)]
pub use tasks::request::fuzz::fuzz_reader;
