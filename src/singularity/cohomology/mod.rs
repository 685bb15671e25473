//! Algebraic local cohomology at the origin, and what is read off it.
//!
//! The classes that an ideal I kills form the dual space of O/I. Its reduced basis has one class
//! for each standard monomial, its head term; the coefficients of a monomial in all the classes are
//! that monomial's normal form. Sections and theorems that this folder cites are those of Nabeshima,
//! Nakamura and Tajima, "代数的局所コホモロジーの計算法とそれを用いたスタンダード基底・グレブナー基底計算について".
//!
//! - `sweep` finds the head terms, and the classes' coefficients at the corners, over any field.
//! - `dual` reads the standard basis, normal forms and whole classes off those.
//! - `reorder` changes to any other order.
//! - `computation` lifts the answers to Q, `certificate` checks them exactly, and `solve` does both.
//! - `over_field` does the same over number fields and prime fields.

mod certificate;
mod computation;
mod conditions;
mod dual;
mod isolation;
mod over_field;
mod reorder;
mod solve;
mod sweep;
mod syzygies;
#[cfg(test)]
mod tests;

pub use self::computation::{LocalIdeal, Question, dual_over, dual_over_extension};
pub use self::dual::Dual;
pub use self::isolation::{CURVE_SEARCH_PACE, is_plainly_not_isolated};
pub use self::over_field::solve_over;
pub use self::solve::{Solution, solve};
