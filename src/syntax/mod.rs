//! Reading and printing polynomials.

mod characters;
pub mod limits;
mod print;
mod read;

pub use self::print::{DecimalPolynomial, Format, ParametricPolynomial, Printed, Printer};
#[cfg(test)]
pub use self::read::read_for_tests;
pub use self::read::{Reading, Source, check_names, if_quick, read_rational};
