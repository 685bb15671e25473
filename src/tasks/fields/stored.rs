//! Between the engine's numbers and the decimal form in which problems and answers are stored.

use rug::Rational;

use crate::algebra::coefficients::Coefficients;
use crate::algebra::fields::field::bit_size;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;
use crate::syntax::DecimalPolynomial;

/// So that their scale and sequence do not reach the cache key.
pub fn canonical_generators(
    generators: &[Polynomial],
    coefficients: &Coefficients,
) -> Vec<Polynomial> {
    let mut generators: Vec<_> =
        generators.iter().map(|g| coefficients.up_to_scale(g)).filter(|g| !g.is_zero()).collect();
    generators.sort();
    generators.dedup();
    generators
}

pub fn store(polynomials: &[Polynomial]) -> Vec<DecimalPolynomial> {
    polynomials.iter().map(|polynomial| DecimalPolynomial::new(polynomial.terms())).collect()
}

pub fn load(polynomials: &[DecimalPolynomial]) -> Result<Vec<Polynomial>> {
    polynomials.iter().map(DecimalPolynomial::to_polynomial).collect()
}

pub fn load_point(point: &[String]) -> Result<Vec<Rational>> {
    point.iter().map(|text| text.parse().map_err(Error::internal)).collect()
}

/// Converts an answer, which can be large enough for that to take seconds.
pub fn to_decimal(
    polynomials: &[Terms<Rational>],
    budget: &Budget,
) -> Result<Vec<DecimalPolynomial>> {
    let bytes = |terms: &Terms<Rational>| {
        terms.iter().map(|term| 64 + bit_size(&term.1) / 3).sum::<usize>()
    };
    // It is held as numbers, as strings and as JSON.
    budget.reservation().grow(3 * polynomials.iter().map(bytes).sum::<usize>())?;
    parallel::map(polynomials.iter(), |terms| {
        budget.spend(bytes(terms))?;
        Ok(DecimalPolynomial::new(terms))
    })
}
