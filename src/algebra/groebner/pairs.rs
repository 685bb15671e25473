//! The pairs of leading monomials still to be reduced. The criteria are those of Gebauer and Möller,
//! "On an installation of Buchberger's algorithm", section 3.

use super::packed::{Packed, Packing, difference};
use super::ring::{Ring, Selection};

pub struct Pair {
    pub members: [usize; 2],
    pub lcm: Packed,
    pub sugar: u64,
}

/// A pair of the newest element with an older one.
struct NewPair {
    pair: Pair,
    lcm_degree: u32,
    /// Whether Buchberger's product criterion shows that it reduces to zero.
    is_coprime: bool,
}

struct Lead {
    monomial: Packed,
    /// By how much the polynomial's sugar exceeds its leading monomial's degree.
    excess: u64,
}

pub struct Pairs<'a> {
    ring: &'a Ring,
    packing: Packing,
    leads: Vec<Lead>,
    active: Vec<usize>,
    waiting: Vec<Pair>,
}

impl<'a> Pairs<'a> {
    pub fn new(ring: &'a Ring, packing: Packing) -> Self {
        Self { ring, packing, leads: Vec::new(), active: Vec::new(), waiting: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    /// The elements whose leading monomial no later one divides.
    pub fn active(&self) -> &[usize] {
        &self.active
    }

    pub fn lowest_sugar(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.sugar).min()
    }

    pub fn take(&mut self, sugar: u64) -> Vec<Pair> {
        self.waiting.extract_if(.., |pair| pair.sugar <= sugar).collect()
    }

    /// Enters the next element's leading monomial, with the pairs that it calls for.
    pub fn update(&mut self, monomial: &[u64], sugar: u64) {
        let lead = self.lead(monomial, sugar);
        self.drop_pairs_chained_through(monomial);
        let new_pairs = self.pairs_with(&lead);
        let minimal = self.with_minimal_lcms(new_pairs);
        self.waiting.extend(minimal.into_iter().filter(|new| !new.is_coprime).map(|new| new.pair));
        self.activate(lead);
    }

    /// Enters an element whose pairs with the earlier ones are known to reduce to zero.
    pub fn update_without_pairs(&mut self, monomial: &[u64], sugar: u64) {
        self.activate(self.lead(monomial, sugar));
    }

    fn lead(&self, monomial: &[u64], sugar: u64) -> Lead {
        let excess = match self.ring.selection {
            Selection::Sugar => {
                sugar.saturating_sub(self.ring.degree(&self.packing.unpack(monomial)))
            }
            Selection::Normal => 0,
        };
        Lead { monomial: monomial.into(), excess }
    }

    /// Criterion B: a pair follows from its members' pairs with the new element, if the lcms of those
    /// divide its own properly.
    fn drop_pairs_chained_through(&mut self, new: &[u64]) {
        let Self { packing, leads, waiting, .. } = self;
        waiting.retain(|pair| {
            let has_same_lcm = |&old: &usize| packing.lcm(&leads[old].monomial, new) == pair.lcm;
            !packing.divides(new, &pair.lcm) || pair.members.iter().any(has_same_lcm)
        });
    }

    fn pairs_with(&self, new: &Lead) -> Vec<NewPair> {
        let mut exponents = vec![0; self.ring.variables()];
        let mut pairs = Vec::with_capacity(self.active.len());
        for &number in &self.active {
            let old = &self.leads[number];
            let lcm = self.packing.lcm(&old.monomial, &new.monomial);
            self.packing.unpack_into(&lcm, &mut exponents);
            if self.ring.mixes_components(&exponents) {
                continue;
            }
            let is_coprime =
                self.ring.is_commutative() && difference(&lcm, &new.monomial) == old.monomial;
            let sugar = self.ring.degree(&exponents) + new.excess.max(old.excess);
            let pair = Pair { members: [number, self.leads.len()], lcm, sugar };
            pairs.push(NewPair { pair, lcm_degree: exponents.iter().sum(), is_coprime });
        }
        pairs
    }

    /// Criteria M and F: of the new pairs, one is enough for each lcm that no other divides. It is a
    /// coprime one if there is one, which then needs no work either.
    fn with_minimal_lcms(&self, mut pairs: Vec<NewPair>) -> Vec<NewPair> {
        pairs.sort_by_key(|new| (new.lcm_degree, !new.is_coprime, new.pair.sugar));
        let mut minimal: Vec<NewPair> = Vec::new();
        for new in pairs {
            if !minimal.iter().any(|kept| self.packing.divides(&kept.pair.lcm, &new.pair.lcm)) {
                minimal.push(new);
            }
        }
        minimal
    }

    fn activate(&mut self, new: Lead) {
        let Self { packing, leads, active, .. } = self;
        active.retain(|&old| !packing.divides(&new.monomial, &leads[old].monomial));
        active.push(leads.len());
        leads.push(new);
    }
}
