//! Differences of closed sets, written so that people can read them.

use super::ideal::Ideal;
use super::primes::maximal_varieties;
use super::ring::PolynomialRing;
use crate::algebra::flint::distinct_factors;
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
                for rest in that.left_over_of(prime, ring)? {
                    if that.meets(&rest.generators(), ring)? {
                        return Ok(None);
                    }
                    boundary.push(rest);
                }
            }
        }
        Self::new(ring, [&self.closure[..], &other.closure].concat(), boundary).map(Some)
    }

    /// The closure of a variety less this set.
    fn left_over_of(&self, prime: &Ideal, ring: &PolynomialRing) -> Result<Vec<Ideal>> {
        if self.has_generic_point_of(prime, ring)? {
            ring.components_on(prime, &self.boundary)
        } else {
            Ok(vec![prime.clone()])
        }
    }

    fn lies_in_closure_of(&self, other: &Self, ring: &PolynomialRing) -> Result<bool> {
        for prime in &self.closure {
            if !ring.lies_in_any(prime, &other.closure)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Stratum {
    /// None of the sets may be empty.
    pub fn describe_all(ring: &PolynomialRing, sets: &[LocallyClosed]) -> Result<Vec<Self>> {
        parallel::map(0..sets.len(), |number| Self::describe(ring, sets, number))
    }

    fn describe(ring: &PolynomialRing, sets: &[LocallyClosed], number: usize) -> Result<Self> {
        let set = &sets[number];
        let inside = ring.intersection(&Vec::from_iter(&set.closure))?;
        let outside = ring.intersection(&Vec::from_iter(&set.boundary))?;
        let mut in_closure_of = Vec::new();
        for other in (0..sets.len()).filter(|&other| other != number) {
            if set.lies_in_closure_of(&sets[other], ring)? {
                in_closure_of.push(other);
            }
        }
        Ok(Self {
            equations: few_generators(ring, &inside, Ideal::default())?,
            dimension: ring.free_variables(&inside)?.dimension(),
            excluded: few_generators(ring, &outside, inside)?,
            in_closure_of,
        })
    }
}

/// Polynomials that generate a radical ideal together with `known`.
pub fn few_generators(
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
        let factors = distinct_factors(&generator)?;
        let square_free = factors.iter().fold(ring.one(), |product, factor| product.times(factor));
        known = ring.sum(&known, std::slice::from_ref(&square_free))?;
        chosen.push(square_free);
    }
    Ok(chosen)
}
