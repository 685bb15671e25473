//! What every computation runs within: errors, limits, idle cores and races.

pub mod budget;
pub mod cost;
pub mod error;
pub mod parallel;
pub mod race;
