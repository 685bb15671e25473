//! Replays a tape modulo sixteen primes at once, one in each vector lane.
//!
//! Values are in Montgomery form with R = 2^64: a sum is reduced by 2^32 once for every twelve
//! products, and by 2^32 again at its end. The code is portable, and is compiled again for each
//! instruction set that the processor may turn out to have.

use std::array::from_fn;

use super::tape::{Operation, Slot, Tape};
use crate::algebra::fields::field::{inverse_mod, mul_mod};
use crate::algebra::vectors::{Instructions, prefetch};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::Result;

pub const LANES: usize = 16;

/// Twelve products of 30-bit numbers, and the 62 bits that a reduction adds, fit in 64 bits.
const PRODUCTS_PER_REDUCTION: usize = 12;
/// What one product costs for all the primes together.
const PRODUCT_IN_LANES: usize = 4;
/// A long tape's values are far larger than the caches, so they are fetched so many pairs ahead.
const LOOK_AHEAD: usize = 24;
const OPERATIONS_PER_CHECK: usize = 256;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Lanes([u32; LANES]);

/// The results of a replay.
pub struct Replay {
    moduli: Moduli,
    values: Vec<Lanes>,
    _memory: Reservation,
    /// False for a prime that divides a pivot. Every other lane holds the true image of the tape's
    /// rational values.
    pub is_lucky: [bool; LANES],
}

struct Moduli {
    primes: [u32; LANES],
    /// -1/p modulo 2^32.
    negated_inverses: [u32; LANES],
    /// 2^64 modulo p.
    radix: [u64; LANES],
}

impl Moduli {
    fn new(primes: [u32; LANES]) -> Self {
        let negated_inverse = |p: u32| (inverse_mod(p.into(), 1 << 32) as u32).wrapping_neg();
        Self {
            primes,
            negated_inverses: primes.map(negated_inverse),
            radix: primes.map(|p| mul_mod(1 << 32, 1 << 32, p.into())),
        }
    }

    /// Divides by 2^32 modulo the lane's prime; the result is below `value / 2^32 + p`.
    #[inline(always)]
    fn reduce(&self, lane: usize, value: u64) -> u64 {
        let multiple = (value as u32).wrapping_mul(self.negated_inverses[lane]);
        value.wrapping_add(u64::from(multiple) * u64::from(self.primes[lane])) >> 32
    }

    /// The sum of the products of the first `length` pairs.
    #[inline(always)]
    fn dot(&self, pairs: &[[Slot; 2]], length: usize, values: &[Lanes]) -> Lanes {
        let mut ahead = pairs.get(LOOK_AHEAD..).unwrap_or_default().iter();
        let mut total = [0u64; LANES];
        for chunk in pairs[..length].chunks(PRODUCTS_PER_REDUCTION) {
            let mut sum = [0u64; LANES];
            for &[a, b] in chunk {
                if let Some(&[a, b]) = ahead.next() {
                    prefetch(values, a as usize);
                    prefetch(values, b as usize);
                }
                let (a, b) = (&values[a as usize].0, &values[b as usize].0);
                for lane in 0..LANES {
                    sum[lane] = sum[lane].wrapping_add(u64::from(a[lane]) * u64::from(b[lane]));
                }
            }
            for lane in 0..LANES {
                total[lane] = total[lane].wrapping_add(self.reduce(lane, sum[lane]));
            }
        }
        let mut result = [0; LANES];
        for lane in 0..LANES {
            let value = self.reduce(lane, total[lane]) as u32;
            result[lane] = value.min(value.wrapping_sub(self.primes[lane]));
        }
        Lanes(result)
    }

    fn times_radix(&self, lane: usize, value: u64) -> u64 {
        value * self.radix[lane] % u64::from(self.primes[lane])
    }
}

impl Replay {
    pub fn run(
        instructions: Instructions,
        tape: &Tape,
        primes: [u32; LANES],
        budget: &Budget,
    ) -> Result<Self> {
        let mut memory = budget.reservation();
        memory.grow(tape.operations.len() * size_of::<Lanes>())?;
        let values = Vec::with_capacity(tape.operations.len());
        let moduli = Moduli::new(primes);
        let empty = Self { moduli, values, _memory: memory, is_lucky: [true; LANES] };
        empty.again(instructions, tape, primes, budget)
    }

    /// The same tape at other primes, in this replay's memory. Fresh pages would have to be cleared.
    pub fn again(
        mut self,
        instructions: Instructions,
        tape: &Tape,
        primes: [u32; LANES],
        budget: &Budget,
    ) -> Result<Self> {
        self.moduli = Moduli::new(primes);
        self.values.clear();
        self.is_lucky = [true; LANES];
        instructions.run(
            #[inline(always)]
            || self.execute(tape, budget),
        )?;
        Ok(self)
    }

    /// The value of a slot modulo one lane's prime.
    pub fn residue(&self, slot: Slot, lane: usize) -> u64 {
        let once = self.moduli.reduce(lane, self.values[slot as usize].0[lane].into());
        let value = self.moduli.reduce(lane, once);
        value.min(value.wrapping_sub(self.moduli.primes[lane].into()))
    }

    #[inline(always)]
    fn execute(&mut self, tape: &Tape, budget: &Budget) -> Result<()> {
        let mut pairs = &tape.pairs[..];
        for operations in tape.operations.chunks(OPERATIONS_PER_CHECK) {
            let pairs_before = pairs.len();
            for operation in operations {
                let value = match *operation {
                    Operation::Constant(number) => self.constant(&tape.constants[number as usize]),
                    Operation::Inverse(slot) => self.inverse(slot),
                    Operation::Dot(length) => {
                        let sum = self.moduli.dot(pairs, length as usize, &self.values);
                        pairs = &pairs[length as usize..];
                        sum
                    }
                };
                self.values.push(value);
            }
            budget.spend(PRODUCT_IN_LANES * (operations.len() + pairs_before - pairs.len()))?;
        }
        Ok(())
    }

    fn constant(&self, value: &rug::Integer) -> Lanes {
        let Self { moduli, .. } = self;
        Lanes(from_fn(|lane| {
            moduli.times_radix(lane, value.mod_u(moduli.primes[lane]).into()) as u32
        }))
    }

    fn inverse(&mut self, slot: Slot) -> Lanes {
        Lanes(from_fn(|lane| {
            let residue = self.residue(slot, lane);
            if residue == 0 {
                self.is_lucky[lane] = false;
                return 0;
            }
            let inverse = inverse_mod(residue, self.moduli.primes[lane].into());
            self.moduli.times_radix(lane, inverse) as u32
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fields::primes::lane_primes;
    use rug::Integer;

    #[test]
    fn every_kernel_agrees_with_big_integers_on_the_largest_residues() {
        let primes: [u32; LANES] = lane_primes(0..LANES).try_into().unwrap();
        let modulus: Integer = primes.iter().map(|&p| Integer::from(p)).product();
        // Its Montgomery form is p - 1 in every lane.
        let largest = &modulus - (Integer::from(1) << 64u32).invert(&modulus).unwrap();
        for length in [1, 11, 12, 13, 24, 1000] {
            let tape = Tape {
                constants: vec![largest.clone()],
                operations: vec![
                    Operation::Constant(0),
                    Operation::Dot(length),
                    Operation::Inverse(1),
                ],
                pairs: vec![[0, 0]; length as usize],
            };
            let expected = (largest.clone().square() * length).invert(&modulus).unwrap();
            for &set in Instructions::available() {
                let replay = Replay::run(set, &tape, primes, &Budget::unlimited()).unwrap();
                let found: [u64; LANES] = from_fn(|lane| replay.residue(2, lane));
                assert_eq!(found, primes.map(|p| u64::from(expected.mod_u(p))));
            }
        }
    }
}
