//! A job as input for another algebra system: its rings, its polynomials, and the answer.

mod asir;
mod contents;
mod macaulay2;
mod names;
mod ring;
mod sage;
mod singular;
mod system;
mod values;
mod writer;

pub use self::asir::Asir;
pub use self::macaulay2::Macaulay2;
pub use self::sage::Sage;
pub use self::singular::Singular;
pub use self::system::System;
pub use self::writer::write;
