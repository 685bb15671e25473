//! What every computation runs within: errors, limits, idle cores and races.

pub mod budget;
pub mod error;
pub mod parallel;
pub mod race;
