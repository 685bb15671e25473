//! Bernstein-Sato ideals: for f = f_1 ... f_p, the b in Q[s_1..s_p] with b f^s in D[s] f f^s.
//!
//! The global ideal is the part in s of I = Ann f^s + (f). The local one at a point is the part in s of
//! its stalk there (Bahloul and Oaku, "Local Bernstein-Sato ideals: algorithm and examples", J. Symbolic
//! Comput. 45, 2010).
//!
//! - `driver` has what can be asked, and chooses the method. With one factor, that is the b-function's.
//! - `factored` holds an answer, and `crossings` has the formula for normal crossings.
//! - `hyperplanes` finds the linear factors on a few random `line`s, where there is one exponent.
//!   Their `occurrences` are the sets on which they divide the local ideals.
//! - Mostly the `reduction` of I modulo a prime shows that there is nothing else.
//! - `stalks` finds the rest, from the `quotients` of I by those factors and their `localisation`.

mod crossings;
mod driver;
mod factored;
mod hyperplanes;
mod line;
mod localisation;
mod occurrences;
mod quotients;
mod reduction;
mod stalks;

pub use self::factored::{BernsteinSatoIdeal, Factored};
