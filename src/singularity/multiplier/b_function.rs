//! The b-function of an ideal. Its graph is nearly always the quicker way. But the short cuts for
//! hypersurfaces may apply to its `Combination`, so the two race.

use super::combination::Combination;
use super::graph::{FilteredDelta, GraphAlgebra};
use super::subject::{Subject, fewest_generators};
use super::weights::Weights;
use crate::algebra::coefficients::{GenericPoint, NumberField, Place, specialised};
use crate::algebra::fields::field::Rationals;
use crate::algebra::groebner::Generators;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::image;
use crate::algebra::roots::{RootField, Roots};
use crate::algebra::verification::{Proof, Verified, Verifier, at_two_primes};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::{Pace, race};

const PACE: Pace = Pace { head_start: 4_000_000, first_allowance: 4_000_000, lead: 8 };

/// The roots, descending.
pub fn b_function_of_ideal(
    subject: &Subject,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Roots>> {
    let ring = PolynomialRing::new(vec![1; subject.variables], proof, budget);
    if subject.misses_point() {
        return Ok(ring.verifier().conclude(Roots::new()));
    }
    let subject =
        Subject { generators: fewest_generators(&subject.generators, &ring)?, ..*subject };
    let combination = Combination::new(&subject.generators, subject.variables);
    let origin = subject.point();
    let of_combination = |budget: &Budget| combination.b_function(origin.as_deref(), proof, budget);
    let roots = match subject.as_principal() {
        Some(_) => of_combination(budget)?,
        None => race(
            budget,
            PACE,
            |budget| by_graph(&subject, proof, budget),
            |allowance, budget| budget.within(allowance, of_combination),
        )?,
    };
    ring.verifier().include(roots.verification);
    Ok(ring.verifier().conclude(roots.value))
}

pub(super) fn by_graph(
    subject: &Subject,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Roots>> {
    let weights = &Weights::new(&subject.generators, subject.variables, budget)?;
    let ideal: Vec<_> = subject.generators.iter().map(|g| g.primitive().integral()).collect();
    let modular = |budget: &Budget| {
        at_two_primes(|field| {
            let ideal = ideal.iter().map(|g| image(field, g)).collect();
            roots_over(field, ideal, subject, weights, budget)
        })
    };
    let exact = |_: Option<&Roots>, budget: &Budget| {
        let ideal = ideal.iter().map(|g| image(&Rationals, g)).collect();
        roots_over(&Rationals, ideal, subject, weights, budget)
    };
    let verifier = Verifier::new(proof);
    Ok(verifier.conclude(verifier.agreed_or_exact(budget, modular, exact)?))
}

/// For generators that are written as `algebra::coefficients` says. The roots are found at two random
/// places of the field, and never proved.
pub fn b_function_of_ideal_over_numbers(
    subject: &Subject,
    numbers: &NumberField,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Roots> {
    let weights = Weights::new(&subject.generators, subject.variables, budget)?;
    let at_place = |Place { field, coordinates }| {
        let image = |g: &Polynomial| {
            specialised(&field, g.terms(), subject.variables, &coordinates, budget)
        };
        let ideal = subject.generators.iter().map(image).collect::<Result<_>>()?;
        roots_over(&field, ideal, subject, &weights, budget)
    };
    GenericPoint::from(numbers.clone()).agreed(at_place, verifier, budget)
}

fn roots_over<F: RootField>(
    field: &F,
    ideal: Generators<F>,
    subject: &Subject,
    weights: &Weights,
    budget: &Budget,
) -> Result<Roots> {
    let algebra = GraphAlgebra::new(weights);
    let delta = FilteredDelta::new(field, &algebra, &ideal, budget)?;
    // Every orbit of the torus comes near the vertex of a cone, which so has all the roots.
    if subject.is_local() && !weights.is_homogeneous {
        delta.roots_at_origin()
    } else {
        delta.roots()
    }
}
