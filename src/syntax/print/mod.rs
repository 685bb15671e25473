//! Storing and printing polynomials.

mod decimal;
mod parametric;
mod printer;
mod product;

pub use self::decimal::DecimalPolynomial;
pub use self::parametric::ParametricPolynomial;
pub use self::printer::{Format, Printed, Printer, latex_name};
