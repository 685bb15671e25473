//! Algebra that knows nothing of singularities.

pub mod bases;
pub mod coefficients;
pub mod extensions;
pub mod fields;
pub mod flint;
pub mod groebner;
pub mod ideals;
pub mod lifting;
pub mod linear;
pub mod polynomials;
pub mod rates;
pub mod roots;
pub mod sorting;
mod vectors;
pub mod verification;
