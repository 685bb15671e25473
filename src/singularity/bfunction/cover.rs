//! Functional equations for every point of each stratum (Nishiyama and Noro, section 4.5).

use super::hypersurface::Hypersurface;
use super::operator::{FunctionalEquation, Wanted};
use super::routes::Plan;
use super::strata::BFunctionStratum;
use crate::algebra::ideals::{Ideal, PolynomialRing, Stratum};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

/// Gives each stratum checked operators, whose denominators have no common zero on it. The plan must
/// give Ann f^s itself.
pub fn cover_with_operators(
    hypersurface: &Hypersurface,
    strata: &mut [BFunctionStratum],
    plan: impl FnOnce() -> Result<Plan>,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<()> {
    let mut wanted = Vec::new();
    for stratum in strata.iter().filter(|stratum| !stratum.roots.is_empty()) {
        let bases = fewest_bases(&stratum.set, &ideal_of_failure(stratum, strata, ring)?, ring)?;
        wanted.extend(bases.into_iter().map(|base| Wanted { roots: stratum.roots.clone(), base }));
    }
    let mut equations = vec![FunctionalEquation::of_unit(hypersurface)];
    if !wanted.is_empty() {
        equations.extend(FunctionalEquation::find_all(&plan()?, wanted, budget)?);
    }
    for equation in &equations {
        equation.check(hypersurface, budget)?;
    }
    for stratum in strata {
        stratum.operators = equations.extract_if(.., |e| e.roots == stratum.roots).collect();
    }
    Ok(())
}

fn divides(divisor: &Roots, multiple: &Roots) -> bool {
    divisor.iter().all(|(root, m)| multiple.iter().any(|(other, n)| other == root && n >= m))
}

/// Of the closed set on which the local b-function does not divide that of this stratum.
fn ideal_of_failure(
    stratum: &BFunctionStratum,
    strata: &[BFunctionStratum],
    ring: &PolynomialRing,
) -> Result<Ideal> {
    let failing = strata.iter().filter(|other| !divides(&other.roots, &stratum.roots));
    let closures: Vec<Ideal> =
        failing.map(|other| ring.ideal(&other.set.equations)).collect::<Result<_>>()?;
    ring.intersection(&Vec::from_iter(&closures))
}

/// Generators of the ideal that have no common zero on the set, and of which none can be spared.
fn fewest_bases(set: &Stratum, ideal: &Ideal, ring: &PolynomialRing) -> Result<Vec<Polynomial>> {
    let mut bases = ideal.generators();
    if have_common_zero(set, &bases, ring)? {
        return Err(Error::internal("a stratum meets the set on which its b-function fails"));
    }
    // The greatest go first.
    for at in (0..bases.len()).rev() {
        let base = bases.remove(at);
        if have_common_zero(set, &bases, ring)? {
            bases.insert(at, base);
        }
    }
    Ok(bases)
}

fn have_common_zero(
    set: &Stratum,
    polynomials: &[Polynomial],
    ring: &PolynomialRing,
) -> Result<bool> {
    let equations = [&set.equations, polynomials].concat();
    for excluded in &set.excluded {
        if !ring.saturation(&equations, excluded)?.is_unit() {
            return Ok(true);
        }
    }
    Ok(false)
}
