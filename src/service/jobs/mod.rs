//! A job as its client sees it. The store holds all state, and `workers` does the computing.

mod life_cycle;
mod recent;
mod texts;
mod view;

pub use self::life_cycle::{Jobs, Owner};
pub use self::texts::MemoryShare;
pub use self::view::{Job, JobPage, View};
