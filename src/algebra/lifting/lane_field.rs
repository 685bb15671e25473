//! Sixteen prime fields as one, with a prime in each vector lane: for computations that are too long
//! to record. All the work besides the arithmetic is then done once for sixteen primes.

use std::array::from_fn;
use std::cell::Cell;

use rug::Integer;

use super::replay::LANES;
use crate::algebra::fields::field::{Field, inverse_mod};
use crate::algebra::fields::trace::{Lesson, Trace};
use crate::algebra::vectors::Instructions;

/// Residues in Montgomery form, with R = 2^32.
#[derive(Clone, Copy)]
pub struct Residues([u32; LANES]);

/// Each lane is below its prime times R.
#[derive(Default)]
#[repr(align(64))]
pub struct LaneSum([u64; LANES]);

/// An element counts as zero if it is so in every lane, as only zero is for random primes. A prime
/// that divides a pivot is unlucky, and every other lane holds the true image of the run over Q.
pub struct LaneField<'a> {
    instructions: Instructions,
    primes: [u32; LANES],
    /// -1/p modulo R.
    negated_inverses: [u32; LANES],
    /// p R.
    sum_bounds: LaneSum,
    one: Residues,
    is_lucky: Cell<[bool; LANES]>,
    trace: Trace<'a>,
}

impl<'a> LaneField<'a> {
    /// For odd primes below 2^30.
    pub fn new(instructions: Instructions, primes: [u32; LANES], lessons: &'a [Lesson]) -> Self {
        Self {
            instructions,
            primes,
            negated_inverses: primes
                .map(|p| (inverse_mod(p.into(), 1 << 32) as u32).wrapping_neg()),
            sum_bounds: LaneSum(primes.map(|p| u64::from(p) << 32)),
            one: Residues(primes.map(|p| times_radix(1, p))),
            is_lucky: Cell::new([true; LANES]),
            trace: Trace::following(lessons),
        }
    }

    pub fn is_lucky(&self) -> [bool; LANES] {
        self.is_lucky.get()
    }

    /// The element modulo one lane's prime.
    pub fn residue(&self, element: &Residues, lane: usize) -> u64 {
        self.over_radix(element.0[lane].into(), lane).into()
    }

    /// For a value below p R.
    #[inline(always)]
    fn over_radix(&self, value: u64, lane: usize) -> u32 {
        let multiple = (value as u32).wrapping_mul(self.negated_inverses[lane]);
        let sum = value.wrapping_add(u64::from(multiple) * u64::from(self.primes[lane]));
        let quotient = (sum >> 32) as u32;
        quotient.min(quotient.wrapping_sub(self.primes[lane]))
    }

    #[inline(always)]
    fn add_in_lanes(&self, sum: &mut LaneSum, a: &Residues, b: &Residues) {
        let mut totals = sum.0;
        for (lane, total) in totals.iter_mut().enumerate() {
            *total = total.wrapping_add(u64::from(a.0[lane]) * u64::from(b.0[lane]));
            *total = (*total).min(total.wrapping_sub(self.sum_bounds.0[lane]));
        }
        sum.0 = totals;
    }
}

fn times_radix(value: u64, prime: u32) -> u32 {
    ((value << 32) % u64::from(prime)) as u32
}

impl Field for LaneField<'_> {
    type Elem = Residues;
    type Sum = LaneSum;

    fn integer(&self, value: &Integer) -> Residues {
        Residues(self.primes.map(|p| times_radix(value.mod_u(p).into(), p)))
    }

    fn one(&self) -> Residues {
        self.one
    }

    fn minus_one(&self) -> Residues {
        Residues(from_fn(|lane| self.primes[lane] - self.one.0[lane]))
    }

    fn inverse(&self, a: &Residues) -> Residues {
        let mut is_lucky = self.is_lucky();
        let inverse = from_fn(|lane| match self.residue(a, lane) {
            0 => {
                is_lucky[lane] = false;
                0
            }
            unit => times_radix(inverse_mod(unit, self.primes[lane].into()), self.primes[lane]),
        });
        self.is_lucky.set(is_lucky);
        Residues(inverse)
    }

    /// An unlucky lane holds nothing of use.
    fn is_zero(&self, a: &Residues) -> bool {
        a.0.iter().zip(self.is_lucky()).all(|(&residue, is_lucky)| residue == 0 || !is_lucky)
    }

    #[inline]
    fn add_product(&self, sum: &mut LaneSum, a: &Residues, b: &Residues) {
        self.instructions.run(
            #[inline(always)]
            || self.add_in_lanes(sum, a, b),
        );
    }

    fn take(&self, sum: &mut LaneSum) -> Residues {
        self.instructions.run(
            #[inline(always)]
            || {
                let mut residues = [0; LANES];
                for (lane, residue) in residues.iter_mut().enumerate() {
                    *residue = self.over_radix(sum.0[lane], lane);
                }
                *sum = LaneSum::default();
                Residues(residues)
            },
        )
    }

    fn trace(&self) -> Option<&Trace<'_>> {
        Some(&self.trace)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fields::primes::lane_primes;

    #[test]
    fn every_kernel_agrees_with_big_integers_and_notices_a_prime_that_divides_a_pivot() {
        let primes: [u32; LANES] = lane_primes(0..LANES).try_into().unwrap();
        for &set in Instructions::available() {
            let field = LaneField::new(set, primes, &[]);
            let mut sum = LaneSum::default();
            let mut exact = Integer::new();
            for k in 1..500u32 {
                let factor = -Integer::from(Integer::u_pow_u(k, 7));
                field.add_product(&mut sum, &field.integer(&factor), &field.minus_one());
                exact -= factor;
            }
            let total = field.take(&mut sum);
            let found: [u64; LANES] = from_fn(|lane| field.residue(&total, lane));
            assert_eq!(found, primes.map(|p| u64::from(exact.mod_u(p))));

            let pivot = field.integer(&primes[3].into());
            let product = field.mul(&pivot, &field.inverse(&pivot));
            assert_eq!(field.is_lucky(), from_fn(|lane| lane != 3));
            assert!(field.is_zero(&field.mul_add(&product, &field.minus_one(), &field.one())));
        }
    }
}
