//! Differences of closed sets, written so that people can read them.

use super::{Ideal, PolynomialRing};
use crate::algebra::flint::factor;
use crate::algebra::polynomial::Polynomial;
use crate::error::Result;

/// V(equations) less V(excluded), over the complex numbers. Each polynomial is square-free and
/// primitive, and none follows from those before it.
pub struct Stratum {
    pub equations: Vec<Polynomial>,
    pub excluded: Vec<Polynomial>,
    pub dimension: usize,
}

/// The primes whose zeros lie in no other's, sorted.
pub fn maximal_varieties(ring: &PolynomialRing, mut primes: Vec<Ideal>) -> Result<Vec<Ideal>> {
    primes.sort();
    primes.dedup();
    let mut maximal = Vec::new();
    'next: for prime in &primes {
        for other in primes.iter().filter(|other| *other != prime) {
            if ring.includes(prime, other)? {
                continue 'next;
            }
        }
        maximal.push(prime.clone());
    }
    Ok(maximal)
}

impl Stratum {
    /// The zeros of any prime in `closure` that are zeros of no prime in `boundary`.
    pub fn new(ring: &PolynomialRing, closure: Vec<Ideal>, boundary: Vec<Ideal>) -> Result<Self> {
        let (closure, boundary) =
            (maximal_varieties(ring, closure)?, maximal_varieties(ring, boundary)?);
        let inside = ring.intersection(&closure.iter().collect::<Vec<_>>())?;
        let outside = ring.intersection(&boundary.iter().collect::<Vec<_>>())?;
        Ok(Self {
            equations: few_generators(ring, &inside, Ideal::default())?,
            dimension: ring.dimension(&inside)?.unwrap_or(0),
            excluded: few_generators(ring, &outside, inside)?,
        })
    }
}

/// Polynomials that generate a radical ideal together with `known`.
fn few_generators(
    ring: &PolynomialRing,
    radical: &Ideal,
    mut known: Ideal,
) -> Result<Vec<Polynomial>> {
    let mut chosen = Vec::new();
    for generator in radical.generators() {
        if known == *radical {
            break;
        } else if ring.normal_form(&known, &generator)?.is_zero() {
            continue;
        }
        let square_free = factor(&generator)?
            .iter()
            .fold(ring.one(), |product, (factor, _)| product.times(factor));
        chosen.push(square_free);
        known = ring.sum(&known, &chosen[chosen.len() - 1..])?;
    }
    Ok(chosen)
}
