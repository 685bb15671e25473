//! The fields that kinds share.

pub mod common;
pub mod d_module;
pub mod local;
pub mod orders;
pub mod strata;
pub mod system;
