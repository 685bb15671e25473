//! Every member of a family at once: the parameter space, cut into strata with one answer each
//! (Nabeshima, Nakamura and Tajima).
//!
//! The paper branches on each pivot as it comes. Here the dual basis is computed over the function
//! field of one irreducible variety at a time, and only the zeros of its pivots are looked at again.
//! Whether the origin is isolated is decided over that field too, so no bound has to be guessed.

mod exceptions;
mod generic;
mod merge;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use self::exceptions::Branches;
pub use self::generic::Formulas;
use crate::algebra::ideals::{Ideal, LocallyClosed, PolynomialRing, Stratum};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Proof;
use crate::algebra::verification::Verification;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

pub struct Family {
    /// In the variables and then the parameters, like `reduce`.
    pub generators: Vec<Polynomial>,
    pub reduce: Vec<Polynomial>,
    pub order: Order,
    pub parameters: usize,
    /// The parameters range over V(equations) less V(excluded).
    pub equations: Vec<Polynomial>,
    pub excluded: Vec<Polynomial>,
}

struct Piece {
    set: LocallyClosed,
    formulas: Option<Formulas>,
}

pub struct Stratification {
    /// The generic one first. Where the origin is not isolated, there are no formulas.
    pub strata: Vec<(Stratum, Option<Formulas>)>,
    /// The set with each multiplicity, ascending; `None` is infinite.
    pub by_multiplicity: Vec<(Option<usize>, Stratum)>,
    pub verification: Verification,
}

pub fn stratify(family: &Family, proof: Proof, budget: &Budget) -> Result<Stratification> {
    let ring = PolynomialRing::new(vec![1; family.parameters], proof, budget);
    let pieces = merge::merge(&ring, cut_into_pieces(family, &ring, budget)?)?;
    budget.report("simplifying the strata", 0, None);
    let by_multiplicity = level_sets(family, &ring, &pieces)?;
    let (sets, formulas): (Vec<_>, Vec<_>) =
        pieces.into_iter().map(|piece| (piece.set, piece.formulas)).unzip();
    let strata = Stratum::describe_all(&ring, &sets)?.into_iter().zip(formulas).collect();
    Ok(Stratification { strata, by_multiplicity, verification: ring.verification() })
}

/// Takes varieties by descending dimension. Each gives what its generic answer covers and no earlier
/// piece has, and leaves the rest as smaller varieties.
fn cut_into_pieces(family: &Family, ring: &PolynomialRing, budget: &Budget) -> Result<Vec<Piece>> {
    let branches = Branches::new(family, ring, budget);
    let mut pieces: Vec<Piece> = Vec::new();
    let mut waiting: BTreeMap<usize, BTreeSet<Ideal>> = BTreeMap::new();
    let mut found = ring.components_within(&Ideal::default(), &family.equations)?;
    loop {
        for prime in found.drain(..) {
            waiting.entry(ring.dimension(&prime)?.unwrap_or(0)).or_default().insert(prime);
        }
        let Some((_, level)) = waiting.pop_last() else { return Ok(pieces) };
        let mut open = Vec::new();
        'level: for prime in level {
            let outside = ring.components_within(&prime, &family.excluded)?;
            if outside.contains(&prime) {
                continue;
            }
            for piece in &pieces {
                if piece.set.has_generic_point_of(&prime, ring)? {
                    found.extend(ring.components_on(&prime, &piece.set.boundary)?);
                    continue 'level;
                }
            }
            open.push((prime, outside));
        }
        let answer = |(prime, _): &(Ideal, _)| {
            let formulas = branches.generic(prime)?.formulas.clone();
            let exceptions = formulas
                .as_ref()
                .map(|formulas| branches.exceptions(prime, formulas))
                .transpose()?;
            Ok((formulas, exceptions.unwrap_or_default()))
        };
        for ((formulas, mut boundary), (prime, outside)) in
            parallel::map(open.iter(), answer)?.into_iter().zip(open)
        {
            for piece in &pieces {
                for shared in ring.components_on(&prime, &piece.set.closure)? {
                    if !ring.lies_in_any(&shared, &piece.set.boundary)? {
                        boundary.push(shared);
                    }
                }
            }
            let set = LocallyClosed::new(ring, vec![prime], [boundary, outside].concat())?;
            found.extend(set.boundary.iter().cloned());
            pieces.push(Piece { set, formulas });
        }
    }
}

/// The multiplicity is upper semicontinuous, so each of its level sets is locally closed.
fn level_sets(
    family: &Family,
    ring: &PolynomialRing,
    pieces: &[Piece],
) -> Result<Vec<(Option<usize>, Stratum)>> {
    let mut closures: BTreeMap<usize, Vec<Ideal>> = BTreeMap::new();
    for piece in pieces {
        let multiplicity =
            piece.formulas.as_ref().map_or(usize::MAX, |formulas| formulas.multiplicity);
        closures.entry(multiplicity).or_default().extend(piece.set.closure.iter().cloned());
    }
    let level_set = |(&multiplicity, closure): (&usize, &Vec<Ideal>)| {
        let higher = closures
            .iter()
            .filter(|(other, _)| **other > multiplicity)
            .flat_map(|(_, primes)| primes.iter().cloned());
        let higher = crate::algebra::ideals::maximal_varieties(ring, higher.collect())?;
        let (closure, mut boundary) =
            (crate::algebra::ideals::maximal_varieties(ring, closure.clone())?, Vec::new());
        for prime in &closure {
            boundary.extend(ring.components_on(prime, &higher)?);
            boundary.extend(ring.components_within(prime, &family.excluded)?);
        }
        LocallyClosed::new(ring, closure, boundary)
    };
    let sets = Stratum::describe_all(ring, &parallel::map(closures.iter(), level_set)?)?;
    Ok(closures
        .keys()
        .map(|&multiplicity| (multiplicity != usize::MAX).then_some(multiplicity))
        .zip(sets)
        .collect())
}
