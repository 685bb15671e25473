//! The invariants over a number field. They are found at two random places of it, and never proved.

use super::germ::Germ;
use super::invariants;
use super::spectra::Spectra;
use super::weights::{find_weights, support_in};
use crate::algebra::coefficients::{Coefficients, GenericPoint, NumberField, Place, specialised};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::{Question, solve_over};

/// A function at the origin, written as `algebra::coefficients` says.
pub struct AlgebraicGerm<'a> {
    pub f: &'a Polynomial,
    pub variables: usize,
    pub numbers: &'a NumberField,
}

impl AlgebraicGerm<'_> {
    /// As `driver::reduced_roots`.
    pub fn reduced_roots(&self, verifier: &Verifier, budget: &Budget) -> Result<Roots> {
        Ok(self.by_lattice(invariants::reduced_roots, verifier, budget)?.unwrap_or_default())
    }

    /// As `driver::spectrum`.
    pub fn spectrum(&self, verifier: &Verifier, budget: &Budget) -> Result<Spectra> {
        let found = self.by_lattice(invariants::spectrum, verifier, budget)?;
        Ok(found.map(|spectrum| spectrum.spectra).unwrap_or_default())
    }

    /// `None` if the origin is no critical point, and an error if it is not isolated.
    fn by_lattice<T: PartialEq>(
        &self,
        invariant: fn(&Germ<SmallField>) -> Result<T>,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Option<T>> {
        let Self { f, variables, numbers } = *self;
        let coefficients = Coefficients::Numbers(numbers.clone());
        let order = Order::dual_deglex(variables);
        let algebra = solve_over(
            &coefficients,
            &f.gradient(variables),
            &order,
            Question::Staircase,
            Proof::IfCheap,
            budget,
        )?;
        if algebra.standard_monomials.is_empty() {
            return Ok(None);
        }
        let weights = find_weights(&support_in(f, variables), variables, budget)?;
        let at_place = |Place { field, coordinates }| {
            let image = specialised(&field, f.terms(), variables, &coordinates, budget)?;
            invariant(&Germ::new(&field, image, &weights, budget)?)
        };
        GenericPoint::from(numbers.clone()).agreed(at_place, verifier, budget).map(Some)
    }
}
