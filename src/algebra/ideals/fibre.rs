//! An ideal over the field of its free variables, where it has finitely many zeros (Gianni, Trager
//! and Zacharias, "Gröbner bases and primary decomposition of polynomial ideals", sections 3 and 8).

use std::collections::BTreeSet;

use rand::prelude::*;
use rug::Rational;

use super::calculation::Operation;
use super::ideal::Ideal;
use super::ring::PolynomialRing;
use crate::algebra::fields::field::Rationals;
use crate::algebra::flint::distinct_factors;
use crate::algebra::groebner::{IndependentSet, Ring};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::evaluate;
use crate::runtime::error::{Error, Result};

pub struct GenericFibre {
    /// The number of its zeros, with their multiplicities.
    pub degree: u64,
    /// The irreducible polynomials in the free variables that its monic basis has to divide by.
    pub denominators: BTreeSet<Polynomial>,
    /// Its minimal Gröbner basis, with the denominators cleared.
    basis: Vec<Polynomial>,
}

impl PolynomialRing<'_> {
    /// A largest independent set of an ideal that has zeros.
    pub fn free_variables(&self, ideal: &Ideal) -> Result<IndependentSet> {
        let set = self.independent_set(ideal.basis())?;
        set.ok_or_else(|| Error::internal("the unit ideal was taken for a variety"))
    }

    /// Independent variables over which the prime's function field has a low degree.
    pub fn simplest_free_variables(&self, prime: &Ideal) -> Result<IndependentSet> {
        let mut best = self.free_variables(prime)?;
        if prime.nonlinear_elements() == 0 || best.dimension() == 0 {
            return Ok(best);
        }
        let mut lowest = self.generic_fibre(prime, &best)?.degree;
        for variable in 0..self.variables() {
            let ring = self.order().clone().eliminating(|other| other == variable);
            let basis = self.calculate(&ring, &prime.generators(), Operation::Basis)?;
            let Some(set) = self.independent_set(&basis)? else { continue };
            let degree = self.generic_fibre(prime, &set)?.degree;
            if degree < lowest {
                best = set;
                lowest = degree;
            }
        }
        Ok(best)
    }

    /// A basis in a block order is also one over the field of the free variables.
    pub(super) fn generic_fibre(
        &self,
        ideal: &Ideal,
        set: &IndependentSet,
    ) -> Result<GenericFibre> {
        let basis = if set.dimension() == 0 {
            ideal.basis().to_vec()
        } else {
            let ring = self.order().clone().with_block(|variable| !set.is_free(variable));
            self.calculate(&ring, &ideal.generators(), Operation::Basis)?
        };
        let mut corners: Vec<Monomial> = Vec::new();
        let mut denominators = BTreeSet::new();
        let mut minimal = Vec::new();
        for element in &basis {
            let corner = set.dependent_part(element.leading_monomial());
            if corners.iter().any(|earlier| divides(earlier, &corner)) {
                continue;
            }
            let leading = element.iter().take_while(|(m, _)| set.dependent_part(m) == corner);
            let coefficient = leading.map(|(m, c)| (set.free_part(m), c.clone())).collect();
            denominators.extend(distinct_factors(&coefficient)?);
            corners.push(corner);
            minimal.push(element.iter().cloned().collect());
        }
        corners.extend(set.free().map(|variable| Monomial::variable(self.variables(), variable)));
        let staircase = Staircase { variables: self.variables(), corners: &corners };
        Ok(GenericFibre { degree: staircase.size(self.budget)?, denominators, basis: minimal })
    }

    /// The fibre above small random integers at which no denominator vanishes. It has the generic
    /// fibre's degree, and splits at least as far as that does.
    pub(super) fn special_fibre(
        &self,
        fibre: &GenericFibre,
        set: &IndependentSet,
    ) -> Result<Ideal> {
        let mut random = StdRng::seed_from_u64(0);
        let mut point = vec![Rational::from(1); self.variables()];
        for bound in 10.. {
            self.budget.check()?;
            set.free().for_each(|i| point[i] = random.random_range(2..bound).into());
            if fibre.denominators.iter().all(|h| evaluate(&Rationals, h.terms(), &point) != 0) {
                break;
            }
        }
        let specialised = |(monomial, c): &(Monomial, Rational)| {
            let coefficient = [(set.free_part(monomial), c.clone())];
            (set.dependent_part(monomial), evaluate(&Rationals, &coefficient, &point))
        };
        let mut generators: Vec<Polynomial> =
            fibre.basis.iter().map(|g| g.terms().iter().map(specialised).collect()).collect();
        generators.extend(set.free().map(|variable| self.variable(variable)));
        self.ideal(&generators)
    }

    /// The relation between the free variables and a linear form with integer coefficients, which is
    /// the variable after the last. The ideal must be saturated with respect to the free variables.
    pub(super) fn eliminant(
        &self,
        ideal: &Ideal,
        set: &IndependentSet,
        form: &Polynomial,
    ) -> Result<Polynomial> {
        let n = self.variables();
        if set.dimension() == 0 {
            let operation = Operation::MinimalPolynomial { element: form.integral() };
            let relation = self.calculate(self.order(), &ideal.generators(), operation)?.concat();
            let in_new_variable = |(m, c): (Monomial, _)| (Monomial::power(n + 1, n, m[0]), c);
            return Ok(relation.into_iter().map(in_new_variable).collect());
        }
        let mut system: Vec<_> = ideal.generators().iter().map(|g| g.resized(n + 1)).collect();
        system.push(Polynomial::variable(n + 1, n).minus(&form.resized(n + 1)));
        let form_degree = monomials(form.terms()).map(|m| self.order().degree(m)).max();
        let weights = [self.order().grading(), &[form_degree.unwrap_or(1) as u32]].concat();

        // The dependent variables go first, to be eliminated.
        let sequence: Vec<usize> = set.dependent().chain(set.free()).chain([n]).collect();
        let permuted = |values: &[u32]| sequence.iter().map(|&i| values[i]).collect::<Monomial>();
        let restored = |permuted: &Monomial| {
            let mut monomial = Monomial::one(n + 1);
            sequence.iter().zip(permuted.iter()).for_each(|(&i, &e)| monomial[i] = e);
            monomial
        };
        let ring = Ring::graded(permuted(&weights).to_vec());
        let system: Vec<_> = system.iter().map(|g| g.map_monomials(|m| permuted(m))).collect();
        let operation = Operation::Elimination { count: set.dependent().count() };
        let relations = self.calculate(&ring, &system, operation)?;
        let relation =
            relations.first().ok_or_else(|| Error::internal("a form is not algebraic"))?;
        Ok(relation.iter().map(|(monomial, c)| (restored(monomial), c.clone())).collect())
    }
}
