//! Multiplying out a stored product. The server does it outside any job's limits, so it has its own.

use rug::{Integer, Rational};

use super::decimal::DecimalPolynomial;
use crate::algebra::polynomials::polynomial::{Polynomial, clear_denominators};
use crate::runtime::error::{Error, Result};
use crate::syntax::limits::MAX_EXPANSION_WORK;

/// A product of two terms counts once more for each so many bits that it has.
const BITS_IN_AN_OPERATION: usize = 1024;

/// The denominators are kept apart, since sums of fractions would each take a gcd.
pub fn expanded(factors: &[(DecimalPolynomial, u32)], variables: usize) -> Result<Polynomial> {
    let mut numerator = Polynomial::constant(variables, 1.into());
    let mut denominator = Integer::from(1);
    let mut work: usize = 0;
    for (factor, power) in factors {
        let (terms, its_denominator) = clear_denominators(factor.to_polynomial()?.terms());
        let integral = Polynomial::from_integers(terms);
        for _ in 0..*power {
            work = work.saturating_add(work_of_product(&numerator, &integral));
            // A single factor takes no more room than it does in the store.
            if work > MAX_EXPANSION_WORK && (factors.len() > 1 || *power > 1) {
                return Err(Error::too_large(
                    "a product in the result is too large to expand as `terms`; \
                     the formats `text` and `latex` keep it factored",
                ));
            }
            numerator = numerator.times(&integral);
            denominator *= &its_denominator;
        }
    }
    Ok(numerator.scaled(&Rational::from(denominator).recip()))
}

/// Both have integer coefficients.
fn work_of_product(first: &Polynomial, second: &Polynomial) -> usize {
    let size = |polynomial: &Polynomial| -> usize {
        let bits = polynomial.terms().iter().map(|(_, c)| c.numer().significant_bits() as usize);
        bits.map(|bits| 1 + bits / BITS_IN_AN_OPERATION).sum()
    };
    size(first).saturating_mul(size(second))
}
