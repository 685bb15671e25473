//! The local ring at the origin modulo an ideal of any dimension.
//!
//! - `division` divides power series degree by degree, and `completion` finds a standard basis so.
//! - `criterion` tells from `syzygies` when that is complete, and `graded` makes them take turns.
//! - `lazard` serves the order that has no degrees.
//! - `plan` does all this and `membership` modulo primes, and `solve` lifts what was of use.

mod completion;
mod criterion;
mod division;
mod graded;
mod hilbert;
mod lazard;
mod membership;
mod plan;
mod solve;
mod syzygies;

pub use self::solve::local_ring;
