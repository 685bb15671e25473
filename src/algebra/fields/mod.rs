//! The fields that the engine computes over.

pub mod extension;
pub mod field;
pub mod primes;
pub mod rational_functions;
pub mod small_field;
