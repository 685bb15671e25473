//! Sparse linear algebra over any field.

pub mod block;
pub mod echelon;
pub mod krylov;
pub mod rows;
pub mod span;
pub mod sparse;
