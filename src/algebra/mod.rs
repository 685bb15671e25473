//! Algebra that knows nothing of singularities.

pub mod fields;
pub mod flint;
pub mod groebner;
pub mod ideals;
pub mod lifting;
pub mod linear;
pub mod polynomials;
pub mod rates;
pub mod roots;
mod vectors;
pub mod verification;
