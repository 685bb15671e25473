//! The fields that kinds share.

pub mod coefficients;
pub mod common;
pub mod d_module;
pub mod factors;
pub mod family;
mod field_choice;
pub mod function_or_ideal;
pub mod invariants;
pub mod local;
pub mod notation;
mod notes;
pub mod orders;
mod point;
pub mod reader;
pub mod stored;
pub mod strata;
pub mod system;
pub mod texts;
