//! The methods of singularity theory, one folder for each.

pub mod bfunction;
pub mod brieskorn;
pub mod cohomology;
pub mod families;
pub mod germs;
pub mod jets;
pub mod local_ring;
pub mod multiplier;
pub mod parametric;
pub mod zero_dimensional;
