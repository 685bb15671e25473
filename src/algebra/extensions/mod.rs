//! The fields that are made of polynomials.

pub mod finite;
pub mod rational_functions;
