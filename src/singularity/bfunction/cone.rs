//! The short cut for a homogeneous f that is singular along curves.
//!
//! Euler's vector field is transversal to x_i = 1, and along its flow f changes by a unit. So on a
//! curve where x_i is not zero, the local b-function is that of f at x_i = 1, whose singular points
//! are isolated. And at the vertex it is the global one.

use std::collections::BTreeMap;

use super::hypersurface::Hypersurface;
use super::isolated::roots_on;
use super::strata::Locus;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub struct SingularCurve {
    prime: Ideal,
    /// Of the reduced b-function, at each of its points but the vertex.
    roots: Roots,
}

/// `None` unless the Brieskorn lattice settles every component of the singular locus.
pub fn singular_curves(
    hypersurface: &Hypersurface,
    ring: &PolynomialRing,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<Vec<SingularCurve>>> {
    debug_assert!(hypersurface.is_homogeneous);
    let mut curves = Vec::new();
    let primes = ring.minimal_primes(&ring.ideal(&hypersurface.singular_locus())?)?;
    for prime in &primes {
        if ring.dimension(prime)? != Some(1) {
            return Ok(None);
        }
    }
    for prime in primes {
        let Some(roots) = roots_along(hypersurface, &prime, verifier, budget)? else {
            return Ok(None);
        };
        curves.push(SingularCurve { prime, roots });
    }
    Ok(Some(curves))
}

fn roots_along(
    hypersurface: &Hypersurface,
    curve: &Ideal,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<Roots>> {
    let n = hypersurface.n;
    let generators = curve.generators();
    // With a light variable, the curve meets the chart in few points.
    let is_free = |&i: &usize| !generators.contains(&Polynomial::variable(n, i));
    let Some(fixed) = (0..n).filter(is_free).min_by_key(|&i| hypersurface.weights[i]) else {
        return Ok(None);
    };
    let in_chart = |polynomial: &Polynomial| {
        polynomial.map_monomials(|m| (0..n).filter(|&i| i != fixed).map(|i| m[i]).collect())
    };
    let chart = Hypersurface::new(in_chart(&hypersurface.f), n - 1, Some(vec![1; n - 1]), budget)?;
    let ring = PolynomialRing::new(chart.weights.clone(), verifier.proof(), budget);
    let section = ring.ideal(&generators.iter().map(in_chart).collect::<Vec<_>>())?;
    let points = ring.minimal_primes(&section)?;
    // The torus and conjugation take each point to every other, so the simplest will do.
    let rational = points.iter().find(|point| ring.rational_point(point).is_some());
    let Some(point) = rational.or(points.first()) else { return Ok(None) };
    let roots = roots_on(&chart, point, &ring, verifier, budget)?;
    verifier.include(ring.verification());
    Ok(roots)
}

/// Each factor of the global reduced b-function occurs on the curves that have it, or else at the
/// vertex alone.
pub fn loci(curves: &[SingularCurve], global: &Roots, ring: &PolynomialRing) -> Result<Vec<Locus>> {
    let vertex = ring.ideal_of_origin()?;
    let mut by_support: BTreeMap<Vec<Ideal>, Vec<_>> = BTreeMap::new();
    for (root, multiplicity) in global {
        for exceeds in 0..*multiplicity {
            let has_it = |curve: &&SingularCurve| {
                curve.roots.iter().any(|(other, count)| other == root && *count > exceeds)
            };
            let mut support: Vec<Ideal> =
                curves.iter().filter(has_it).map(|curve| curve.prime.clone()).collect();
            if support.is_empty() {
                support.push(vertex.clone());
            }
            by_support.entry(support).or_default().push(root.clone());
        }
    }
    Ok(by_support.into_iter().map(|(components, roots)| Locus { components, roots }).collect())
}
