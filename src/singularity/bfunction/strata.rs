//! From the sets on which roots occur to the strata on which the b-function is constant.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rug::Rational;

use crate::algebra::ideals::{Ideal, LocallyClosed, PolynomialRing, Stratum, maximal_varieties};
use crate::algebra::roots::{Roots, count_roots, lcm_of_roots};
use crate::runtime::error::Result;

/// A closed set, as its components, and the roots that the local b-function gains on it.
pub struct Locus {
    pub components: Vec<Ideal>,
    pub roots: Vec<Rational>,
}

/// The set on which the local b-function has these roots.
pub struct BFunctionStratum {
    pub set: Stratum,
    pub roots: Roots,
}

pub struct Stratification {
    /// The roots of the global b-function.
    pub global: Roots,
    /// One for each local b-function, the deepest first.
    pub strata: Vec<BFunctionStratum>,
}

/// The varieties on which one b-function is generic, and their exceptional parts.
#[derive(Default)]
struct Level {
    closure: Vec<Ideal>,
    boundary: Vec<Ideal>,
}

pub fn stratify(ring: &PolynomialRing, loci: &[Locus]) -> Result<Stratification> {
    let mut strata = Vec::new();
    for (roots, Level { closure, boundary }) in level_sets(ring, loci)? {
        let mut dimension = None;
        for prime in &closure {
            dimension = dimension.max(ring.dimension(prime)?);
        }
        let degree: u32 = roots.iter().map(|(_, multiplicity)| multiplicity).sum();
        let depth = (dimension, Reverse(degree));
        strata.push((depth, (LocallyClosed::new(ring, closure, boundary)?, roots)));
    }
    strata.sort_by_key(|(depth, _)| *depth);
    let (sets, roots): (Vec<_>, Vec<_>) = strata.into_iter().map(|(_, stratum)| stratum).unzip();
    let global = lcm_of_roots(&roots);
    let described = Stratum::describe_all(ring, &sets)?.into_iter().zip(roots);
    let strata = described.map(|(set, roots)| BFunctionStratum { set, roots }).collect();
    Ok(Stratification { global, strata })
}

/// The b-function is constant on a dense part of any irreducible variety, and differs only where
/// that meets a locus which does not contain it. So it is enough to follow such intersections down
/// from the whole space. This replaces the loop over all vectors of multiplicities in Nishiyama and
/// Noro's algorithm 2.
fn level_sets(ring: &PolynomialRing, loci: &[Locus]) -> Result<BTreeMap<Roots, Level>> {
    let mut levels: BTreeMap<Roots, Level> = BTreeMap::new();
    let whole_space = Ideal::default();
    let mut varieties = vec![whole_space];
    let mut next = 0;
    while let Some(variety) = varieties.get(next).cloned() {
        next += 1;
        let mut roots = Vec::new();
        let mut cutting = Vec::new();
        for locus in loci {
            if ring.lies_in_any(&variety, &locus.components)? {
                roots.extend(locus.roots.iter().cloned());
            } else {
                cutting.extend(locus.components.iter().cloned());
            }
        }
        let cuts = ring.components_on(&variety, &maximal_varieties(ring, cutting)?)?;
        let boundary = maximal_varieties(ring, cuts)?;
        for part in &boundary {
            if !varieties.contains(part) {
                varieties.push(part.clone());
            }
        }
        let level = levels.entry(count_roots(roots)).or_default();
        level.closure.push(variety);
        level.boundary.extend(boundary);
    }
    Ok(levels)
}
