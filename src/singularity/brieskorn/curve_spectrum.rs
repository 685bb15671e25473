//! The spectral pairs of a plane curve, exactly, from the dual graph of its resolution (Steenbrink, "Mixed
//! Hodge structure on the vanishing cohomology"; Schrauwen, Steenbrink and Stevens, "Spectral pairs
//! and the topology of curve singularities").
//!
//! For 0 < a < 1, take the divisors whose multiplicity times a is an integer. The number a - 1 occurs
//! as often as the fractional parts of a times their neighbours' multiplicities add up to, less the
//! number of connected components of their union. A branch has multiplicity 1.
//!
//! The Jordan blocks of size 2 are the cycles in the dual graph of the semistable reduction. There is
//! one for each edge within that union, less one for each divisor with all its edges in it.

use std::collections::BTreeMap;

use rug::Rational;

use super::resolution::DualGraph;
use super::spectra::Chain;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// For one a. A single divisor's share of them may be negative.
#[derive(Default)]
struct Counts {
    /// How often a - 1 is a spectral number.
    numbers: i64,
    /// How many of those begin a Jordan block of size 2.
    cycles: i64,
}

impl DualGraph {
    pub fn chains(&self, budget: &Budget) -> Result<Vec<Chain>> {
        let dimension = |count: i64| u32::try_from(count).expect("a dimension is not negative");
        let branches: u64 = self.divisors.iter().map(|divisor| divisor.branches).sum();
        let mut chains = vec![Chain { start: 0.into(), length: 1, count: branches as u32 - 1 }];
        for (a, Counts { numbers, cycles }) in self.counts(budget)? {
            let start = a - 1u32;
            let count = dimension(numbers - cycles);
            // The spectrum is symmetric about 0.
            chains.push(Chain { start: -start.clone(), length: 1, count });
            chains.push(Chain { start: start.clone(), length: 1, count });
            chains.push(Chain { start, length: 2, count: dimension(cycles) });
        }
        Ok(chains)
    }

    fn counts(&self, budget: &Budget) -> Result<BTreeMap<Rational, Counts>> {
        let mut counts: BTreeMap<Rational, Counts> = BTreeMap::new();
        for (number, divisor) in self.divisors.iter().enumerate() {
            for k in 1..divisor.multiplicity {
                budget.spend(cost::ROW)?;
                let Counts { numbers, cycles } = self.share_of(number, k.into());
                if numbers != 0 || cycles != 0 {
                    let total = counts.entry((k, divisor.multiplicity).into()).or_default();
                    total.numbers += numbers;
                    total.cycles += cycles;
                }
            }
        }
        Ok(counts)
    }

    /// What a divisor adds at a = k/m, where m is its multiplicity. An edge counts for its later end.
    fn share_of(&self, number: usize, k: u128) -> Counts {
        let divisor = &self.divisors[number];
        let m = u128::from(divisor.multiplicity);
        let remainder = |other: usize| k * u128::from(self.divisors[other].multiplicity) % m;
        let neighbours = || divisor.neighbours.iter().copied();
        let remainders: u128 = neighbours().map(remainder).sum();
        let fractional_parts = (remainders + k * u128::from(divisor.branches)) / m;
        let inner_edges =
            neighbours().filter(|&other| other < number && remainder(other) == 0).count() as i64;
        Counts {
            // A forest has a component for each vertex, less one for each edge.
            numbers: fractional_parts as i64 - 1 + inner_edges,
            cycles: inner_edges - i64::from(fractional_parts == 0),
        }
    }
}
