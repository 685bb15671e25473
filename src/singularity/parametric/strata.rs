//! The strata of a family, and the sets on which its multiplicity is constant.

use std::collections::BTreeMap;

use super::family::{Family, Formulas};
use super::merge::merge;
use super::pieces::{Piece, cut_into_pieces};
use crate::algebra::ideals::{Ideal, LocallyClosed, PolynomialRing, Stratum, maximal_varieties};
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

pub struct Stratification {
    /// The generic one first.
    pub strata: Vec<ParametricStratum>,
    /// By ascending multiplicity.
    pub by_multiplicity: Vec<LevelSet>,
}

pub struct ParametricStratum {
    pub set: Stratum,
    /// `None` where the origin is not isolated.
    pub formulas: Option<Formulas>,
}

pub struct LevelSet {
    pub set: Stratum,
    /// `None` where the origin is not isolated.
    pub multiplicity: Option<usize>,
}

pub fn stratify(
    family: &Family,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Stratification>> {
    let ring = PolynomialRing::new(vec![1; family.parameters], proof, budget);
    let pieces = merge(&ring, cut_into_pieces(family, &ring, budget)?)?;
    budget.report("simplifying the strata", 0, None);
    let by_multiplicity = level_sets(family, &ring, &pieces)?;
    let (sets, formulas): (Vec<_>, Vec<_>) =
        pieces.into_iter().map(|piece| (piece.set, piece.formulas)).unzip();
    let strata = Stratum::describe_all(&ring, &sets)?.into_iter().zip(formulas);
    let strata = strata.map(|(set, formulas)| ParametricStratum { set, formulas }).collect();
    Ok(ring.verifier().conclude(Stratification { strata, by_multiplicity }))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Multiplicity {
    Finite(usize),
    Infinite,
}

impl Multiplicity {
    fn on(piece: &Piece) -> Self {
        piece.formulas.as_ref().map_or(Self::Infinite, |found| Self::Finite(found.multiplicity))
    }

    fn finite(self) -> Option<usize> {
        match self {
            Self::Finite(multiplicity) => Some(multiplicity),
            Self::Infinite => None,
        }
    }
}

/// The multiplicity is upper semicontinuous, so each of its level sets is locally closed.
fn level_sets(family: &Family, ring: &PolynomialRing, pieces: &[Piece]) -> Result<Vec<LevelSet>> {
    let mut by_multiplicity: BTreeMap<Multiplicity, Vec<Ideal>> = BTreeMap::new();
    for piece in pieces {
        let closure = by_multiplicity.entry(Multiplicity::on(piece)).or_default();
        closure.extend_from_slice(&piece.set.closure);
    }
    let (multiplicities, closures): (Vec<_>, Vec<_>) = by_multiplicity.into_iter().unzip();
    let level_set = |level: usize| {
        let closure = maximal_varieties(ring, closures[level].clone())?;
        let higher = maximal_varieties(ring, closures[level + 1..].concat())?;
        let mut boundary = Vec::new();
        for prime in &closure {
            boundary.extend(ring.components_on(prime, &higher)?);
            boundary.extend(ring.components_within(prime, &family.excluded)?);
        }
        LocallyClosed::new(ring, closure, boundary)
    };
    let sets = Stratum::describe_all(ring, &parallel::map(0..closures.len(), level_set)?)?;
    let levels = multiplicities.into_iter().map(Multiplicity::finite).zip(sets);
    Ok(levels.map(|(multiplicity, set)| LevelSet { set, multiplicity }).collect())
}
