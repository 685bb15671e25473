//! Arithmetic that knows nothing of singularities: fields, monomials, orders, polynomials, sparse
//! elimination, and lifting from finite fields to the rationals.

pub mod echelon;
pub mod extension;
pub mod field;
pub mod flint;
pub mod lifting;
pub mod linear;
pub mod monomial;
pub mod order;
pub mod polynomial;
pub mod primes;
pub mod rates;
pub mod rational_functions;
pub mod roots;
pub mod small_field;
pub mod span;
pub mod sparse;
pub mod staircase;
pub mod table;
pub mod terms;
pub mod univariate;
mod vectors;
