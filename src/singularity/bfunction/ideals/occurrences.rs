//! Where each hyperplane divides the local ideal, and how often, as two random lines see it.

use super::factored::Factored;
use super::line::Line;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, Generators, Ring, is_in_radical};
use crate::algebra::ideals::Ideal;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::{image, rational_image};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::singularity::bfunction::factors::guess_equations;

/// What one line sees.
struct Sighting {
    field: SmallField,
    /// For each hyperplane, the ideals of where its multiplicity exceeds 0, 1, and so on.
    supports: Vec<Vec<Generators<SmallField>>>,
}

pub struct Occurrences {
    /// K[x].
    ring: Ring,
    hyperplanes: Vec<Polynomial>,
    /// At two primes.
    sightings: Vec<Sighting>,
}

impl Occurrences {
    pub fn new(ring: Ring, divisor: &Factored, lines: &[Line], budget: &Budget) -> Result<Self> {
        debug_assert_eq!(lines.len(), 2);
        budget.report("finding where the hyperplanes occur", 0, None);
        let hyperplanes = Vec::from_iter(divisor.powers().into_iter().map(|(l, _)| l.clone()));
        let sightings = parallel::map(lines.iter(), |line| {
            let supports = |hyperplane: &Polynomial| {
                line.root_on(hyperplane).map_or(Ok(Vec::new()), |root| line.supports(root, budget))
            };
            let supports = hyperplanes.iter().map(supports).collect::<Result<_>>()?;
            Ok(Sighting { field: line.field, supports })
        })?;
        Ok(Self { ring, hyperplanes, sightings })
    }

    /// The product of the hyperplanes that divide the local ideal on a dense part of a variety, if
    /// the two lines agree on it.
    pub fn divisor_on(&self, prime: &Ideal, budget: &Budget) -> Result<Option<Factored>> {
        let first = self.divisor_seen_on(prime, &self.sightings[0], budget)?;
        let second = self.divisor_seen_on(prime, &self.sightings[1], budget)?;
        Ok((first == second).then_some(first))
    }

    /// Each hyperplane, once for each of its supports that holds the variety.
    fn divisor_seen_on(
        &self,
        prime: &Ideal,
        sighting: &Sighting,
        budget: &Budget,
    ) -> Result<Factored> {
        let Sighting { field, supports } = sighting;
        let equations: Vec<_> =
            prime.generators().iter().map(|g| image(field, &g.integral())).collect();
        let mut variety = Basis::complete(field, &self.ring, &equations, budget)?;
        let mut divisor = Factored::default();
        for (hyperplane, ideals) in self.hyperplanes.iter().zip(supports) {
            for ideal in ideals {
                if variety.normal_forms(ideal)?.iter().all(Vec::is_empty) {
                    divisor.multiply(hyperplane, 1);
                }
            }
        }
        Ok(divisor)
    }

    /// Equations over Q of the sets on which some hyperplane occurs more often than in b. It is `None`
    /// if the residues do not give them away.
    pub fn beyond(&self, b: &Factored, budget: &Budget) -> Result<Option<Vec<Vec<Polynomial>>>> {
        let mut sets = Vec::new();
        for (number, hyperplane) in self.hyperplanes.iter().enumerate() {
            let power = b.power_of(hyperplane) as usize;
            let ideals = [0, 1].map(|line| self.sightings[line].supports[number].get(power));
            match ideals {
                [None, None] => {}
                [Some(first), Some(second)] => match self.agreed([first, second], budget)? {
                    Some(equations) => sets.push(equations),
                    None => return Ok(None),
                },
                _ => return Ok(None),
            }
        }
        sets.sort();
        sets.dedup();
        Ok(Some(sets))
    }

    /// The generators that are the same over Q on both lines, if they have the ideals' zeros. Others can
    /// depend on the line, or have large coefficients.
    fn agreed(
        &self,
        ideals: [&Generators<SmallField>; 2],
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial>>> {
        let [mut common, second] =
            [0, 1].map(|line| guess_equations(&self.sightings[line].field, ideals[line]));
        common.retain(|equation| second.contains(equation));
        for (Sighting { field, .. }, ideal) in self.sightings.iter().zip(ideals) {
            if common.len() == ideal.len() {
                continue;
            }
            let known: Vec<_> = common.iter().map(|g| rational_image(field, g.terms())).collect();
            for generator in ideal {
                if !is_in_radical(field, &self.ring, &known, generator, budget)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(common))
    }
}
