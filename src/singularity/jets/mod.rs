//! Jets of germs, over any field.

pub mod series;
pub mod splitting;
