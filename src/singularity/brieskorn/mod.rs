//! The b-function and the spectrum of an isolated singularity at the origin, from its Brieskorn
//! lattice (Malgrange, "Le polynôme de Bernstein d'une singularité isolée"; Schulze, "Algorithms for
//! the Gauss-Manin connection").
//!
//! The lattice H is the local ring with a variable σ, the inverse of d/dt, modulo the relations
//! g f_i = σ dg/dx_i. It is free over the series in σ, on the standard monomials. Multiplication by
//! f is t, and τ = t/σ. On the smallest lattice L above H that τ keeps, the reduced b-function is the
//! minimal polynomial of -τ on L/σL, and τ's eigenvalues give the V-filtration.
//!
//! - `germ` has the standard monomials, `connection` the matrix of t, by a `rule` for each corner, and
//!   `saturation` L.
//! - `invariants` reads the answers off them, over any field, and `driver` gets them over Q,
//!   `over_numbers` over a number field.
//! - `filtration` has the V-filtration, through an `eigenbasis`, and `spectra` what follows from it.
//! - `conditions` has its part below 1, which gives the multiplier ideals.
//! - `driver` first splits off the squares. A plane curve's `resolution` gives its `curve_spectrum`
//!   and its `curvettes`, and `tjurina` has further short cuts.

mod conditions;
mod connection;
mod curve_spectrum;
mod curvettes;
mod driver;
mod eigenbasis;
mod filtration;
mod germ;
mod invariants;
mod over_numbers;
mod resolution;
mod rule;
mod saturation;
mod spectra;
#[cfg(test)]
mod tests;
mod tjurina;
mod weights;

pub use self::conditions::Conditions;
pub use self::connection::Connection;
pub use self::curvettes::Curvette;
pub use self::driver::{reduced_roots, reduced_roots_modulo, spectrum};
pub use self::germ::Germ;
pub use self::over_numbers::AlgebraicGerm;
pub use self::resolution::{DualGraph, GENERAL_MEMBERS};
pub use self::rule::Rule;
pub use self::spectra::Spectra;
pub use self::weights::{find_weights, support_in};
