//! A germ whose coefficients lie in a number field or a function field, and its discrete invariants.

use crate::algebra::coefficients::{AtPoint, GenericPoint, specialised};
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::centred;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The germ of f - f(p) at a point p.
pub struct Germ {
    pub variables: usize,
    /// In the variables, and then the coordinates of `field`.
    pub f: Polynomial,
    /// Its coordinates generate the field.
    pub field: GenericPoint,
    /// For each variable, the coordinate of `field` that is p's. It is empty if p is the origin.
    pub centre: Vec<usize>,
}

/// What is computed in the same way over any field of characteristic 0, or of a large one.
pub trait Invariant: Sync {
    type Value: PartialEq;

    /// How many generic numbers it needs.
    fn generic_numbers(&self) -> usize {
        0
    }

    /// f is at the origin, and vanishes there.
    fn of<F: Field>(
        &self,
        field: &F,
        f: Terms<F::Elem>,
        variables: usize,
        generic: &[F::Elem],
        budget: &Budget,
    ) -> Result<Self::Value>;
}

struct OfGerm<'a, I> {
    germ: &'a Germ,
    invariant: &'a I,
}

impl<I: Invariant> AtPoint for OfGerm<'_, I> {
    type Answer = I::Value;

    fn answer<F: Field>(
        &self,
        field: &F,
        coordinates: &[F::Elem],
        budget: &Budget,
    ) -> Result<I::Value> {
        let (own, generic) = coordinates.split_at(self.germ.field.coordinates);
        self.invariant.of(
            field,
            self.germ.at_origin(field, own, budget)?,
            self.germ.variables,
            generic,
            budget,
        )
    }
}

impl Germ {
    pub fn at_origin<F: Field>(
        &self,
        field: &F,
        coordinates: &[F::Elem],
        budget: &Budget,
    ) -> Result<Terms<F::Elem>> {
        // With no denominators, it has an image at every place.
        let f =
            specialised(field, self.f.primitive().terms(), self.variables, coordinates, budget)?;
        let point: Vec<_> =
            self.centre.iter().map(|&coordinate| coordinates[coordinate].clone()).collect();
        let mut f = centred(field, f, &point, budget)?;
        f.retain(|(monomial, _)| !monomial.is_one());
        Ok(f)
    }

    pub fn settle<I: Invariant>(
        &self,
        invariant: &I,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<I::Value> {
        let point = self.field.times_affine_space(invariant.generic_numbers());
        point.settle(&OfGerm { germ: self, invariant }, verifier, budget)
    }

    /// A dimension that can only rise under specialisation is at least the true one there.
    pub fn at_random_place<I: Invariant>(
        &self,
        invariant: &I,
        budget: &Budget,
    ) -> Result<I::Value> {
        let point = self.field.times_affine_space(invariant.generic_numbers());
        point.at_random_place(&OfGerm { germ: self, invariant }, budget)
    }
}
