//! Intersections of irreducible varieties, each of which is given by its prime ideal.

use std::collections::BTreeSet;

use super::ideal::Ideal;
use super::ring::PolynomialRing;
use super::split::Split;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::runtime::parallel::{self, lock};

/// The degree of an intersection from which on linkage is the quicker method.
const LINKAGE_DEGREE: u64 = 12;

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
        if let [polynomial] = polynomials
            && let Some(components) = self.hypersurface_section(prime, polynomial)?
        {
            return Ok(components);
        }
        // By Krull's principal ideal theorem.
        let least_dimension = self.dimension(prime)?.unwrap_or(0).saturating_sub(polynomials.len());
        self.complete_split(Split::among(vec![self.sum(prime, polynomials)?]), least_dimension)
    }

    /// The components by linkage, if the variety is itself a hypersurface in a linear space, and the
    /// section is too large for the general method.
    fn hypersurface_section(
        &self,
        prime: &Ideal,
        polynomial: &Polynomial,
    ) -> Result<Option<Vec<Ideal>>> {
        let Some(dimension @ 2..) = self.dimension(prime)? else { return Ok(None) };
        let (linear, nonlinear): (Vec<_>, Vec<_>) =
            prime.generators().into_iter().partition(|g| g.degree() == 1);
        let [equation] = &nonlinear[..] else { return Ok(None) };
        if equation.degree() * polynomial.degree() < LINKAGE_DEGREE
            || prime.nonlinear_elements() != 1
        {
            return Ok(None);
        }
        let polynomial = self.normal_form(&self.ideal(&linear)?, polynomial)?;
        if self.normal_form(prime, &polynomial)?.is_zero() {
            return Ok(Some(vec![prime.clone()]));
        }
        let section = self.sum(prime, std::slice::from_ref(&polynomial))?;
        let split = self.split_by_linkage(&section, [equation, &polynomial])?;
        split.map(|split| self.complete_split(split, dimension - 1)).transpose()
    }

    /// The components of a variety's intersection with each hypersurface.
    pub fn components_on_hypersurfaces(
        &self,
        prime: &Ideal,
        hypersurfaces: &BTreeSet<Polynomial>,
    ) -> Result<Vec<Ideal>> {
        let mut parts = Vec::new();
        for equation in hypersurfaces {
            parts.extend(self.components_within(prime, std::slice::from_ref(equation))?);
        }
        Ok(parts)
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
        let [shorter, longer] = if other.basis().len() <= prime.basis().len() {
            [other, prime]
        } else {
            [prime, other]
        };
        let components = self.components_within(longer, &shorter.generators())?;
        lock(&self.intersections).insert(pair, components.clone());
        Ok(components)
    }
}
