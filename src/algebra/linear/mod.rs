//! Sparse linear algebra over any field.

pub mod echelon;
pub mod krylov;
pub mod span;
pub mod sparse;
