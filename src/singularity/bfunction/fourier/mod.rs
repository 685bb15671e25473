//! The global b-function by linear algebra in n variables, with no Gröbner basis of operators.
//!
//! Let N = D[s] f^s and N' = D[s] f^(s+1), so that b is the minimal polynomial of s on M = N/N'. Fix
//! some of the variables at random values c_i, and divide a module by the images of x_i - c_i for
//! those and of dx_i - c_i for the others. That is a generic stalk of a partial Fourier transform.
//!
//! - It is exact, so it takes N to a module L over K[s] with no torsion, and M to L/L'.
//! - On a regular holonomic module its dimension counts the critical points of c x on the slice,
//!   stratum by stratum (Brylinski, "Transformations canoniques, dualité projective, théorie de
//!   Lefschetz, transformations de Fourier et sommes trigonométriques"). So the rank of L is the
//!   number of critical points of log f + c x. And a stratum is seen by any slice whose fixed
//!   variables are coordinates on it, so b is the least common multiple over the slices.
//!
//! L is K[z, s] modulo the operators that kill f^s. Any part of them presents a module that maps onto
//! L. Once its rank is that of L, the kernel is just its torsion, so no more operators are needed.
//!
//! This is not the b-function of f's restriction to a slice, which can have more roots than f has: the
//! derivatives across the slice stay in L. The four lines xy(x+y)(x+yz) lack the root -3/2 of each slice.
//!
//! - `slices` chooses the slices and finds the ranks, and `stalk` takes operators to K[z, s].
//! - `relations` eliminates in an `echelon` form over K[s], and `lattice` goes on to L/L'.

mod driver;
mod echelon;
mod lattice;
mod numbering;
mod relations;
mod slices;
mod stalk;
#[cfg(test)]
mod tests;

pub use self::driver::{GlobalBFunction, columns_needed, global_b_function};
