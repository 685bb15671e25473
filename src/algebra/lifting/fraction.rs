//! Rational reconstruction that needs no bound on the numerator or the denominator.
//!
//! If n/d is much smaller than the modulus, Euclid's algorithm meets it just before an unusually
//! large quotient (Monagan, "Maximal quotient rational reconstruction"). Each such place is offered
//! to the caller's test. Lehmer's method takes the ordinary steps between them in batches.

use rug::{Assign, Integer};

use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A quotient of this many bits is unusually large.
const LARGE_QUOTIENT_BITS: u32 = 20;
/// The leading bits on which a batch of steps is found; with a cofactor they fit an `i128`.
const LEADING_BITS: u32 = 124;
const COFACTOR_BOUND: i128 = 1 << 62;

/// The first numerator and denominator that are congruent to `value` and that `accept` takes.
pub fn reconstruct(
    value: Integer,
    modulus: &Integer,
    accept: impl Fn(&Integer, &Integer) -> bool,
    budget: &Budget,
) -> Result<Option<(Integer, Integer)>> {
    let mut remainders = [modulus.clone(), value];
    let mut cofactors = [Integer::new(), Integer::from(1)];
    let mut spare = Integer::new();
    while remainders[1] != 0 {
        budget.spend(cost::RATIONAL + modulus.significant_bits() as usize / 16)?;
        let gap = remainders[0].significant_bits() - remainders[1].significant_bits();
        if gap >= LARGE_QUOTIENT_BITS && accept(&remainders[1], &cofactors[1]) {
            let ([_, numerator], [_, denominator]) = (remainders, cofactors);
            return Ok(Some((numerator, denominator)));
        }
        if let Some(matrix) = batch_of_steps(&remainders, &mut spare) {
            transform(&mut remainders, matrix, &mut spare);
            transform(&mut cofactors, matrix, &mut spare);
        } else {
            let ([r0, r1], [t0, t1]) = (&mut remainders, &mut cofactors);
            spare.assign(&*r0 / &*r1);
            *r0 -= &spare * &*r1;
            *t0 -= &spare * &*t1;
            remainders.swap(0, 1);
            cofactors.swap(0, 1);
        }
    }
    Ok(None)
}

/// The matrix of the steps that the leading bits determine, up to the next large quotient.
fn batch_of_steps(remainders: &[Integer; 2], spare: &mut Integer) -> Option<[i64; 4]> {
    let shift = remainders[0].significant_bits().saturating_sub(LEADING_BITS);
    let [mut u, mut v] = [0, 1].map(|i| {
        spare.assign(&remainders[i] >> shift);
        spare.to_i128_wrapping()
    });
    let [mut a, mut b, mut c, mut d] = [1i128, 0, 0, 1];
    while v + c > 0 && v + d > 0 {
        let quotient = ((u + a) as u128 / (v + c) as u128) as i128;
        if quotient >> (LARGE_QUOTIENT_BITS - 1) != 0 {
            break;
        }
        // The quotient is certain if both ends of the interval that the cut bits allow give it.
        let certain = (0..v + d).contains(&(u + b - quotient * (v + d)));
        let next = [c, d, a - quotient * c, b - quotient * d];
        if !certain || next[2].abs().max(next[3].abs()) >= COFACTOR_BOUND {
            break;
        }
        [a, b, c, d] = next;
        (u, v) = (v, u - quotient * v);
    }
    (b != 0).then(|| [a, b, c, d].map(|entry| entry as i64))
}

fn transform([x, y]: &mut [Integer; 2], [a, b, c, d]: [i64; 4], spare: &mut Integer) {
    spare.assign(&*x * a);
    *spare += &*y * b;
    *y *= d;
    *y += &*x * c;
    std::mem::swap(x, spare);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fields::field::{bit_size, residue};
    use crate::algebra::fields::primes::lane_primes;
    use crate::algebra::lifting::crt::Crt;
    use rand::prelude::*;
    use rug::Rational;

    #[test]
    fn lopsided_and_balanced_fractions_come_back_from_their_residues() {
        let mut random = StdRng::seed_from_u64(2);
        for _ in 0..300 {
            let mut number = || {
                let words: Vec<u16> =
                    (0..random.random_range(0..90)).map(|_| random.random()).collect();
                Integer::from_digits(&words, rug::integer::Order::Lsf) + 1u32
            };
            let sign = if number().is_odd() { 1 } else { -1 };
            let expected = Rational::from((number() * sign, number()));
            let bits = bit_size(&expected);
            let moduli: Vec<u64> =
                lane_primes(0..bits / 29 + 2).into_iter().map(u64::from).collect();
            let crt = Crt::new(&moduli);
            let image = expected.denom().clone().invert(crt.modulus()).unwrap() * expected.numer();
            let residues: Vec<u64> = moduli.iter().map(|&m| residue(&image, m)).collect();
            let value = crt.combine(&residues) % crt.modulus();
            let accept = |n: &Integer, d: &Integer| Rational::from((n, d)) == expected;
            let found = reconstruct(value, crt.modulus(), accept, &Budget::unlimited()).unwrap();
            assert_eq!(found.map(Rational::from), Some(expected));
        }
    }
}
