//! The fields that are made of polynomials.

pub mod finite;
pub mod rational_functions;
pub mod variety;
