//! The pairs of leading monomials still to be reduced, pruned by Gebauer and Möller's criteria.

use super::packed::{Packed, Packing, difference};
use super::ring::Ring;

pub struct Pair {
    pub members: [usize; 2],
    pub lcm: Packed,
    pub sugar: u64,
}

struct Lead {
    monomial: Packed,
    /// By how much the polynomial's sugar exceeds its leading monomial's degree.
    excess: u64,
}

pub struct Pairs {
    packing: Packing,
    leads: Vec<Lead>,
    /// The elements whose leading monomial no later one divides.
    pub active: Vec<usize>,
    waiting: Vec<Pair>,
}

impl Pairs {
    pub fn new(packing: Packing) -> Self {
        Self { packing, leads: Vec::new(), active: Vec::new(), waiting: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn lowest_sugar(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.sugar).min()
    }

    pub fn take(&mut self, sugar: u64) -> Vec<Pair> {
        self.waiting.extract_if(.., |pair| pair.sugar <= sugar).collect()
    }

    /// Enters the next element's leading monomial. Without `pair_up`, the caller vouches that its
    /// pairs with the earlier elements reduce to zero.
    pub fn insert(&mut self, ring: &Ring, monomial: &[u64], sugar: u64, pair_up: bool) {
        let (packing, new) = (self.packing, self.leads.len());
        let excess = if ring.uses_sugar {
            sugar.saturating_sub(ring.degree(&packing.unpack(monomial)))
        } else {
            0
        };
        self.leads.push(Lead { monomial: monomial.into(), excess });
        let lcm_with = |old: usize| packing.lcm(&self.leads[old].monomial, monomial);
        if pair_up {
            self.waiting.retain(|pair| {
                !packing.divides(monomial, &pair.lcm)
                    || pair.members.iter().any(|&old| lcm_with(old) == pair.lcm)
            });
            let mut exponents = vec![0; ring.variables()];
            let mut candidates = Vec::with_capacity(self.active.len());
            for &old in &self.active {
                let lcm = lcm_with(old);
                packing.unpack_into(&lcm, &mut exponents);
                if exponents[ring.components.clone()].iter().sum::<u32>() > 1 {
                    continue;
                }
                // Coprime leading monomials settle a pair only where everything commutes.
                let is_needed = !ring.commutators.is_empty()
                    || difference(&lcm, monomial) != self.leads[old].monomial;
                let sugar = ring.degree(&exponents) + excess.max(self.leads[old].excess);
                candidates.push((
                    exponents.iter().sum::<u32>(),
                    is_needed,
                    Pair { members: [old, new], lcm, sugar },
                ));
            }
            candidates.sort_by_key(|(degree, is_needed, pair)| (*degree, *is_needed, pair.sugar));
            let mut minimal: Vec<Packed> = Vec::new();
            for (_, is_needed, pair) in candidates {
                if !minimal.iter().any(|lcm| packing.divides(lcm, &pair.lcm)) {
                    minimal.push(pair.lcm.clone());
                    self.waiting.extend(is_needed.then_some(pair));
                }
            }
        }
        self.active.retain(|&old| !packing.divides(monomial, &self.leads[old].monomial));
        self.active.push(new);
    }
}
