//! Multiplier ideals and jumping numbers, of a polynomial or an ideal, and an ideal's b-function.
//!
//! - `driver` chooses the method, and `ladder` holds the jumps and continues them by Skoda's theorem.
//! - `newton` takes what is nondegenerate for its Newton `polyhedron`, and `points` what is log
//!   canonical away from finitely many points. At each, the ideals have `finite` colength.
//! - `operators` takes all the rest, by a `descent` through the roots. Its relations come from Ann f^s,
//!   or from the `graph` of the generators.
//! - `b_function` races the graph against the `combination`, a hypersurface that stands for the ideal.

mod b_function;
mod combination;
mod descent;
mod driver;
mod finite;
mod graph;
mod ladder;
mod newton;
mod operators;
mod points;
mod polyhedron;
mod subject;
#[cfg(test)]
mod tests;
mod weights;

pub use self::b_function::{b_function_of_ideal, b_function_of_ideal_over_numbers};
pub use self::driver::multiplier_ideals;
pub use self::ladder::Jump;
pub use self::subject::Subject;
