//! The fields that kinds share.

pub mod common;
pub mod d_module;
pub mod local;
pub mod notation;
mod notes;
pub mod orders;
pub mod reader;
pub mod stored;
pub mod strata;
pub mod system;
