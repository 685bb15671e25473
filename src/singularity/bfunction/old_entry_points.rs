//! What the jobs called before the methods of `Hypersurface`.

use rug::Rational;

use super::hypersurface::Hypersurface;
use super::operator::FunctionalEquation;
use crate::algebra::ideals::Stratum;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
pub use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verification};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
pub use crate::singularity::brieskorn::find_weights;

pub struct Setting {
    pub n: usize,
    hypersurface: Hypersurface,
}

impl Setting {
    pub fn new(f: &Polynomial, weights: Vec<u32>) -> Result<Self> {
        let n = weights.len();
        let hypersurface = Hypersurface::new(f.clone(), n, Some(weights), &Budget::unlimited())?;
        Ok(Self { n, hypersurface })
    }
}

pub fn b_function(
    _: &Polynomial,
    setting: &Setting,
    point: Option<&[Rational]>,
    proof: Proof,
    budget: &Budget,
) -> Result<(Roots, Verification)> {
    let found = setting.hypersurface.b_function(point, proof, budget)?;
    Ok((found.value, found.verification))
}

pub fn functional_equation(
    _: &Polynomial,
    setting: &Setting,
    point: Option<&[Rational]>,
    _: &Roots,
    budget: &Budget,
) -> Result<FunctionalEquation> {
    Ok(setting.hypersurface.functional_equation(point, Proof::IfCheap, budget)?.value)
}

pub fn spectrum(
    f: &Polynomial,
    variables: usize,
    proof: Proof,
    budget: &Budget,
) -> Result<(Roots, Verification)> {
    let found = crate::singularity::brieskorn::spectrum(f, variables, proof, budget)?;
    Ok((found.value, found.verification))
}

pub fn annihilator(
    setting: &Setting,
    proof: Proof,
    budget: &Budget,
) -> Result<(Vec<Terms<Rational>>, Verification)> {
    let found = setting.hypersurface.annihilator(proof, budget)?;
    Ok((found.value, found.verification))
}

pub struct OldStratification {
    pub global: Roots,
    pub strata: Vec<(Stratum, Roots)>,
    pub verification: Verification,
}

pub fn stratification(
    _: &Polynomial,
    setting: &Setting,
    proof: Proof,
    budget: &Budget,
) -> Result<OldStratification> {
    let found = setting.hypersurface.stratification(proof, budget)?;
    let strata = found.value.strata.into_iter().map(|stratum| (stratum.set, stratum.roots));
    Ok(OldStratification {
        global: found.value.global,
        strata: strata.collect(),
        verification: found.verification,
    })
}
