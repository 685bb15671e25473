//! Prime fields of 31 bits, whose products fit a vector lane: the field for large Gröbner bases.

use rug::Integer;

use crate::algebra::fields::field::{Field, SmallResidues, inverse_mod};
use crate::algebra::fields::primes::random_small_prime;

#[derive(Clone, Copy, Debug)]
pub struct SmallField {
    prime: u32,
    square: u64,
}

impl SmallField {
    pub fn new(prime: u32) -> Self {
        debug_assert!(prime < 1 << 31);
        Self { prime, square: u64::from(prime).pow(2) }
    }

    pub fn random() -> Self {
        Self::new(random_small_prime())
    }

    pub fn prime(&self) -> u32 {
        self.prime
    }
}

impl Field for SmallField {
    type Elem = u32;
    /// In `0..prime^2`.
    type Sum = u64;

    fn integer(&self, value: &Integer) -> u32 {
        value.mod_u(self.prime)
    }

    fn one(&self) -> u32 {
        1
    }

    fn minus_one(&self) -> u32 {
        self.prime - 1
    }

    fn inverse(&self, a: &u32) -> u32 {
        inverse_mod((*a).into(), self.prime.into()) as u32
    }

    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn add_product(&self, sum: &mut u64, a: &u32, b: &u32) {
        let total = *sum + u64::from(*a) * u64::from(*b);
        *sum = total.min(total.wrapping_sub(self.square));
    }

    #[inline]
    fn take(&self, sum: &mut u64) -> u32 {
        (std::mem::take(sum) % u64::from(self.prime)) as u32
    }

    fn small_residues(&self) -> Option<SmallResidues<u32>> {
        Some(SmallResidues {
            prime: self.prime,
            view: |elements| elements,
            vectors: |vectors| vectors,
        })
    }
}
