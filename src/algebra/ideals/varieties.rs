//! Intersections of irreducible varieties, each of which is given by its prime ideal.

use super::ideal::Ideal;
use super::ring::PolynomialRing;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::runtime::parallel::{self, lock};

impl PolynomialRing<'_> {
    /// The components of the part of a variety where the polynomials vanish.
    pub fn components_within(
        &self,
        prime: &Ideal,
        polynomials: &[Polynomial],
    ) -> Result<Vec<Ideal>> {
        if polynomials.iter().any(|polynomial| polynomial.degree() == 0 && !polynomial.is_zero()) {
            return Ok(Vec::new());
        }
        self.minimal_primes(&self.sum(prime, polynomials)?)
    }

    /// The components of a variety's intersection with each of the others.
    pub fn components_on(&self, prime: &Ideal, others: &[Ideal]) -> Result<Vec<Ideal>> {
        Ok(parallel::map(others.iter(), |other| self.common_components(prime, other))?.concat())
    }

    fn common_components(&self, prime: &Ideal, other: &Ideal) -> Result<Vec<Ideal>> {
        if self.includes(other, prime)? {
            return Ok(vec![other.clone()]);
        } else if self.includes(prime, other)? {
            return Ok(vec![prime.clone()]);
        }
        let pair = [prime.min(other).clone(), prime.max(other).clone()];
        if let Some(components) = lock(&self.intersections).get(&pair) {
            return Ok(components.clone());
        }
        let components = self.components_within(prime, &other.generators())?;
        lock(&self.intersections).insert(pair, components.clone());
        Ok(components)
    }
}
