//! Bernstein-Sato polynomials, and the stratification by them (Nishiyama and Noro, "Stratification
//! associated with local b-functions").
//!
//! At a zero of f, the local b-function is s + 1 times the minimal polynomial of s on the stalk of
//! D[s]/J, where J = Ann f^s + (f, df). `routes` finds J, `content` a multiple of the b-function,
//! and `supports` the set on which each root occurs. No primary decomposition of J is needed.

mod annihilator;
mod content;
mod factors;
mod general;
mod hypersurface;
mod initial_ideal;
mod isolated;
mod operator;
mod origin;
mod routes;
mod strata;
mod supports;
#[cfg(test)]
mod tests;
mod weights;

use rug::Rational;

pub use self::annihilator::annihilator;
use self::factors::Scope;
use self::general::analyse;
pub use self::hypersurface::Setting;
use self::isolated::{Invariant, at_origin, finite_loci};
pub use self::operator::FunctionalEquation;
use self::strata::Locus;
pub use self::weights::find_weights;
use crate::algebra::fields::field::Rationals;
use crate::algebra::ideals::{PolynomialRing, Stratum};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::{evaluate, translated};
pub use crate::algebra::roots::Roots;
use crate::algebra::roots::count_roots;
use crate::algebra::verification::Proof;
use crate::algebra::verification::Verification;
use crate::runtime::budget::Budget;
use crate::runtime::error::{ErrorCode, Result};

fn vanishes_at(polynomial: &Polynomial, point: &[Rational]) -> bool {
    evaluate(&Rationals, polynomial.terms(), point) == 0
}

/// The local b-function at a point, or else the global one.
pub fn b_function(
    f: &Polynomial,
    setting: &Setting,
    point: Option<&[Rational]>,
    proof: Proof,
    budget: &Budget,
) -> Result<(Roots, Verification)> {
    if f.degree() == 0 || point.is_some_and(|point| !vanishes_at(f, point)) {
        return Ok((Vec::new(), Verification::Proved));
    } else if point
        .is_some_and(|point| (0..setting.n).any(|i| !vanishes_at(&f.derivative(i), point)))
    {
        return Ok((vec![((-1).into(), 1)], Verification::Proved));
    }
    if let Some(point) = point {
        match at_origin(
            &translated(f, point, budget)?,
            setting.n,
            Invariant::ReducedRoots,
            proof,
            budget,
        ) {
            Err(error) if error.code == ErrorCode::NotIsolated => {}
            found => {
                return found
                    .map(|(reduced, verification)| (with_minus_one(reduced), verification));
            }
        }
    } else {
        let ring = PolynomialRing::new(setting.weights.clone(), proof, budget);
        if let Some((loci, verification)) = finite_loci(f, &ring, proof, budget)? {
            let reduced = lcm(loci.into_iter().flat_map(|locus| count_roots(locus.roots)));
            return Ok((with_minus_one(reduced), verification.min(ring.verification())));
        }
    }
    general_b_function(setting, point, proof, budget)
}

fn with_minus_one(mut reduced: Roots) -> Roots {
    let at = reduced.partition_point(|(root, _)| *root > -1);
    match reduced.get_mut(at).filter(|(root, _)| *root == -1) {
        Some((_, multiplicity)) => *multiplicity += 1,
        None => reduced.insert(at, ((-1).into(), 1)),
    }
    reduced
}

/// Each root with its highest multiplicity.
fn lcm(roots: impl Iterator<Item = (Rational, u32)>) -> Roots {
    let mut roots: Roots = roots.collect();
    roots.sort_by(|a, b| b.cmp(a));
    roots.dedup_by(|next, first| next.0 == first.0);
    roots
}

/// The spectrum of the critical point at the origin: ascending, between -1 and n - 1.
pub fn spectrum(
    f: &Polynomial,
    variables: usize,
    proof: Proof,
    budget: &Budget,
) -> Result<(Roots, Verification)> {
    at_origin(f, variables, Invariant::Spectrum, proof, budget)
}

/// With no short cut. f must vanish somewhere, or at the point.
fn general_b_function(
    setting: &Setting,
    point: Option<&[Rational]>,
    proof: Proof,
    budget: &Budget,
) -> Result<(Roots, Verification)> {
    let analysis = analyse(setting, point.map_or(Scope::Global, Scope::At), proof, budget)?;
    let roots = analysis.outline.into_iter().map(|support| support.root).chain([(-1).into()]);
    Ok((count_roots(roots.collect()), analysis.verification))
}

/// The sets on which the local b-function gains roots. The first is the zeros of f.
fn loci(
    f: &Polynomial,
    setting: &Setting,
    ring: &PolynomialRing,
    proof: Proof,
    budget: &Budget,
) -> Result<(Vec<Locus>, Verification)> {
    let hypersurface = ring.minimal_primes(&ring.ideal(std::slice::from_ref(f))?)?;
    let mut loci = vec![Locus { components: hypersurface, roots: vec![(-1).into()] }];
    if f.degree() == 0 {
        return Ok((loci, Verification::Proved));
    }
    if let Some((points, verification)) = finite_loci(f, ring, proof, budget)? {
        loci.extend(points);
        return Ok((loci, verification));
    }
    let analysis = analyse(setting, Scope::Everywhere, proof, budget)?;
    let distinct: Vec<usize> =
        (0..analysis.outline.len()).filter(|&at| analysis.outline[at].same_as == at).collect();
    let equations = analysis.equations(&distinct, budget)?;
    budget.report("simplifying the strata", 0, None);
    loci.extend(crate::runtime::parallel::map(
        distinct.iter().zip(&equations),
        |(&at, equations)| {
            let roots = analysis
                .outline
                .iter()
                .filter(|support| support.same_as == at)
                .map(|support| support.root.clone());
            Ok(Locus {
                components: ring.minimal_primes(&ring.ideal(equations)?)?,
                roots: roots.collect(),
            })
        },
    )?);
    Ok((loci, analysis.verification))
}

pub struct Stratification {
    pub global: Roots,
    pub strata: Vec<(Stratum, Roots)>,
    pub verification: Verification,
}

pub fn stratification(
    f: &Polynomial,
    setting: &Setting,
    proof: Proof,
    budget: &Budget,
) -> Result<Stratification> {
    let ring = PolynomialRing::new(setting.weights.clone(), proof, budget);
    let (loci, verification) = loci(f, setting, &ring, proof, budget)?;
    let strata = strata::stratify(&ring, &loci)?;
    let global = lcm(strata.iter().flat_map(|(_, roots)| roots.iter().cloned()));
    Ok(Stratification { global, strata, verification: verification.min(ring.verification()) })
}

/// The functional equation of `b_function`'s answer, checked exactly.
pub fn functional_equation(
    f: &Polynomial,
    setting: &Setting,
    point: Option<&[Rational]>,
    roots: &Roots,
    budget: &Budget,
) -> Result<FunctionalEquation> {
    let ring = PolynomialRing::new(setting.weights.clone(), Proof::IfCheap, budget);
    // The denominator has to vanish on each locus whose roots are not all there.
    let mut factors = Vec::new();
    if let Some(point) = point.filter(|_| !roots.is_empty()) {
        for locus in loci(f, setting, &ring, Proof::IfCheap, budget)?.0 {
            let away = |component: &crate::algebra::ideals::Ideal| {
                component.generators().into_iter().find(|g| !vanishes_at(g, point))
            };
            factors.extend(
                locus.components.iter().map(away).collect::<Option<Vec<_>>>().unwrap_or_default(),
            );
        }
    }
    factors.sort();
    factors.dedup();
    let base = factors
        .iter()
        .try_fold(ring.one(), |product, factor| product.times_within(factor, budget))?;
    operator::functional_equation(f, setting, roots, &base, budget)
}
