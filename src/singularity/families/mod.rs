//! The local b-function of every member of a family: the parameter space, cut into strata.
//!
//! On an irreducible variety of parameters the b-function is constant off some smaller varieties,
//! its *exceptions*. `descent` follows those down from the whole space, and chooses the method for
//! each variety by its general member.
//!
//! - `periods` takes a semi-quasi-homogeneous one, with `expansion`, `principal_part` and `ranks`.
//! - `lattice` takes any other isolated singularity, with `deferred` and `pivoting`.
//! - `triviality` sees whether the members are all alike, and `weyl` takes anything, with `operators`
//!   and `annihilator`. Both use `bases`.
//! - `levels` joins the varieties to sets with one answer, and `description` makes those readable.

mod annihilator;
mod bases;
mod deferred;
mod descent;
mod description;
mod driver;
mod expansion;
mod lattice;
mod levels;
mod members;
mod operators;
mod periods;
mod pivoting;
mod principal_part;
mod ranks;
mod triviality;
mod weights;
mod weyl;

pub use self::description::Description;
pub use self::driver::{Family, stratify_by_b_function};
