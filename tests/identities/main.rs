//! Seeded tests of defining identities, through the library's JSON interface.

mod b_function;
mod bernstein_sato;
mod families;
mod fields;
mod holonomic;
mod local;
mod local_ring;
mod multiplier;
mod parametric;
mod singularities;
mod support;
