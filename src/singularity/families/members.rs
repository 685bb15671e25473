//! The members of a family above one irreducible variety of parameters.

use crate::algebra::coefficients::{GenericPoint, Place, joined, specialised};
use crate::algebra::groebner::is_origin_isolated;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::leading::{coefficients, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::gradient;
use crate::algebra::polynomials::variables::ChosenVariables;
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::race;
use crate::singularity::cohomology::{CURVE_SEARCH_PACE, dual_over, is_plainly_not_isolated};
use crate::singularity::parametric::expanded;

/// What the search for a curve of singular points may take before the sweep starts.
const QUICK_SEARCH_WORK: u64 = 1_000_000;

/// What a method finds on a variety.
pub struct Generic {
    /// Of the local b-function, descending.
    pub roots: Roots,
    /// Smaller varieties, off which every member has that b-function.
    pub exceptions: Vec<Ideal>,
}

pub struct Members<'a> {
    pub ring: &'a PolynomialRing<'a>,
    pub prime: &'a Ideal,
    /// Those that occur. The b-function does not depend on the others.
    pub variables: usize,
    /// The coefficients are reduced modulo the prime, and so do not vanish on the whole variety.
    pub terms: Terms<Polynomial>,
    pub budget: &'a Budget,
}

impl<'a> Members<'a> {
    /// For a family in so many variables.
    pub fn new(
        f: &[(Monomial, Polynomial)],
        variables: usize,
        prime: &'a Ideal,
        ring: &'a PolynomialRing<'a>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let reduced = ring.normal_forms(prime, coefficients(f))?;
        let left: Vec<_> = monomials(f).zip(reduced).filter(|(_, c)| !c.is_zero()).collect();
        let used = ChosenVariables::occurring_in(left.iter().map(|(m, _)| *m), variables);
        let terms = left.into_iter().map(|(monomial, c)| (used.pick(monomial), c)).collect();
        Ok(Self { ring, prime, variables: used.count(), terms, budget })
    }

    pub fn parameters(&self) -> usize {
        self.ring.variables()
    }

    /// In the variables and then the parameters.
    pub fn polynomial(&self) -> Polynomial {
        expanded(&self.terms)
    }

    /// Of the variety, in the variables and then the parameters.
    pub fn equations(&self) -> Vec<Polynomial> {
        let one = Monomial::one(self.variables);
        let after_variables = |g: &Polynomial| g.map_monomials(|monomial| joined(&one, monomial));
        self.prime.generators().iter().map(after_variables).collect()
    }

    pub fn support(&self) -> Vec<Monomial> {
        monomials(&self.terms).cloned().collect()
    }

    /// A unit has the b-function 1, and a smooth hypersurface has s + 1.
    pub fn if_not_singular(&self) -> Result<Option<Generic>> {
        for (order, roots) in [(0, Roots::new()), (1, vec![((-1).into(), 1)])] {
            let coefficients = self.coefficients_of_degree(order);
            if !coefficients.is_empty() {
                let exceptions = self.ring.components_within(self.prime, &coefficients)?;
                return Ok(Some(Generic { roots, exceptions }));
            }
        }
        Ok(None)
    }

    fn coefficients_of_degree(&self, degree: u64) -> Vec<Polynomial> {
        let terms = self.terms.iter().filter(|(monomial, _)| monomial.degree() == degree);
        terms.map(|(_, c)| c.clone()).collect()
    }

    /// The one polynomial that all members are, if there is one.
    pub fn only_member(&self) -> Option<Polynomial> {
        self.terms.iter().map(|(monomial, c)| Some((monomial.clone(), c.as_constant()?))).collect()
    }

    pub fn random_place(&self) -> Result<Place> {
        let free = self.ring.free_variables(self.prime)?.free().collect();
        let equations = self.prime.generators();
        GenericPoint { coordinates: self.parameters(), equations, free }.random_place(self.budget)
    }

    /// Of a polynomial in the variables and the parameters, up to a constant factor.
    pub fn gradient_at(&self, f: &Polynomial, place: &Place) -> Result<Vec<Terms<u32>>> {
        let Place { field, coordinates } = place;
        let f =
            specialised(field, f.primitive().terms(), self.variables, coordinates, self.budget)?;
        Ok(gradient(field, &f, self.variables))
    }

    /// If the member at one place has an isolated singularity, so has the general one.
    pub fn is_isolated_at(&self, place: &Place) -> Result<bool> {
        let field = &place.field;
        let mut partials = self.gradient_at(&self.polynomial(), place)?;
        partials.retain(|partial| !partial.is_empty());
        if is_plainly_not_isolated(self.variables, &partials) {
            return Ok(false);
        }
        let variables = self.variables;
        let search = |work, budget: &Budget| {
            budget.within(work, |budget| is_origin_isolated(field, variables, &partials, budget))
        };
        if let Some(is_isolated) = search(QUICK_SEARCH_WORK, self.budget)? {
            return Ok(is_isolated);
        }
        let order = Order::dual_deglex(variables);
        let sweep =
            |budget: &Budget| Ok(dual_over(field, partials.clone(), &order, budget)?.is_some());
        race(self.budget, CURVE_SEARCH_PACE, sweep, search)
    }
}
