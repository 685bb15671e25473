//! The field trait, the rationals, and prime fields of word size.

use rug::{Integer, Rational};

use crate::algebra::fields::trace::Trace;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A field. Elimination only ever needs sums of products, so `Sum` lets an implementation put off
/// its reduction until the sum is read.
pub trait Field {
    type Elem: Clone + 'static;
    /// A sum of products under way; the default is the empty sum.
    type Sum: Default + 'static;

    fn integer(&self, value: &Integer) -> Self::Elem;
    fn one(&self) -> Self::Elem;
    fn minus_one(&self) -> Self::Elem;
    /// The inverse of an element that is not zero.
    fn inverse(&self, a: &Self::Elem) -> Self::Elem;
    fn is_zero(&self, a: &Self::Elem) -> bool;
    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem);
    /// The value of the sum, which is left empty.
    fn take(&self, sum: &mut Self::Sum) -> Self::Elem;

    /// The inverse, as elimination asks for it: in some fields it is a long computation of its own.
    fn inverse_within(&self, a: &Self::Elem, _budget: &Budget) -> Result<Self::Elem> {
        Ok(self.inverse(a))
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let mut sum = Self::Sum::default();
        self.add_product(&mut sum, a, b);
        self.take(&mut sum)
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.mul(a, &self.minus_one())
    }

    /// `a * b + c`.
    fn mul_add(&self, a: &Self::Elem, b: &Self::Elem, c: &Self::Elem) -> Self::Elem {
        let mut sum = Self::Sum::default();
        self.add_product(&mut sum, a, b);
        self.add_product(&mut sum, c, &self.one());
        self.take(&mut sum)
    }

    fn zero(&self) -> Self::Elem {
        self.take(&mut Self::Sum::default())
    }

    /// About how many word multiplications an operation on this element takes.
    fn cost(&self, _a: &Self::Elem) -> usize {
        1
    }

    fn heap_bytes(&self, _a: &Self::Elem) -> usize {
        0
    }

    /// For a field whose run teaches later runs, or learns from an earlier one.
    fn trace(&self) -> Option<&Trace<'_>> {
        None
    }

    /// For a field of residues of 31 bits, which linear algebra can put in vector lanes.
    fn small_residues(&self) -> Option<SmallResidues<Self::Elem>> {
        None
    }
}

/// Shows code that is written over any field that the elements `E` are residues of 31 bits.
pub struct SmallResidues<E> {
    pub prime: u32,
    /// Elements as residues.
    pub view: fn(&[E]) -> &[u32],
    /// Sparse vectors of residues as those of elements.
    pub vectors: fn(Vectors<u32>) -> Vectors<E>,
}

type Vectors<E> = Vec<Vec<(u32, E)>>;

/// The integers modulo a prime below 2^63.
#[derive(Clone, Copy, Debug)]
pub struct PrimeField {
    prime: u64,
    two_to_128: u64,
}

/// A 192-bit sum, which cannot overflow.
#[derive(Clone, Copy, Default)]
pub struct WideSum {
    low: u128,
    carries: u64,
}

impl PrimeField {
    pub fn new(prime: u64) -> Self {
        debug_assert!(prime < 1 << 63);
        let wide = u128::from(prime);
        Self { prime, two_to_128: ((u128::MAX % wide + 1) % wide) as u64 }
    }

    /// Whether the fraction reduces to `residue`.
    pub fn is_image(&self, value: &Rational, residue: u64) -> bool {
        self.integer(value.numer()) == self.mul(&self.integer(value.denom()), &residue)
    }
}

impl Field for PrimeField {
    type Elem = u64;
    type Sum = WideSum;

    fn integer(&self, value: &Integer) -> u64 {
        residue(value, self.prime)
    }

    fn one(&self) -> u64 {
        1
    }

    fn minus_one(&self) -> u64 {
        self.prime - 1
    }

    fn inverse(&self, a: &u64) -> u64 {
        inverse_mod(*a, self.prime)
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add_product(&self, sum: &mut WideSum, a: &u64, b: &u64) {
        let (low, carry) = sum.low.overflowing_add(u128::from(*a) * u128::from(*b));
        *sum = WideSum { low, carries: sum.carries + u64::from(carry) };
    }

    #[inline]
    fn take(&self, sum: &mut WideSum) -> u64 {
        let WideSum { mut low, carries } = std::mem::take(sum);
        let prime = u128::from(self.prime);
        if carries > 0 {
            low = low % prime + u128::from(carries) * u128::from(self.two_to_128);
        }
        (low % prime) as u64
    }
}

/// The remainder in `0..modulus`.
pub fn residue(value: &Integer, modulus: u64) -> u64 {
    let magnitude = Integer::from(&*value.as_abs() % modulus).to_u64_wrapping();
    if *value < 0 && magnitude != 0 { modulus - magnitude } else { magnitude }
}

pub fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

/// The inverse of a unit modulo a number below 2^63.
pub fn inverse_mod(unit: u64, modulus: u64) -> u64 {
    let (mut r0, mut r1) = (modulus, unit);
    let (mut t0, mut t1) = (0i64, 1i64);
    while r1 != 0 {
        let quotient = r0 / r1;
        (r0, r1) = (r1, r0 - quotient * r1);
        (t0, t1) = (t1, t0 - quotient as i64 * t1);
    }
    assert_eq!(r0, 1, "only units are inverted");
    t0.rem_euclid(modulus as i64) as u64
}

/// What the allocator adds to a numerator and a denominator.
const RATIONAL_HEAP_BYTES: usize = 48;

pub struct Rationals;

impl Field for Rationals {
    type Elem = Rational;
    type Sum = Rational;

    fn integer(&self, value: &Integer) -> Rational {
        value.into()
    }

    fn one(&self) -> Rational {
        1.into()
    }

    fn minus_one(&self) -> Rational {
        (-1).into()
    }

    fn inverse(&self, a: &Rational) -> Rational {
        a.clone().recip()
    }

    fn is_zero(&self, a: &Rational) -> bool {
        *a == 0
    }

    fn add_product(&self, sum: &mut Rational, a: &Rational, b: &Rational) {
        *sum += Rational::from(a * b);
    }

    fn take(&self, sum: &mut Rational) -> Rational {
        std::mem::take(sum)
    }

    fn cost(&self, a: &Rational) -> usize {
        let words = bit_size(a) / 64;
        cost::RATIONAL * (1 + words) + words * words
    }

    fn heap_bytes(&self, a: &Rational) -> usize {
        RATIONAL_HEAP_BYTES + bit_size(a) / 8
    }
}

/// The bits in the numerator and the denominator together.
pub fn bit_size(value: &Rational) -> usize {
    value.numer().significant_bits() as usize + value.denom().significant_bits() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_sums_and_inverses_agree_with_big_integers() {
        let field = PrimeField::new((1 << 62) - 57);
        let (mut sum, mut exact) = (WideSum::default(), Integer::new());
        for k in 1..2000 {
            let (a, b) = (field.prime - k, field.prime - 7 * k);
            field.add_product(&mut sum, &a, &b);
            exact += Integer::from(a) * b;
            assert_eq!(field.mul(&a, &field.inverse(&a)), 1);
        }
        assert_eq!(field.take(&mut sum), field.integer(&exact));
        assert_eq!(field.integer(&Integer::from(-3)), field.prime - 3);
    }
}
