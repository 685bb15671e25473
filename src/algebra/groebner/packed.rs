//! Monomials packed into machine words, so that a product is an addition and a test of divisibility
//! a subtraction. The top bit of each field is kept clear, and shows an overflow or a borrow.

use smallvec::SmallVec;

use crate::algebra::polynomials::monomial::Monomial;
use crate::runtime::error::{Error, Result};

pub type Packed = SmallVec<[u64; 4]>;

#[derive(Clone, Copy)]
pub struct Packing {
    variables: usize,
    bits: usize,
    pub words: usize,
    guards: u64,
}

impl Packing {
    /// With room for exponents far above `largest`.
    pub fn new(variables: usize, largest: u32) -> Self {
        let (bits, guards) = if largest < 1 << 9 {
            (16, 0x8000_8000_8000_8000)
        } else {
            (32, 0x8000_0000_8000_0000)
        };
        Self { variables, bits, words: (variables * bits).div_ceil(64).max(1), guards }
    }

    pub fn pack(&self, exponents: &[u32]) -> Result<Packed> {
        let mut packed = Packed::from_elem(0, self.words);
        for (variable, &exponent) in exponents.iter().enumerate() {
            if exponent >> (self.bits - 1) != 0 {
                return Err(overflow());
            }
            packed[variable * self.bits / 64] |= u64::from(exponent) << (variable * self.bits % 64);
        }
        Ok(packed)
    }

    #[inline]
    pub fn exponent(&self, packed: &[u64], variable: usize) -> u32 {
        (packed[variable * self.bits / 64] >> (variable * self.bits % 64) & ((1 << self.bits) - 1))
            as u32
    }

    pub fn unpack(&self, packed: &[u64]) -> Monomial {
        (0..self.variables).map(|variable| self.exponent(packed, variable)).collect()
    }

    pub fn unpack_into(&self, packed: &[u64], exponents: &mut [u32]) {
        (0..self.variables)
            .for_each(|variable| exponents[variable] = self.exponent(packed, variable));
    }

    /// The power of one variable.
    pub fn variable(&self, variable: usize) -> Packed {
        let mut packed = Packed::from_elem(0, self.words);
        packed[variable * self.bits / 64] = 1 << (variable * self.bits % 64);
        packed
    }

    pub fn check(&self, packed: &[u64]) -> Result<()> {
        if packed.iter().any(|word| word & self.guards != 0) { Err(overflow()) } else { Ok(()) }
    }

    #[inline]
    pub fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        divisor.iter().zip(multiple).all(|(d, m)| m.wrapping_sub(*d) & self.guards == 0)
    }

    #[inline]
    pub fn lcm(&self, a: &[u64], b: &[u64]) -> Packed {
        let larger = |(&a, &b): (&u64, &u64)| {
            let a_wins = ((a | self.guards) - b) & self.guards;
            let mask = a_wins - (a_wins >> (self.bits - 1));
            a & mask | b & !mask
        };
        a.iter().zip(b).map(larger).collect()
    }
}

fn overflow() -> Error {
    Error::too_large("an exponent grew too large during a Gröbner basis computation")
}

/// The quotient. If it is no monomial, it is still right to multiply by where the product is one.
pub fn difference(a: &[u64], b: &[u64]) -> Packed {
    a.iter().zip(b).map(|(a, b)| a.wrapping_sub(*b)).collect()
}

/// A set of packed monomials, numbered as they come.
pub struct PackedSet {
    words: usize,
    monomials: Vec<u64>,
    /// Open addressing. An entry is the hash's high half and the number plus one; 0 is empty.
    slots: Vec<u64>,
}

#[inline(always)]
fn hash(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0, |hash, word| {
        let product = u128::from(hash ^ word ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

impl PackedSet {
    pub fn new(words: usize, capacity: usize) -> Self {
        Self {
            words,
            monomials: Vec::with_capacity(words * capacity),
            slots: vec![0; (2 * capacity).next_power_of_two()],
        }
    }

    pub fn len(&self) -> usize {
        self.monomials.len() / self.words
    }

    pub fn get(&self, number: usize) -> &[u64] {
        &self.monomials[number * self.words..][..self.words]
    }

    pub fn into_monomials(self) -> Vec<u64> {
        self.monomials
    }

    pub fn bytes(&self) -> usize {
        8 * (self.monomials.capacity() + self.slots.len())
    }

    /// The number of `shift` times each of the monomials.
    pub fn insert_products(&mut self, shift: &[u64], monomials: &[u64]) -> Vec<u32> {
        self.reserve(monomials.len() / self.words);
        // A constant length lets the compiler unroll the loops over words.
        match self.words {
            1 => self.insert_all(1, shift, monomials),
            2 => self.insert_all(2, shift, monomials),
            3 => self.insert_all(3, shift, monomials),
            4 => self.insert_all(4, shift, monomials),
            words => self.insert_all(words, shift, monomials),
        }
    }

    #[inline(always)]
    fn insert_all(&mut self, words: usize, shift: &[u64], monomials: &[u64]) -> Vec<u32> {
        let (mask, shift) = (self.slots.len() - 1, &shift[..words]);
        let mut numbers = Vec::with_capacity(monomials.len() / words);
        for monomial in monomials.chunks_exact(words) {
            let product = |word: usize| monomial[word].wrapping_add(shift[word]);
            let high = hash((0..words).map(product)) >> 32;
            let mut at = high as usize & mask;
            let number = loop {
                let slot = self.slots[at];
                if slot == 0 {
                    let number = self.monomials.len() / words;
                    self.slots[at] = high << 32 | (number as u64 + 1);
                    self.monomials.extend((0..words).map(product));
                    break number;
                }
                let number = slot as u32 as usize - 1;
                if slot >> 32 == high {
                    let stored = &self.monomials[number * words..][..words];
                    if (0..words).all(|word| stored[word] == product(word)) {
                        break number;
                    }
                }
                at = (at + 1) & mask;
            };
            numbers.push(number as u32);
        }
        numbers
    }

    fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.len() + more);
        if needed <= self.slots.len() {
            return;
        }
        let old = std::mem::replace(&mut self.slots, vec![0; needed.next_power_of_two()]);
        let mask = self.slots.len() - 1;
        for slot in old.into_iter().filter(|&slot| slot != 0) {
            let mut at = (slot >> 32) as usize & mask;
            while self.slots[at] != 0 {
                at = (at + 1) & mask;
            }
            self.slots[at] = slot;
        }
    }
}
