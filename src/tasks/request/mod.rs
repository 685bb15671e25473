//! From what a user sends to a request.

pub mod batch;
pub mod body;
#[cfg(any(test, feature = "fuzz"))]
pub mod fuzz;
pub mod preview;
