//! Multiplier ideals that a toric resolution gives (Howald, "Multiplier ideals of monomial ideals",
//! and "Multiplier ideals of sufficiently general polynomials").
//!
//! A monomial m lies in the multiplier ideal at c when m dx lies strictly inside c times the Newton
//! polyhedron. That holds below 1 for a polynomial whose part on each face is smooth in the torus, and
//! throughout for an ideal whose parts on each face have no common zero there.

use std::collections::BTreeSet;

use rug::Rational;

use super::ladder::{Jump, MultiplierIdeals, account_for};
use super::polyhedron::{Faces, Facet, Polyhedron};
use super::subject::Subject;
use crate::algebra::fields::field::Rationals;
use crate::algebra::groebner::Ring;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::linear::span::Span;
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The test for nondegeneracy is given up after this much work.
const TEST_WORK: u64 = 300_000_000;

/// The jumps below the bound, which for a polynomial is at most 1. It is `None` if the subject is not
/// seen to be nondegenerate.
pub fn if_nondegenerate(
    subject: &Subject,
    bound: &Rational,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<MultiplierIdeals>> {
    budget.report("finding the Newton polyhedron", 0, None);
    let support =
        || subject.generators.iter().flat_map(|g| monomials(g.terms())).cloned().collect();
    let test = |budget: &Budget| {
        let polyhedron = Polyhedron::new(support(), budget)?;
        let ring = PolynomialRing::new(vec![1; subject.variables], verifier.proof(), budget);
        if !is_nondegenerate(subject, &polyhedron, &ring, budget)? {
            return Ok(None);
        }
        verifier.include(ring.verification());
        Ok(Some(polyhedron))
    };
    let polyhedron = if subject.generators.iter().all(|g| g.terms().len() == 1) {
        Some(Polyhedron::new(support(), budget)?)
    } else {
        budget.within(TEST_WORK, test)?.flatten()
    };
    let Some(polyhedron) = polyhedron else { return Ok(None) };
    let mut found = monomial_jumps(&polyhedron, subject.variables, bound, budget)?;
    if subject.as_principal().is_some() {
        found.threshold = found.threshold.into_iter().chain([1.into()]).min();
    }
    Ok(Some(found))
}

fn is_nondegenerate(
    subject: &Subject,
    polyhedron: &Polyhedron,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<bool> {
    let n = subject.variables;
    let product_of_variables = Polynomial::term(vec![1; n][..].into(), 1.into());
    let faces = if subject.is_local() { Faces::Compact } else { Faces::All };
    for support in polyhedron.supports(faces, budget)? {
        let on_face = |g: &Polynomial| -> Polynomial {
            g.terms().iter().filter(|(monomial, _)| support.contains(monomial)).cloned().collect()
        };
        let mut system: Vec<Polynomial> = subject.generators.iter().map(on_face).collect();
        if subject.as_principal().is_some() {
            if is_affinely_independent(&support, budget)? {
                continue;
            }
            system.extend(system[0].gradient(n));
        }
        system.retain(|g| !g.is_zero());
        let has_monomial = system.iter().any(|g| g.terms().len() == 1);
        if !has_monomial && !ring.saturation(&system, &product_of_variables)?.is_unit() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A polynomial with such a support is smooth in the torus, whatever its coefficients.
fn is_affinely_independent(support: &BTreeSet<&Monomial>, budget: &Budget) -> Result<bool> {
    let mut span = Span::new(&Rationals, budget);
    for point in support {
        let entries = (0..).zip(point.iter().chain([&1])).filter(|(_, e)| **e > 0);
        if !span.insert(&entries.map(|(at, &e)| (at, e.into())).collect::<Vec<_>>())? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A minimal generator of a multiplier ideal.
struct Corner<'p> {
    monomial: Monomial,
    /// It leaves the multiplier ideals there, through this facet.
    exponent: Rational,
    facet: &'p Facet,
}

impl<'p> Corner<'p> {
    /// `None` if the polyhedron holds the origin.
    fn new(
        monomial: Monomial,
        polyhedron: &'p Polyhedron,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        budget.spend(cost::RATIONAL * monomial.len() * polyhedron.facets().count())?;
        let exponents = polyhedron.facets().map(|facet| (facet.exponent_of(&monomial), facet));
        let least = exponents.min_by(|a, b| a.0.cmp(&b.0));
        Ok(least.map(|(exponent, facet)| Self { monomial, exponent, facet }))
    }
}

fn monomial_jumps(
    polyhedron: &Polyhedron,
    variables: usize,
    bound: &Rational,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    let order = Ring::degrevlex(variables);
    let mut corners = Vec::from_iter(Corner::new(Monomial::one(variables), polyhedron, budget)?);
    let least = |corners: &[Corner]| corners.iter().map(|corner| &corner.exponent).min().cloned();
    let threshold = least(&corners);
    let mut jumps = Vec::new();
    let mut memory = budget.reservation();
    while let Some(value) = least(&corners).filter(|value| value < bound) {
        budget.report("descending the staircases", jumps.len() as u64, None);
        while let Some(at) = corners.iter().position(|corner| corner.exponent == value) {
            let Corner { monomial, facet, .. } = corners.swap_remove(at);
            // A multiple that stays in the ideal has more of a variable that the facet weighs.
            for variable in (0..variables).filter(|&variable| facet.weights[variable] > 0) {
                budget.spend(cost::LOOKUP * variables * (1 + corners.len()))?;
                let multiple = monomial.times_variable(variable);
                if !corners.iter().any(|corner| divides(&corner.monomial, &multiple)) {
                    corners.extend(Corner::new(multiple, polyhedron, budget)?);
                }
            }
        }
        budget.spend(cost::SORT_KEY * corners.len())?;
        corners.sort_by_cached_key(|corner| order.key(&corner.monomial));
        let basis = corners.iter().map(|corner| vec![(corner.monomial.clone(), 1.into())]);
        let ideal = Ideal::from_reduced(basis.collect());
        account_for(&ideal, &mut memory)?;
        jumps.push(Jump { value, ideal });
    }
    Ok(MultiplierIdeals { jumps, threshold })
}
