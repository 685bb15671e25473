//! Systems with finitely many zeros: their primary decomposition, the holonomic system of the class
//! [1/(f_1...f_n)], and its Grothendieck residues. Sections that this folder cites are those of
//! Tajima and Nakamura, "零次元代数的局所コホモロジー類に付随するホロノミック系の構成アルゴリズム".
//!
//! `system` finds the primes over Q. For each, `local_algebra` is the algebra at one of its points,
//! over that point's field, so that all conjugate points are handled together. `primary`, `residues`
//! and `holonomic` read their answers off that.

mod classes;
mod holonomic;
mod local_algebra;
mod operators;
mod primary;
mod residue_class;
mod residues;
mod system;

pub use self::holonomic::{HolonomicSystem, holonomic_systems};
pub use self::primary::primary_decomposition;
pub use self::residues::residues;
pub use self::system::{System, Zeros};
