//! Multiplier ideals and jumping numbers, of a polynomial or an ideal, and an ideal's b-function.
//!
//! - `driver` chooses the method, and `ladder` holds the jumps and continues them by Skoda's theorem.
//! - `newton` takes what is nondegenerate for its Newton `polyhedron`, and `points` what is log
//!   canonical away from finitely many points. At each, the ideals have `finite` colength.
//! - `operators` takes all the rest, through Ann f^s and a `contraction` for each root.
//! - `combination` is the hypersurface that stands for an ideal.

mod combination;
mod contraction;
mod driver;
mod finite;
mod ladder;
mod newton;
mod operators;
mod points;
mod polyhedron;
mod subject;
#[cfg(test)]
mod tests;

pub use self::combination::Combination;
pub use self::driver::multiplier_ideals;
pub use self::ladder::Jump;
pub use self::subject::Subject;
