//! The trait that the engine is written over, the rationals, and prime fields.

pub mod field;
pub mod opaque;
pub mod primes;
pub mod small_field;
pub mod trace;
