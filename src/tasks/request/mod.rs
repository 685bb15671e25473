//! From what a user sends to a request, and back to the question that it asks.

pub mod advice;
pub mod batch;
pub mod body;
pub mod catalogue;
#[cfg(any(test, feature = "fuzz"))]
pub mod fuzz;
pub mod numbers;
pub mod preview;
pub mod question;
mod table;
pub mod template;
