//! Differences of closed sets, written so that people can read them.

use std::sync::PoisonError;

use super::{Ideal, PolynomialRing};
use crate::algebra::flint::factor;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::runtime::parallel;

/// V(equations) less V(excluded), over the complex numbers. Each polynomial is square-free and
/// primitive, and none follows from those before it.
pub struct Stratum {
    pub equations: Vec<Polynomial>,
    pub excluded: Vec<Polynomial>,
    pub dimension: usize,
    /// The numbers of the other strata whose closure it lies in.
    pub in_closure_of: Vec<usize>,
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

impl PolynomialRing<'_> {
    /// Whether the prime's zeros lie in those of one of the others.
    pub fn lies_in_any(&self, prime: &Ideal, others: &[Ideal]) -> Result<bool> {
        for other in others {
            if self.includes(prime, other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The components of the part of a variety where the polynomials vanish.
    pub fn components_within(
        &self,
        prime: &Ideal,
        polynomials: &[Polynomial],
    ) -> Result<Vec<Ideal>> {
        if polynomials.iter().any(|polynomial| polynomial.degree() == 0 && !polynomial.is_zero()) {
            return Ok(Vec::new());
        }
        self.minimal_primes(&self.sum(prime, polynomials)?)
    }

    /// The components of a variety's intersection with each of the others.
    pub fn components_on(&self, prime: &Ideal, others: &[Ideal]) -> Result<Vec<Ideal>> {
        Ok(parallel::map(others.iter(), |other| self.common_components(prime, other))?.concat())
    }

    fn common_components(&self, prime: &Ideal, other: &Ideal) -> Result<Vec<Ideal>> {
        if self.includes(other, prime)? {
            return Ok(vec![other.clone()]);
        } else if self.includes(prime, other)? {
            return Ok(vec![prime.clone()]);
        }
        let pair = [prime.min(other).clone(), prime.max(other).clone()];
        let known = || self.intersections.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(components) = known().get(&pair) {
            return Ok(components.clone());
        }
        let components = self.components_within(prime, &other.generators())?;
        known().insert(pair, components.clone());
        Ok(components)
    }
}

/// The zeros of any prime in `closure` that are zeros of no prime in `boundary`.
pub struct LocallyClosed {
    pub closure: Vec<Ideal>,
    pub boundary: Vec<Ideal>,
}

impl LocallyClosed {
    pub fn new(ring: &PolynomialRing, closure: Vec<Ideal>, boundary: Vec<Ideal>) -> Result<Self> {
        Ok(Self {
            closure: maximal_varieties(ring, closure)?,
            boundary: maximal_varieties(ring, boundary)?,
        })
    }

    pub fn has_generic_point_of(&self, prime: &Ideal, ring: &PolynomialRing) -> Result<bool> {
        Ok(ring.lies_in_any(prime, &self.closure)? && !ring.lies_in_any(prime, &self.boundary)?)
    }

    /// Whether the polynomials have a common zero in the set.
    pub fn meets(&self, polynomials: &[Polynomial], ring: &PolynomialRing) -> Result<bool> {
        for prime in &self.closure {
            for part in ring.components_within(prime, polynomials)? {
                if !ring.lies_in_any(&part, &self.boundary)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The union with a disjoint set, if that is locally closed.
    pub fn union(&self, other: &Self, ring: &PolynomialRing) -> Result<Option<Self>> {
        let mut boundary = Vec::new();
        for (this, that) in [(self, other), (other, self)] {
            for prime in &this.boundary {
                let is_filled = that.has_generic_point_of(prime, ring)?;
                for rest in if is_filled {
                    ring.components_on(prime, &that.boundary)?
                } else {
                    vec![prime.clone()]
                } {
                    if that.meets(&rest.generators(), ring)? {
                        return Ok(None);
                    }
                    boundary.push(rest);
                }
            }
        }
        Self::new(ring, [&self.closure[..], &other.closure].concat(), boundary).map(Some)
    }
}

impl Stratum {
    pub fn describe_all(ring: &PolynomialRing, sets: &[LocallyClosed]) -> Result<Vec<Self>> {
        parallel::map(sets.iter().enumerate(), |(number, LocallyClosed { closure, boundary })| {
            let inside = ring.intersection(&closure.iter().collect::<Vec<_>>())?;
            let outside = ring.intersection(&boundary.iter().collect::<Vec<_>>())?;
            let mut in_closure_of = Vec::new();
            for (other, set) in sets.iter().enumerate().filter(|(other, _)| *other != number) {
                let lies_in = closure.iter().map(|prime| ring.lies_in_any(prime, &set.closure));
                in_closure_of.extend(
                    (!lies_in.collect::<Result<Vec<_>>>()?.contains(&false)).then_some(other),
                );
            }
            Ok(Self {
                equations: few_generators(ring, &inside, Ideal::default())?,
                dimension: ring.dimension(&inside)?.unwrap_or(0),
                excluded: few_generators(ring, &outside, inside)?,
                in_closure_of,
            })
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
