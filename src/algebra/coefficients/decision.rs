//! Computations whose answer holds no coefficients, and so needs no lifting.

use super::generic_point::{GenericPoint, Place};
use super::kinds::{Coefficients, OverField, WithValues};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::{Verifier, same_side_by_side};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

impl Coefficients {
    /// The shape on which two random places agree, or the exact one where that is required or cheap.
    pub fn decide<C: OverField>(
        &self,
        computation: &C,
        variables: usize,
        polynomials: &[Polynomial],
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<C::Shape> {
        let computation = || WithValues { computation, variables, polynomials };
        let exactly = |budget: &Budget| Ok(self.exactly(computation(), budget)?.shape);
        let Some(numbers) = self.number_field() else { return exactly(budget) };
        let point = GenericPoint::from(numbers);
        let at_a_place = |budget: &Budget| -> Result<C::Shape> {
            let Place { field, coordinates } = point.random_place(budget)?;
            Ok(computation().run_with(&field, &coordinates, budget)?.shape)
        };
        let modular = |budget: &Budget| same_side_by_side(|| at_a_place(budget));
        verifier.agreed_or_exact(budget, modular, |_, budget| exactly(budget))
    }
}
