//! Q[x], and the arithmetic of its ideals.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rug::Rational;

use super::calculation::{Calculation, Operation, integral};
use super::ideal::Ideal;
use crate::algebra::fields::field::Rationals;
use crate::algebra::groebner::{Basis, IndependentSet, Ring};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::relabel;
use crate::algebra::verification::{Proof, Verification, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Below this much work, exact arithmetic is quicker than lifting.
const EXACT_WORK: u64 = 1_000_000;

/// Q[x] with a graded order. It computes exactly while that is cheap, and otherwise by lifting,
/// unless it has to prove its answers.
pub struct PolynomialRing<'a> {
    order: Ring,
    verifier: Verifier,
    /// The components of the pairs of varieties that have been intersected.
    pub(super) intersections: Mutex<BTreeMap<[Ideal; 2], Vec<Ideal>>>,
    pub(super) budget: &'a Budget,
}

impl<'a> PolynomialRing<'a> {
    pub fn new(weights: Vec<u32>, proof: Proof, budget: &'a Budget) -> Self {
        Self {
            order: Ring::graded(weights),
            verifier: Verifier::new(proof),
            intersections: Mutex::default(),
            budget,
        }
    }

    pub fn variables(&self) -> usize {
        self.order.variables()
    }

    pub fn order(&self) -> &Ring {
        &self.order
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// It has seen everything that the ring has computed.
    pub fn verifier(&self) -> &Verifier {
        &self.verifier
    }

    pub fn verification(&self) -> Verification {
        self.verifier.verification()
    }

    pub fn one(&self) -> Polynomial {
        Polynomial::constant(self.variables(), 1.into())
    }

    pub fn variable(&self, variable: usize) -> Polynomial {
        Polynomial::variable(self.variables(), variable)
    }

    /// The result of an operation in any order.
    pub(super) fn calculate(
        &self,
        ring: &Ring,
        generators: &[Polynomial],
        operation: Operation,
    ) -> Result<Vec<Terms<Rational>>> {
        let calculation = Calculation { ring, generators: integral(generators), operation };
        Ok(self.verifier.exact_or_lifted(&calculation, EXACT_WORK, self.budget)?.polynomials)
    }

    pub(super) fn ideal_from(
        &self,
        generators: &[Polynomial],
        operation: Operation,
    ) -> Result<Ideal> {
        self.calculate(&self.order, generators, operation).map(Ideal::from_reduced)
    }

    pub fn ideal(&self, generators: &[Polynomial]) -> Result<Ideal> {
        self.ideal_from(generators, Operation::Basis)
    }

    /// What is left when further variables, which come first and have these weights, are eliminated.
    pub fn projection(&self, weights: &[u32], generators: &[Polynomial]) -> Result<Ideal> {
        let count = weights.len();
        let larger = Ring::graded([weights, self.order.grading()].concat());
        let basis = self.calculate(&larger, generators, Operation::Elimination { count })?;
        let shortened =
            |terms: &Terms<Rational>| relabel(terms, |monomial| monomial[count..].into());
        Ok(Ideal::from_reduced(basis.iter().map(shortened).collect()))
    }

    pub fn ideal_of_point(&self, point: &[Rational]) -> Result<Ideal> {
        let equation = |(variable, coordinate): (usize, &Rational)| {
            self.variable(variable).minus(&self.one().scaled(coordinate))
        };
        self.ideal(&point.iter().enumerate().map(equation).collect::<Vec<_>>())
    }

    pub fn ideal_of_origin(&self) -> Result<Ideal> {
        self.ideal_of_point(&vec![Rational::new(); self.variables()])
    }

    /// The coordinates, if the ideal is that of one rational point.
    pub fn rational_point(&self, ideal: &Ideal) -> Option<Vec<Rational>> {
        let coordinate = |variable: usize| {
            let lead = Monomial::variable(self.variables(), variable);
            let equation = ideal.basis().iter().find(|g| *g.leading_monomial() == lead)?;
            match equation.tail() {
                [] => Some(Rational::new()),
                [(monomial, c)] if monomial.is_one() => Some(-c.clone()),
                _ => None,
            }
        };
        (0..self.variables()).map(coordinate).collect()
    }

    pub fn sum(&self, ideal: &Ideal, more: &[Polynomial]) -> Result<Ideal> {
        self.ideal(&[&ideal.generators(), more].concat())
    }

    /// Of the ideal that these generate, whose own basis may be far larger. The divisor must not be
    /// zero.
    pub fn saturation(&self, generators: &[Polynomial], divisor: &Polynomial) -> Result<Ideal> {
        self.ideal_from(generators, Operation::Saturation { divisor: divisor.integral() })
    }

    /// The polynomials whose product with the divisor lies in the ideal.
    pub fn quotient(&self, ideal: &Ideal, divisor: &Polynomial) -> Result<Ideal> {
        let divisor = self.normal_form(ideal, divisor)?;
        if divisor.is_zero() {
            return self.ideal(&[self.one()]);
        } else if divisor.degree() == 0 {
            return Ok(ideal.clone());
        }
        self.ideal_from(&ideal.generators(), Operation::Quotient { divisor: divisor.integral() })
    }

    /// The part in this ring of an ideal that has further variables after its own.
    pub fn contraction(&self, generators: &[Polynomial]) -> Result<Ideal> {
        let n = self.variables();
        let first_monomial = generators.iter().flat_map(|g| monomials(g.terms())).next();
        let further = first_monomial.map_or(0, |monomial| monomial.len() - n);
        let further_first = |m: &Monomial| m[n..].iter().chain(&m[..n]).copied().collect();
        let generators: Vec<_> =
            generators.iter().map(|g| g.map_monomials(further_first)).collect();
        self.projection(&vec![1; further], &generators)
    }

    /// The unit ideal, if there are none.
    pub fn intersection(&self, ideals: &[&Ideal]) -> Result<Ideal> {
        let Some((&first, rest)) = ideals.split_first() else { return self.ideal(&[self.one()]) };
        rest.iter().try_fold(first.clone(), |so_far, next| {
            let other = integral(&next.generators());
            self.ideal_from(&so_far.generators(), Operation::Intersection { other })
        })
    }

    /// For taking many normal forms.
    pub fn reducer(&self, ideal: &Ideal) -> Result<Basis<'_, Rationals>> {
        Basis::from_reduced(&Rationals, &self.order, ideal.basis(), self.budget)
    }

    pub fn normal_form(&self, ideal: &Ideal, polynomial: &Polynomial) -> Result<Polynomial> {
        Ok(self.reducer(ideal)?.normal_form(polynomial.terms().to_vec())?.into_iter().collect())
    }

    pub fn normal_forms<'p>(
        &self,
        ideal: &Ideal,
        polynomials: impl IntoIterator<Item = &'p Polynomial>,
    ) -> Result<Vec<Polynomial>> {
        let terms: Vec<_> = polynomials.into_iter().map(|g| g.terms().to_vec()).collect();
        let remainders = self.reducer(ideal)?.normal_forms(&terms)?;
        Ok(remainders.into_iter().map(Polynomial::from_iter).collect())
    }

    pub fn includes(&self, larger: &Ideal, smaller: &Ideal) -> Result<bool> {
        let is_reducible = |lead| larger.leading_monomials().any(|other| divides(other, lead));
        if !smaller.leading_monomials().all(|lead| is_reducible(lead)) {
            return Ok(false);
        }
        Ok(self.reducer(larger)?.normal_forms(smaller.basis())?.iter().all(Vec::is_empty))
    }

    /// Whether the prime's zeros lie in those of one of the others.
    pub fn lies_in_any(&self, prime: &Ideal, others: &[Ideal]) -> Result<bool> {
        for other in others {
            if self.includes(prime, other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In the ring's grading.
    pub fn is_homogeneous(&self, ideal: &Ideal) -> bool {
        ideal.basis().iter().all(|element| {
            let degree = self.order.degree(element.leading_monomial());
            monomials(element).all(|monomial| self.order.degree(monomial) == degree)
        })
    }

    /// `None` for the unit ideal.
    pub fn dimension(&self, ideal: &Ideal) -> Result<Option<usize>> {
        Ok(self.independent_set(ideal.basis())?.map(|set| set.dimension()))
    }

    /// The number of zeros, with their multiplicities. It must be finite.
    pub fn degree(&self, ideal: &Ideal) -> Result<u64> {
        let corners: Vec<Monomial> = ideal.leading_monomials().cloned().collect();
        Staircase { variables: self.variables(), corners: &corners }.size(self.budget)
    }

    /// From a Gröbner basis in any order.
    pub(super) fn independent_set(
        &self,
        basis: &[Terms<Rational>],
    ) -> Result<Option<IndependentSet>> {
        let leads: Vec<_> = basis.iter().map(|element| element.leading_monomial()).collect();
        IndependentSet::largest(self.variables(), &leads, self.budget)
    }
}
