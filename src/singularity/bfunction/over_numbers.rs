//! The b-function over a number field. It is found at two random places of it, and never proved.

use super::factors::with_minus_one;
use super::general::{Reach, b_function_modulo};
use crate::algebra::coefficients::{GenericPoint, Place, specialised};
use crate::algebra::roots::Roots;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::{ErrorCode, Result};
use crate::singularity::brieskorn::AlgebraicGerm;

/// The roots, descending. f is not zero.
pub fn b_function_over_numbers(
    germ: &AlgebraicGerm,
    reach: Reach,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Roots> {
    let AlgebraicGerm { f, variables, numbers } = *germ;
    if let Reach::Origin = reach {
        if f.terms().iter().any(|(monomial, _)| monomial.is_free_of(0..variables)) {
            return Ok(Vec::new());
        }
        match germ.reduced_roots(verifier, budget) {
            Err(error) if error.code == ErrorCode::NotIsolated => {}
            reduced => return Ok(with_minus_one(&reduced?)),
        }
    }
    let at_place = |Place { field, coordinates }| {
        let image = specialised(&field, f.terms(), variables, &coordinates, budget)?;
        b_function_modulo(&field, &image, variables, reach, budget)
    };
    GenericPoint::from(numbers.clone()).agreed(at_place, verifier, budget)
}
