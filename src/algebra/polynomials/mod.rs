//! Monomials, their orders, and polynomials.

pub mod leading;
pub mod monomial;
pub mod order;
pub mod polynomial;
pub mod staircase;
pub mod table;
pub mod terms;
pub mod univariate;
pub mod variables;
