//! Cuts the space of parameters into pieces, each a dense part of an irreducible variety.

use std::collections::{BTreeMap, BTreeSet};

use super::exceptions::Branches;
use super::family::{Family, Formulas};
use crate::algebra::ideals::{Ideal, LocallyClosed, PolynomialRing};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

pub struct Piece {
    pub set: LocallyClosed,
    /// `None` where the origin is not isolated.
    pub formulas: Option<Formulas>,
}

/// Takes varieties by descending dimension. Each gives what its generic answer covers and no earlier
/// piece has, and leaves the rest as smaller varieties.
pub fn cut_into_pieces(
    family: &Family,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Vec<Piece>> {
    let branches = Branches::new(family, ring, budget);
    let mut cutting = Cutting { family, ring, pieces: Vec::new(), waiting: BTreeMap::new() };
    cutting.wait_for(ring.components_within(&Ideal::default(), &family.equations)?)?;
    while let Some((_, level)) = cutting.waiting.pop_last() {
        let uncovered = cutting.uncovered(level)?;
        let answers = parallel::map(uncovered.into_iter(), |variety| variety.solve(&branches))?;
        for answer in answers {
            cutting.add_piece(answer)?;
        }
    }
    Ok(cutting.pieces)
}

struct Cutting<'a> {
    family: &'a Family,
    ring: &'a PolynomialRing<'a>,
    pieces: Vec<Piece>,
    /// Varieties by their dimension.
    waiting: BTreeMap<Option<usize>, BTreeSet<Ideal>>,
}

/// A variety whose generic point is in no piece yet.
struct Uncovered {
    prime: Ideal,
    /// Its parts that the family's assumptions exclude.
    excluded: Vec<Ideal>,
}

struct Solved {
    prime: Ideal,
    formulas: Option<Formulas>,
    /// Its parts on which those do not hold, or are not wanted.
    boundary: Vec<Ideal>,
}

impl Uncovered {
    fn solve(self, branches: &Branches) -> Result<Solved> {
        let Self { prime, excluded: mut boundary } = self;
        let formulas = branches.generic(&prime)?.formulas().cloned();
        if let Some(formulas) = &formulas {
            boundary.extend(branches.exceptions(&prime, formulas)?);
        }
        Ok(Solved { prime, formulas, boundary })
    }
}

impl Cutting<'_> {
    fn wait_for(&mut self, primes: Vec<Ideal>) -> Result<()> {
        for prime in primes {
            self.waiting.entry(self.ring.dimension(&prime)?).or_default().insert(prime);
        }
        Ok(())
    }

    /// Of a variety that a piece nearly covers, only the part on that piece's boundary is left.
    fn uncovered(&mut self, level: BTreeSet<Ideal>) -> Result<Vec<Uncovered>> {
        let mut uncovered = Vec::new();
        for prime in level {
            let excluded = self.ring.components_within(&prime, &self.family.excluded)?;
            if excluded.contains(&prime) {
                continue;
            }
            match self.piece_with_generic_point_of(&prime)? {
                Some(piece) => {
                    self.wait_for(self.ring.components_on(&prime, &piece.set.boundary)?)?
                }
                None => uncovered.push(Uncovered { prime, excluded }),
            }
        }
        Ok(uncovered)
    }

    fn piece_with_generic_point_of(&self, prime: &Ideal) -> Result<Option<&Piece>> {
        for piece in &self.pieces {
            if piece.set.has_generic_point_of(prime, self.ring)? {
                return Ok(Some(piece));
            }
        }
        Ok(None)
    }

    /// Without what the earlier pieces have of it.
    fn add_piece(&mut self, Solved { prime, formulas, mut boundary }: Solved) -> Result<()> {
        for piece in &self.pieces {
            for shared in self.ring.components_on(&prime, &piece.set.closure)? {
                if !self.ring.lies_in_any(&shared, &piece.set.boundary)? {
                    boundary.push(shared);
                }
            }
        }
        let set = LocallyClosed::new(self.ring, vec![prime], boundary)?;
        self.wait_for(set.boundary.clone())?;
        self.pieces.push(Piece { set, formulas });
        Ok(())
    }
}
