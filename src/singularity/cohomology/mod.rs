//! Algebraic local cohomology at the origin, and what is read off it.
//!
//! The classes that an ideal I kills form the dual space of O/I. Its reduced basis has one class
//! for each standard monomial, its head term; the coefficients of a monomial in all the classes are
//! that monomial's normal form (Tajima, Nakamura and Nabeshima, "Standard bases and algebraic local
//! cohomology for zero dimensional ideals").
//!
//! - `sweep` finds the head terms, and the classes' coefficients at the corners, over any field.
//! - `dual` reads the standard basis, normal forms and whole classes off those.
//! - `reorder` changes to any other order.
//! - `solve` gets the answers over Q, and `certificate` proves them.

mod certificate;
mod dual;
mod isolation;
mod reorder;
mod solve;
mod sweep;
mod syzygies;
#[cfg(test)]
mod tests;

pub use isolation::is_plainly_not_isolated;
pub use solve::{CURVE_SEARCH_PACE, LocalIdeal, Question, Solution, dual_over, solve};
