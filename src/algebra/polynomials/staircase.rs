//! The monomials outside a monomial ideal.

use std::ops::{ControlFlow, Range};

use hashbrown::HashSet;

use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::order::{Order, weighted_degree};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The end of a range of exponents that has none.
const UNBOUNDED: u32 = u32::MAX;

/// A staircase, given by its corners: the generators of the ideal.
pub struct Staircase<'a> {
    pub variables: usize,
    pub corners: &'a [Monomial],
}

/// Called for a box of monomials.
type Visitor<'v> = dyn FnMut(&[Range<u32>]) -> Result<ControlFlow<()>> + 'v;

impl Staircase<'_> {
    pub fn is_finite(&self) -> bool {
        (0..self.variables).all(|i| self.corners.iter().any(|corner| corner.is_power_of(i)))
    }

    /// The highest weighted degree in a finite staircase; `None` if it is empty.
    pub fn top_degree(&self, weights: &[u32], budget: &Budget) -> Result<Option<u64>> {
        debug_assert!(self.is_finite());
        let mut top = None;
        self.visit_boxes(budget, &mut |sides| {
            let far: Monomial = sides.iter().map(|side| side.end - 1).collect();
            top = top.max(Some(weighted_degree(&far, weights)));
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(top)
    }

    /// The number of monomials in a finite staircase, saturating.
    pub fn size(&self, budget: &Budget) -> Result<u64> {
        debug_assert!(self.is_finite());
        let mut size = 0u64;
        self.visit_boxes(budget, &mut |sides| {
            let volume = sides.iter().map(|side| side.len() as u64).fold(1, u64::saturating_mul);
            size = size.saturating_add(volume);
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(size)
    }

    /// The monomials of a finite staircase, in no particular order.
    pub fn monomials(&self, budget: &Budget) -> Result<Vec<Monomial>> {
        let size = usize::try_from(self.size(budget)?).unwrap_or(usize::MAX);
        // The factor leaves room for what callers build from each monomial.
        budget.reservation().grow(size.saturating_mul(8 * Monomial::bytes(self.variables)))?;
        let mut monomials = Vec::with_capacity(size);
        self.visit_below(&vec![0; self.variables], 1, budget, &mut |monomial| {
            monomials.push(monomial.clone());
            true
        })?;
        Ok(monomials)
    }

    /// The monomials of a finite staircase, outwards from 1 in the order.
    pub fn monomials_from_one(&self, order: &Order, budget: &Budget) -> Result<Vec<Monomial>> {
        let mut monomials = self.monomials(budget)?;
        order.sort_from_one(&mut monomials, |monomial| monomial);
        Ok(monomials)
    }

    /// Visits the monomials of weighted degree below `degree` until `visit` returns false.
    pub fn visit_below(
        &self,
        weights: &[u32],
        degree: u64,
        budget: &Budget,
        visit: &mut dyn FnMut(&Monomial) -> bool,
    ) -> Result<()> {
        self.visit_boxes(budget, &mut |sides| {
            let mut monomial: Monomial = sides.iter().map(|side| side.start).collect();
            let mut inside = weighted_degree(&monomial, weights) < degree;
            while inside {
                budget.spend(cost::LOOKUP * self.variables)?;
                if !visit(&monomial) {
                    return Ok(ControlFlow::Break(()));
                }
                // An odometer: step the first exponent that can grow, and reset those before it.
                inside = sides.iter().enumerate().any(|(i, side)| {
                    monomial[i] += 1;
                    let fits =
                        monomial[i] < side.end && weighted_degree(&monomial, weights) < degree;
                    if !fits {
                        monomial[i] = side.start;
                    }
                    fits
                });
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Cuts the staircase into disjoint boxes.
    fn visit_boxes(&self, budget: &Budget, visit: &mut Visitor) -> Result<()> {
        self.slice(self.corners.iter().collect(), &mut Vec::new(), budget, visit).map(drop)
    }

    /// `corners` are those that divide, in the variables of `sides`, the monomials of these sides.
    fn slice(
        &self,
        mut corners: Vec<&Monomial>,
        sides: &mut Vec<Range<u32>>,
        budget: &Budget,
        visit: &mut Visitor,
    ) -> Result<ControlFlow<()>> {
        let variable = sides.len();
        budget.spend(cost::TERM + corners.len() * self.variables)?;
        if corners.iter().any(|corner| corner.is_free_of(variable..self.variables)) {
            return Ok(ControlFlow::Continue(()));
        }
        if variable == self.variables {
            return visit(sides);
        }
        corners.sort_unstable_by_key(|corner| corner[variable]);
        let mut start = 0;
        while start != UNBOUNDED {
            let reached = corners.partition_point(|corner| corner[variable] <= start);
            let end = corners.get(reached).map_or(UNBOUNDED, |corner| corner[variable]);
            sides.push(start..end);
            let flow = self.slice(corners[..reached].to_vec(), sides, budget, visit)?;
            sides.pop();
            if flow.is_break() {
                return Ok(flow);
            }
            start = end;
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// The corners of a finite staircase that is given by its monomials.
pub fn corners_of(
    variables: usize,
    monomials: &[Monomial],
    budget: &Budget,
) -> Result<Vec<Monomial>> {
    if monomials.is_empty() {
        return Ok(vec![Monomial::one(variables)]);
    }
    let inside: HashSet<&Monomial> = monomials.iter().collect();
    let mut corners = Vec::new();
    for monomial in monomials {
        budget.spend(cost::TERM * variables)?;
        // Raising only the last variable that occurs, or a later one, finds each corner once.
        let last = monomial.support().next_back().unwrap_or(0);
        corners.extend((last..variables).map(|i| monomial.times_variable(i)).filter(|next| {
            !inside.contains(next) && next.predecessors().all(|below| inside.contains(&below))
        }));
    }
    Ok(corners)
}

/// The minimal generators of a monomial ideal, from generators among which divisors come first.
pub fn minimal_generators(generators: Vec<Monomial>) -> Vec<Monomial> {
    let mut minimal: Vec<Monomial> = Vec::new();
    for generator in generators {
        if !minimal.iter().any(|kept| divides(kept, &generator)) {
            minimal.push(generator);
        }
    }
    minimal
}

/// The monomials of a finite staircase that divide no other.
pub fn summits_of(monomials: &[Monomial], budget: &Budget) -> Result<Vec<Monomial>> {
    let inside: HashSet<&Monomial> = monomials.iter().collect();
    let mut summits = Vec::new();
    for monomial in monomials {
        budget.spend(cost::TERM * monomial.len())?;
        if (0..monomial.len()).all(|i| !inside.contains(&monomial.times_variable(i))) {
            summits.push(monomial.clone());
        }
    }
    Ok(summits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::prelude::*;

    #[test]
    fn boxes_hold_exactly_the_monomials_that_no_corner_divides() {
        let (mut random, budget) = (StdRng::seed_from_u64(1), Budget::unlimited());
        for _ in 0..200 {
            let mut corners: Vec<Monomial> =
                (0..3).map(|i| Monomial::one(3).with_exponent(i, 6)).collect();
            corners.extend((0..4).map(|_| (0..3).map(|_| random.random_range(0..5)).collect()));
            let expected: Vec<Monomial> = (0..216)
                .map(|k| Monomial::from(&[k / 36, k / 6 % 6, k % 6][..]))
                .filter(|m| !corners.iter().any(|corner| divides(corner, m)))
                .collect();
            let staircase = Staircase { variables: 3, corners: &corners };
            let mut found = staircase.monomials(&budget).unwrap();
            found.sort();
            assert_eq!(found, expected);
            let top = expected.iter().map(|m| weighted_degree(m, &[1, 2, 3])).max();
            assert_eq!(staircase.top_degree(&[1, 2, 3], &budget).unwrap(), top);
            let minimal = corners_of(3, &found, &budget).unwrap();
            assert!(minimal.iter().all(|corner| corners.contains(corner)));
            let size = Staircase { variables: 3, corners: &minimal }.size(&budget).unwrap();
            assert_eq!(size, expected.len() as u64);
        }
    }
}
