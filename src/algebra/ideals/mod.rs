//! Ideals of Q[x], their components, and the constructible sets that they cut out.

mod constructible;
mod primes;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::{Integer, Rational};

pub use self::constructible::{LocallyClosed, Stratum, maximal_varieties};
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::groebner::{self, Basis, Ring};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::terms::image;
use crate::algebra::verification::Proof;
use crate::algebra::verification::{Verification, exact_or_lifted};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Below this much work, exact arithmetic is quicker than lifting.
const EXACT_WORK: u64 = 1_000_000;

/// An ideal, as its reduced basis in the order of the `PolynomialRing` that made it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ideal {
    basis: Vec<Terms<Rational>>,
}

impl Ideal {
    /// Monic; the elements ascend and their terms descend.
    pub fn basis(&self) -> &[Terms<Rational>] {
        &self.basis
    }

    pub fn generators(&self) -> Vec<Polynomial> {
        self.basis.iter().map(|terms| terms.iter().cloned().collect()).collect()
    }

    pub fn is_unit(&self) -> bool {
        self.basis.first().is_some_and(|terms| terms[0].0.is_one())
    }
}

/// Q[x] with a graded order. It computes exactly while that is cheap, and otherwise by lifting,
/// unless it has to prove its answers.
pub struct PolynomialRing<'a> {
    ring: Ring,
    proof: Proof,
    has_lifted: AtomicBool,
    /// The components of the pairs of varieties that have been intersected.
    intersections: Mutex<BTreeMap<[Ideal; 2], Vec<Ideal>>>,
    budget: &'a Budget,
}

#[derive(Clone, Copy)]
enum Operation {
    Basis,
    /// Of the variables before this one.
    Elimination(usize),
    /// By the last polynomial.
    Saturation,
    /// Of the polynomials before this one with the rest.
    Intersection(usize),
    /// Of the last polynomial modulo a reduced basis with finitely many zeros.
    MinimalPolynomial,
}

struct Calculation<'a> {
    ring: &'a Ring,
    operation: Operation,
    polynomials: Vec<Terms<Integer>>,
}

impl Computation for Calculation<'_> {
    type Shape = ();

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let (ring, all) = (
            self.ring,
            self.polynomials.iter().map(|terms| image(field, terms)).collect::<Vec<_>>(),
        );
        let polynomials = match self.operation {
            Operation::Basis => groebner::groebner_basis(field, ring, &all, budget),
            Operation::Elimination(count) => {
                groebner::eliminate(field, ring, &all, |i| i < count, budget)
            }
            Operation::Saturation => groebner::saturation(
                field,
                ring,
                &all[..all.len() - 1],
                &all[all.len() - 1],
                budget,
            ),
            Operation::Intersection(at) => {
                groebner::intersection(field, ring, [&all[..at], &all[at..]], budget)
            }
            Operation::MinimalPolynomial => {
                let (basis, element) = all.split_at(all.len() - 1);
                groebner::minimal_polynomial(field, ring, basis, &element[0], budget)
                    .map(|relation| vec![relation])
            }
        }?;
        Ok(Image { shape: (), polynomials })
    }
}

impl<'a> PolynomialRing<'a> {
    pub fn new(weights: Vec<u32>, proof: Proof, budget: &'a Budget) -> Self {
        Self {
            ring: Ring::graded(weights),
            proof,
            has_lifted: AtomicBool::new(false),
            intersections: Mutex::default(),
            budget,
        }
    }

    pub fn variables(&self) -> usize {
        self.ring.variables()
    }

    pub fn order(&self) -> &Ring {
        &self.ring
    }

    /// The coordinates, if the ideal is that of one rational point.
    pub fn rational_point(&self, ideal: &Ideal) -> Option<Vec<Rational>> {
        let coordinate = |i: usize| match &ideal
            .basis
            .iter()
            .find(|terms| terms[0].0[i] == 1 && terms[0].0.degree() == 1)?[1..]
        {
            [] => Some(Rational::new()),
            [(monomial, c)] if monomial.is_one() => Some(-c.clone()),
            _ => None,
        };
        (0..self.variables()).map(coordinate).collect()
    }

    /// Of everything that it has computed.
    pub fn verification(&self) -> Verification {
        if self.has_lifted.load(Relaxed) { Verification::Modular } else { Verification::Proved }
    }

    fn calculate(
        &self,
        ring: &Ring,
        operation: Operation,
        polynomials: &[Polynomial],
    ) -> Result<Ideal> {
        let polynomials =
            polynomials.iter().map(|polynomial| clear_denominators(polynomial.terms()).0).collect();
        let calculation = Calculation { ring, operation, polynomials };
        let (image, verification) =
            exact_or_lifted(&calculation, self.proof, EXACT_WORK, self.budget)?;
        self.has_lifted.fetch_or(verification == Verification::Modular, Relaxed);
        Ok(Ideal { basis: image.polynomials })
    }

    pub fn ideal(&self, generators: &[Polynomial]) -> Result<Ideal> {
        self.calculate(&self.ring, Operation::Basis, generators)
    }

    pub fn sum(&self, ideal: &Ideal, more: &[Polynomial]) -> Result<Ideal> {
        self.ideal(&[&ideal.generators(), more].concat())
    }

    /// The divisor must not be zero.
    pub fn saturation(&self, ideal: &Ideal, divisor: &Polynomial) -> Result<Ideal> {
        self.calculate(
            &self.ring,
            Operation::Saturation,
            &[ideal.generators(), vec![divisor.clone()]].concat(),
        )
    }

    /// The unit ideal, if there are none.
    pub fn intersection(&self, ideals: &[&Ideal]) -> Result<Ideal> {
        let Some((first, rest)) = ideals.split_first() else { return self.ideal(&[self.one()]) };
        rest.iter().try_fold((*first).clone(), |so_far, next| {
            let both = [so_far.generators(), next.generators()].concat();
            self.calculate(&self.ring, Operation::Intersection(so_far.basis.len()), &both)
        })
    }

    pub fn one(&self) -> Polynomial {
        Polynomial::constant(self.variables(), 1.into())
    }

    /// For taking many normal forms.
    pub fn reducer(&self, ideal: &Ideal) -> Result<Basis<'_, Rationals>> {
        Basis::from_reduced(&Rationals, &self.ring, &ideal.basis, self.budget)
    }

    pub fn normal_form(&self, ideal: &Ideal, polynomial: &Polynomial) -> Result<Polynomial> {
        Ok(self.reducer(ideal)?.normal_form(polynomial.terms().to_vec())?.into_iter().collect())
    }

    pub fn includes(&self, larger: &Ideal, smaller: &Ideal) -> Result<bool> {
        let divides_some = |lead: &Monomial| {
            larger
                .basis
                .iter()
                .any(|g| crate::algebra::polynomials::monomial::divides(&g[0].0, lead))
        };
        if !smaller.basis.iter().all(|terms| divides_some(&terms[0].0)) {
            return Ok(false);
        }
        Ok(self.reducer(larger)?.normal_forms(&smaller.basis)?.iter().all(Vec::is_empty))
    }

    /// `None` for the unit ideal.
    pub fn dimension(&self, ideal: &Ideal) -> Result<Option<usize>> {
        Ok(self
            .independent_variables(ideal)?
            .map(|free| free.into_iter().filter(|&is_free| is_free).count()))
    }

    fn independent_variables(&self, ideal: &Ideal) -> Result<Option<Vec<bool>>> {
        let leads: Vec<&Monomial> = ideal.basis.iter().map(|terms| &terms[0].0).collect();
        groebner::independent_variables(self.variables(), &leads, self.budget)
    }
}
