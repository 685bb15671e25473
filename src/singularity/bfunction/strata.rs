//! From the sets on which roots occur to the strata on which the b-function is constant.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rug::Rational;

use super::operator::FunctionalEquation;
use crate::algebra::ideals::{Ideal, LocallyClosed, PolynomialRing, Stratum, maximal_varieties};
use crate::algebra::roots::{Roots, count_roots, lcm_of_roots};
use crate::algebra::sorting::{ascending, permute};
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
    /// Empty unless they were asked for. Their denominators have no common zero on the set.
    pub operators: Vec<FunctionalEquation>,
}

pub struct Stratification {
    /// The roots of the global b-function.
    pub global: Roots,
    /// One for each local b-function, the deepest first.
    pub strata: Vec<BFunctionStratum>,
}

/// What holds on a dense part of an irreducible variety.
pub struct Generic<T> {
    pub value: T,
    /// None of them contains the variety, and the value differs exactly where it meets one.
    pub exceptions: Vec<Ideal>,
}

/// The set on which a value is taken.
pub struct Level<T> {
    pub set: LocallyClosed,
    pub value: T,
}

pub fn stratify(ring: &PolynomialRing, loci: &[Locus]) -> Result<Stratification> {
    let degree = |roots: &Roots| roots.iter().map(|(_, count)| u64::from(*count)).sum();
    let levels = levels_of_loci(ring, loci)?;
    let global = global_roots(&levels);
    let stratum = |(set, roots)| BFunctionStratum { set, roots, operators: Vec::new() };
    let strata = describe(ring, levels, degree)?.into_iter().map(stratum).collect();
    Ok(Stratification { global, strata })
}

/// The global b-function is the least common multiple of the local ones.
pub fn global_roots(levels: &[Level<Roots>]) -> Roots {
    lcm_of_roots(&Vec::from_iter(levels.iter().map(|level| level.value.clone())))
}

/// The b-function differs from the generic one on a variety where that meets a locus which does not
/// contain it.
pub fn levels_of_loci(ring: &PolynomialRing, loci: &[Locus]) -> Result<Vec<Level<Roots>>> {
    level_sets(ring, |variety| {
        let mut roots = Vec::new();
        let mut exceptions = Vec::new();
        for locus in loci {
            if ring.lies_in_any(variety, &locus.components)? {
                roots.extend(locus.roots.iter().cloned());
            } else {
                exceptions.extend(locus.components.iter().cloned());
            }
        }
        Ok(Generic { value: count_roots(roots), exceptions })
    })
}

/// Follows the exceptions down from the whole space. This replaces the loop over all vectors of
/// multiplicities in Nishiyama and Noro's algorithm 2. The value must be semicontinuous.
pub fn level_sets<T: Ord>(
    ring: &PolynomialRing,
    mut generic_on: impl FnMut(&Ideal) -> Result<Generic<T>>,
) -> Result<Vec<Level<T>>> {
    let mut levels: BTreeMap<T, LocallyClosed> = BTreeMap::new();
    let whole_space = Ideal::default();
    let mut varieties = vec![whole_space];
    let mut next = 0;
    while let Some(variety) = varieties.get(next).cloned() {
        next += 1;
        let Generic { value, exceptions } = generic_on(&variety)?;
        let cuts = ring.components_on(&variety, &maximal_varieties(ring, exceptions)?)?;
        let boundary = maximal_varieties(ring, cuts)?;
        for part in &boundary {
            if !varieties.contains(part) {
                varieties.push(part.clone());
            }
        }
        let empty = LocallyClosed { closure: Vec::new(), boundary: Vec::new() };
        let level = levels.entry(value).or_insert(empty);
        level.closure.push(variety);
        level.boundary.extend(boundary);
    }
    let level = |(value, LocallyClosed { closure, boundary })| {
        Ok(Level { set: LocallyClosed::new(ring, closure, boundary)?, value })
    };
    levels.into_iter().map(level).collect()
}

/// The deepest first: by dimension, and then by the value's degree.
pub fn describe<T>(
    ring: &PolynomialRing,
    mut levels: Vec<Level<T>>,
    degree: impl Fn(&T) -> u64,
) -> Result<Vec<(Stratum, T)>> {
    let mut depths = Vec::new();
    for Level { set, value } in &levels {
        let mut dimension = None;
        for prime in &set.closure {
            dimension = dimension.max(ring.dimension(prime)?);
        }
        depths.push((dimension, Reverse(degree(value))));
    }
    permute(&mut levels, ascending(depths));
    let (sets, values): (Vec<_>, Vec<_>) =
        levels.into_iter().map(|Level { set, value }| (set, value)).unzip();
    Ok(Stratum::describe_all(ring, &sets)?.into_iter().zip(values).collect())
}
