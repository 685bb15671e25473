//! The job kinds, one to a file.

pub mod annihilator;
pub mod b_function;
pub mod b_function_stratification;
pub mod cohomology;
pub mod groebner_basis;
pub mod holonomic_system;
pub mod invariants;
pub mod normal_form;
pub mod parametric_stratification;
pub mod primary_decomposition;
pub mod residue;
pub mod spectrum;
pub mod standard_basis;
