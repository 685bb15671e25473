//! Arithmetic that knows nothing of singularities: fields, monomials, orders, polynomials, sparse
//! elimination, and lifting from finite fields to the rationals.

pub mod field;
pub mod lifting;
pub mod monomial;
pub mod order;
pub mod polynomial;
pub mod primes;
pub mod span;
pub mod sparse;
pub mod staircase;
pub mod table;
