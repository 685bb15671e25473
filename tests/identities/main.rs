//! Seeded tests of defining identities, through the library's JSON interface.

mod b_function;
mod holonomic;
mod local;
mod parametric;
mod support;
