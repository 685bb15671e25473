//! Where a hypersurface is singular, and what each of its singularities is called.

mod arnold;
mod branches;
mod complete_intersection;
mod corank_three;
mod corank_two;
mod determinacy;
mod determinator;
mod germ;
mod invariants;
mod sections;
mod singular_locus;
mod staircase;

pub use self::complete_intersection::{CompleteIntersection, complete_intersection};
pub use self::invariants::{Details, Invariants, invariants};
pub use self::singular_locus::{Ambient, SingularPoints, singular_locus};
