//! Seeded tests of defining identities, through the library's JSON interface.

mod local;
mod support;
