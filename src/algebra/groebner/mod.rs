//! Gröbner bases of left ideals and modules over any field, in commutative rings and Weyl algebras.
//!
//! One F4 serves all of them. Only the product of a monomial and a row differs, and the criterion
//! for coprime leading monomials, which needs commutativity.

mod dimension;
mod f4;
mod finite_algebra;
mod matrix;
mod modular_point;
mod operations;
mod packed;
mod pairs;
mod product;
mod ring;
#[cfg(test)]
mod tests;

pub use self::dimension::IndependentSet;
pub use self::f4::{Basis, groebner_basis};
pub use self::finite_algebra::Multiplication;
pub use self::modular_point::ModularPoint;
pub use self::operations::*;
pub use self::ring::{Ring, Selection, checked_degree};
