//! Interned monomials. The hash is linear in the exponents, so a product is found without forming it.

use hashbrown::HashTable;

use crate::algebra::polynomials::monomial::{Monomial, quotient};

pub type MonomialId = u32;

pub struct MonomialTable {
    seeds: Vec<u64>,
    exponents: Vec<u32>,
    hashes: Vec<u64>,
    index: HashTable<MonomialId>,
}

/// Spreads a linear hash, whose values lie in progressions, over the buckets.
fn scramble(hash: u64) -> u64 {
    (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl MonomialTable {
    pub fn new(variables: usize) -> Self {
        Self {
            seeds: (0..variables).map(|_| rand::random()).collect(),
            exponents: Vec::new(),
            hashes: Vec::new(),
            index: HashTable::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn bytes(&self) -> usize {
        4 * self.exponents.capacity() + 8 * self.hashes.capacity() + 5 * self.index.capacity()
    }

    #[inline]
    pub fn get(&self, id: MonomialId) -> &[u32] {
        let variables = self.seeds.len();
        &self.exponents[id as usize * variables..][..variables]
    }

    pub fn monomial(&self, id: MonomialId) -> Monomial {
        self.get(id).into()
    }

    pub fn intern(&mut self, exponents: &[u32]) -> MonomialId {
        let products = exponents.iter().zip(&self.seeds).map(|(&e, s)| s.wrapping_mul(e.into()));
        let hash = products.fold(0, u64::wrapping_add);
        let found = self.index.find(scramble(hash), |&id| self.get(id) == exponents).copied();
        found.unwrap_or_else(|| self.insert(exponents, hash))
    }

    #[inline]
    pub fn find_product(&self, a: MonomialId, b: MonomialId) -> Option<MonomialId> {
        let (left, right) = (self.get(a), self.get(b));
        let is_product = |&id: &MonomialId| {
            self.get(id).iter().zip(left).zip(right).all(|((&p, &l), &r)| p == l + r)
        };
        self.index.find(scramble(self.product_hash(a, b)), is_product).copied()
    }

    #[inline]
    pub fn product(&mut self, a: MonomialId, b: MonomialId) -> MonomialId {
        self.find_product(a, b).unwrap_or_else(|| {
            let product = self.monomial(a).times(self.get(b));
            self.insert(&product, self.product_hash(a, b))
        })
    }

    /// The quotient by a monomial that divides.
    pub fn quotient(&mut self, multiple: MonomialId, divisor: MonomialId) -> MonomialId {
        self.intern(&quotient(self.get(multiple), self.get(divisor)))
    }

    fn product_hash(&self, a: MonomialId, b: MonomialId) -> u64 {
        self.hashes[a as usize].wrapping_add(self.hashes[b as usize])
    }

    fn insert(&mut self, exponents: &[u32], hash: u64) -> MonomialId {
        let id = self.len() as MonomialId;
        self.exponents.extend_from_slice(exponents);
        self.hashes.push(hash);
        self.index.insert_unique(scramble(hash), id, |&id| scramble(self.hashes[id as usize]));
        id
    }
}
