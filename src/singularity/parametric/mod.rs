//! Every member of a family at once: the parameter space, cut into strata with one answer each
//! (Nabeshima, Nakamura and Tajima, section 6 of the paper that `cohomology` names).
//!
//! That section branches on each pivot as it comes. Here the dual basis is computed over the function
//! field of one irreducible variety at a time, and only the zeros of its pivots are looked at again.
//! Whether the origin is isolated is decided over that field too, so no bound has to be guessed.

mod exceptions;
mod family;
mod function_field;
mod generic;
mod merge;
mod nested;
mod pieces;
mod points;
mod strata;
#[cfg(test)]
mod tests;

pub use self::family::{Family, Formulas, poles};
pub use self::function_field::{Function, FunctionField, Functions};
pub use self::nested::{expanded, nested};
pub use self::strata::stratify;
