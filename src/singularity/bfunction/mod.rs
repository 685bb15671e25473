//! Bernstein-Sato polynomials, and the stratification by them (Nishiyama and Noro, "Stratification
//! associated with local b-functions", J. Symbolic Comput. 45, 2010). Sections and theorems are
//! numbered as in their report 局所 b 関数に付随する stratification アルゴリズムの実装および応用.
//!
//! At a zero of f, the local b-function is s + 1 times the *reduced* one, which is the minimal
//! polynomial of s on the stalk of D[s]/J, for J = Ann f^s + (f, df).
//!
//! - `questions` has what can be asked of a `Hypersurface`, and `driver` chooses the method.
//! - `decomposition`, `sums`, `isolated` and `cone` are short cuts, each by a theorem.
//! - `general` works for every f. `fourier` finds the global b-function by linear algebra. Or one of
//!   the `routes` finds J, and `content` a multiple of the b-function. Then `supports` and `factors`
//!   find where each root occurs.
//! - `strata` cuts the space along those sets, and `operator` finds the functional equation.
//!   `cover` finds enough of those for each stratum.
//! - `ideals` takes several polynomials, each with its own exponent.
//! - `over_numbers` takes algebraic coefficients.

mod annihilator;
mod cone;
mod content;
mod cover;
mod decomposition;
mod driver;
mod elimination;
mod equations;
mod exponents;
mod factors;
mod fourier;
mod general;
mod hypersurface;
mod ideals;
mod initial_ideal;
mod isolated;
mod operator;
mod origin;
mod over_numbers;
mod progress;
mod questions;
mod routes;
mod strata;
mod sums;
mod supports;
mod syzygies;
#[cfg(test)]
mod tests;

pub use self::content::divide_out_contents;
pub use self::factors::{with_minus_one, without_minus_one};
pub use self::general::Reach;
pub use self::hypersurface::Hypersurface;
pub use self::ideals::{BernsteinSatoIdeal, Factored};
pub use self::over_numbers::b_function_over_numbers;
