//! Multiplier ideals from Ann f^s (Budur, Mustață and Saito, "Bernstein-Sato polynomials of arbitrary
//! varieties"; Shibuta, "Algorithms for computing multiplier ideals"; Berkesch and Leykin, "Algorithms
//! for Bernstein-Sato polynomials and multiplier ideals").
//!
//! The multiplier ideal at c holds the h for which h f^s lies beyond c in the V-filtration. Divide
//! D[s] f^s by any polynomials that are known to lie there. An h of the ideal before c then stays
//! exactly when it has no part in the generalised eigenspace of -c. It is enough to divide by s + c
//! once, since the image of that misses the lowest step of the Hodge filtration. So each root takes one
//! elimination in D, with s replaced by a number. For an ideal, its `Combination` stands for f.

use std::collections::BTreeSet;

use rug::Rational;
use rug::ops::Pow;

use super::combination::Combination;
use super::contraction::contract;
use super::ladder::{Ladder, MultiplierIdeals};
use super::subject::Subject;
use crate::algebra::groebner::{Ring, Selection};
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::find_weights;

/// The jumps below the bound, which is at most Skoda's exponent.
pub fn by_annihilator(
    subject: &Subject,
    bound: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    let verifier = ring.verifier();
    let combination = Combination::new(&subject.generators, subject.variables);
    let origin = subject.is_local().then(|| vec![Rational::new(); subject.variables]);
    let roots = combination.b_function(origin.as_deref(), verifier, budget)?;
    let threshold = roots.first().map(|(largest, _)| -largest.clone());
    let candidates = candidates(&roots, bound);
    if candidates.is_empty() {
        return Ok(MultiplierIdeals { jumps: Vec::new(), threshold });
    }

    let annihilator = combination.hypersurface(budget)?.annihilator(verifier.proof(), budget)?;
    verifier.include(annihilator.verification);
    let weyl = weyl_algebra(&combination, budget)?;
    let mut ladder = Ladder::new(subject, Vec::new(), ring, budget)?;
    for (done, c) in (0..).zip(&candidates) {
        budget.report("trying the roots", done, Some(candidates.len() as u64));
        let mut known = ladder.skoda_product(c)?;
        if let Some(f) = subject.as_principal() {
            // The derivatives of f^(s+1) are those of f times (s + 1) f^s.
            known.extend(f.gradient(subject.variables));
        }
        let mut generators: Vec<_> = known.iter().map(|h| h.resized(weyl.variables())).collect();
        for operator in &annihilator.value {
            budget.spend(cost::RATIONAL * operator.len())?;
            generators.push(with_s(operator, &-c.clone()));
        }
        generators.retain(|generator| !generator.is_zero());
        let ideal = contract(&weyl, &generators, ladder.last(), ring, budget)?;
        ladder.offer(c.clone(), ideal)?;
    }
    Ok(MultiplierIdeals { jumps: ladder.jumps, threshold })
}

/// Each jumping number is the negative of a root, plus a natural number.
fn candidates(roots: &Roots, bound: &Rational) -> BTreeSet<Rational> {
    let shifts = |(root, _): &(Rational, u32)| {
        let all = std::iter::successors(Some(-root.clone()), |c| Some(Rational::from(c + 1)));
        all.take_while(|c| c < bound)
    };
    roots.iter().flat_map(shifts).collect()
}

/// s is the last variable.
fn with_s(operator: &Terms<Rational>, value: &Rational) -> Polynomial {
    let terms = operator.iter().map(|(monomial, c)| {
        let s = monomial.len() - 1;
        (monomial.resized(s), value.clone().pow(monomial[s]) * c)
    });
    terms.collect()
}

/// Graded so that the annihilator is homogeneous, or nearly, and each x dx has one degree.
fn weyl_algebra(combination: &Combination, budget: &Budget) -> Result<Ring> {
    let Combination { ref g, variables: n, .. } = *combination;
    let weights = find_weights(g, n, budget)?;
    let degrees = monomials(g.terms()).map(|monomial| weighted_degree(monomial, &weights) as u32);
    let euler_degree = 1 + degrees.chain(weights.iter().copied()).max().unwrap_or(0);
    let of_derivatives = weights.iter().map(|weight| euler_degree - weight);
    let mut sequence: Vec<usize> = (0..n).collect();
    sequence.sort_by_key(|&variable| std::cmp::Reverse(weights[variable]));
    let derivatives = sequence.iter().rev().map(|variable| n + variable);
    Ok(Ring::graded(weights.iter().copied().chain(of_derivatives).collect())
        .with_derivatives(n)
        .with_sequence(sequence.iter().copied().chain(derivatives))
        .with_selection(Selection::Normal))
}
