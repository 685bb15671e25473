//! From the sets on which roots occur to the strata on which the b-function is constant.

use std::collections::BTreeMap;

use crate::algebra::ideals::{Ideal, LocallyClosed, PolynomialRing, Stratum, maximal_varieties};
use crate::algebra::roots::{Roots, count_roots};
use crate::runtime::error::Result;
use rug::Rational;

/// A closed set, as its components, and the roots that the local b-function gains on it.
pub struct Locus {
    pub components: Vec<Ideal>,
    pub roots: Vec<Rational>,
}

/// One stratum for each local b-function, the deepest first.
///
/// The b-function is constant on a dense part of any irreducible variety, and differs only where
/// that meets a locus which does not contain it. So it is enough to follow such intersections down
/// from the whole space. This replaces the paper's loop over all vectors of multiplicities.
pub fn stratify(ring: &PolynomialRing, loci: &[Locus]) -> Result<Vec<(Stratum, Roots)>> {
    // For each b-function: the varieties on which it is generic, and their exceptional parts.
    let mut groups: BTreeMap<Roots, (Vec<Ideal>, Vec<Ideal>)> = BTreeMap::new();
    let mut varieties = vec![Ideal::default()];
    let mut next = 0;
    while let Some(variety) = varieties.get(next).cloned() {
        next += 1;
        let (mut roots, mut cutting) = (Vec::new(), Vec::new());
        'loci: for locus in loci {
            for component in &locus.components {
                if ring.includes(&variety, component)? {
                    roots.extend(locus.roots.iter().cloned());
                    continue 'loci;
                }
            }
            cutting.extend(locus.components.iter().cloned());
        }
        let boundary = maximal_varieties(
            ring,
            ring.components_on(&variety, &maximal_varieties(ring, cutting)?)?,
        )?;
        for part in &boundary {
            if !varieties.contains(part) {
                varieties.push(part.clone());
            }
        }
        let group = groups.entry(count_roots(roots)).or_default();
        group.0.push(variety);
        group.1.extend(boundary);
    }
    let mut strata = Vec::new();
    for (roots, (closure, boundary)) in groups {
        let dimensions =
            closure.iter().map(|prime| ring.dimension(prime)).collect::<Result<Vec<_>>>()?;
        let depth = (
            dimensions.into_iter().max(),
            std::cmp::Reverse(roots.iter().map(|root| root.1).sum::<u32>()),
        );
        strata.push((depth, (LocallyClosed::new(ring, closure, boundary)?, roots)));
    }
    strata.sort_by_key(|(depth, _)| *depth);
    let (sets, roots): (Vec<_>, Vec<_>) = strata.into_iter().map(|(_, stratum)| stratum).unzip();
    Ok(Stratum::describe_all(ring, &sets)?.into_iter().zip(roots).collect())
}
