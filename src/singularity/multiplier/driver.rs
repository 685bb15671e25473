//! Simplifies the subject, and chooses the method.

use rug::{Integer, Rational};

use super::ladder::{Jump, Ladder, MultiplierIdeals};
use super::subject::{Subject, fewest_generators, vanishes_at_origin};
use super::{newton, operators, points};
use crate::algebra::flint::factor;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::relabel;
use crate::algebra::polynomials::variables::ChosenVariables;
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The jumps below a bound. At the origin, an ideal that has an isolated zero there is given as that
/// component, and any other as one that is right in the local ring.
pub fn multiplier_ideals(
    subject: &Subject,
    below: &Rational,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<MultiplierIdeals>> {
    let support = subject.generators.iter().flat_map(|g| monomials(g.terms()));
    let used = ChosenVariables::occurring_in(support, subject.variables);
    let ring = PolynomialRing::new(vec![1; used.count()], proof, budget);
    if used.count() == 0 || subject.misses_point() {
        return Ok(ring.verifier().conclude(MultiplierIdeals::default()));
    }
    let generators: Vec<Polynomial> = subject.generators.iter().map(|g| used.apply(g)).collect();
    let generators = fewest_generators(&generators, &ring)?;
    let simpler = Subject { generators, variables: used.count(), reach: subject.reach };
    let mut found = match simpler.as_principal() {
        Some(unit) if unit.degree() == 0 => MultiplierIdeals::default(),
        Some(f) => of_polynomial(f, &simpler, below, &ring, budget)?,
        None => of_ideal(&simpler, below, &ring, budget)?,
    };
    if used.count() < subject.variables {
        for Jump { ideal, .. } in &mut found.jumps {
            let basis = ideal.basis().iter().map(|g| relabel(g, |m| used.restore(m)));
            *ideal = Ideal::from_reduced(basis.collect());
        }
    }
    Ok(ring.verifier().conclude(found))
}

fn of_ideal(
    subject: &Subject,
    below: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    if let Some(found) = newton::if_nondegenerate(subject, below, ring.verifier(), budget)? {
        return Ok(found);
    }
    let bound = below.clone().min(subject.skoda_exponent().into());
    continued(by_points_or_general(subject, &bound, ring, budget)?, subject, below, ring, budget)
}

/// Drops the factors that are units at the point, and takes the highest root that f has.
fn of_polynomial(
    f: &Polynomial,
    subject: &Subject,
    below: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    let mut factors = factor(f)?;
    factors.retain(|(factor, _)| !subject.is_local() || vanishes_at_origin(factor));
    let Root { polynomial, factors, power } = Root::highest(factors, ring, budget)?;
    let root = Subject { generators: vec![polynomial], ..*subject };
    let below = Rational::from(below * power);
    let first = below_one(&root, &factors, &below.clone().min(1.into()), ring, budget)?;
    let mut found = continued(first, &root, &below, ring, budget)?;
    let values = found.jumps.iter_mut().map(|jump| &mut jump.value);
    values.chain(&mut found.threshold).for_each(|value| *value /= power);
    Ok(found)
}

/// A polynomial, with the power of it that was given.
struct Root {
    polynomial: Polynomial,
    factors: Vec<(Polynomial, usize)>,
    power: usize,
}

impl Root {
    /// Of the product of these irreducible factors, of which there is at least one.
    fn highest(
        mut factors: Vec<(Polynomial, usize)>,
        ring: &PolynomialRing,
        budget: &Budget,
    ) -> Result<Self> {
        debug_assert!(!factors.is_empty());
        let multiplicities = factors.iter().map(|(_, multiplicity)| Integer::from(*multiplicity));
        let power = multiplicities.fold(Integer::new(), |gcd, next| gcd.gcd(&next));
        let power = power.to_usize().expect("it divides a multiplicity");
        let mut polynomial = ring.one();
        for (factor, multiplicity) in &mut factors {
            *multiplicity /= power;
            for _ in 0..*multiplicity {
                polynomial = polynomial.times_within(factor, budget)?;
            }
        }
        Ok(Self { polynomial, factors, power })
    }
}

/// For a polynomial with these factors, and a bound that is at most 1.
fn below_one(
    subject: &Subject,
    factors: &[(Polynomial, usize)],
    bound: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    if let Some(found) = newton::if_nondegenerate(subject, bound, ring.verifier(), budget)? {
        return Ok(found);
    }
    if factors.iter().any(|(_, multiplicity)| *multiplicity > 1) {
        return operators::general(subject, bound, ring, budget);
    }
    by_points_or_general(subject, bound, ring, budget)
}

/// For a bound that is at most Skoda's exponent.
fn by_points_or_general(
    subject: &Subject,
    bound: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    match points::jumps(subject, ring, budget)? {
        Some(jumps) => Ok(MultiplierIdeals::below(bound, jumps, subject)),
        None => operators::general(subject, bound, ring, budget),
    }
}

/// From the jumps below Skoda's exponent, those below any bound.
pub(super) fn continued(
    first: MultiplierIdeals,
    subject: &Subject,
    below: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    let mut ladder = Ladder::new(subject, first.jumps, ring, budget)?;
    ladder.continue_below(below)?;
    Ok(MultiplierIdeals { jumps: ladder.jumps, threshold: first.threshold })
}
