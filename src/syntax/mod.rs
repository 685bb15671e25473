//! Reading and printing polynomials.

mod characters;
pub mod limits;
mod print;
mod read;

pub use self::characters::greek_name;
pub use self::print::{
    DecimalPolynomial, Format, ParametricPolynomial, Printed, Printer, latex_name,
};
#[cfg(test)]
pub use self::read::read_for_tests;
pub use self::read::{
    Called, Declared, Effort, Expected, Generator, Numbers, Reading, RingOrder, Source, Subject,
    check_names, generator_sequence, is_greek, is_made_of_coordinates, radicand_of,
    read_polynomial, stem,
};
