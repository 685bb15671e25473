//! The reduced Gröbner basis of an ideal, in any global order and over any field of coefficients.

mod conversion;
mod orders;
mod solve;

pub use self::solve::{ReducedBasis, reduced_basis};
