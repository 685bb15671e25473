//! A job as text for a reader, a paper, a spreadsheet, or another algebra system.

mod job;
mod latex;
mod markdown;
mod report;
mod script;
pub mod table;
mod target;
mod text;

pub use self::job::FinishedJob;
pub use self::target::{Destination, Export};
