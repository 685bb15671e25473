//! The part in s of an ideal of Q[x, s], near the generic point of a variety in x.

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{
    Basis, IndependentSet, Ring, eliminate, leading_coefficients, saturation,
};
use crate::algebra::ideals::Ideal;
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{image, relabel};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::driver::Driver;

/// Below this much work, exact arithmetic is quicker than lifting.
const EXACT_WORK: u64 = 1_000_000;

/// The part in s, once the polynomials in the free variables are units.
struct PartInS {
    /// Q[x, s].
    ring: Ring,
    /// The number of the x.
    n: usize,
    free: Vec<usize>,
    generators: Vec<Terms<Integer>>,
}

impl Computation for PartInS {
    type Shape = ();

    const LEARNS_FIRST: bool = true;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let Self { ref ring, n, ref free, .. } = *self;
        let mut ideal: Vec<_> = self.generators.iter().map(|terms| image(field, terms)).collect();
        if !free.is_empty() {
            let is_dependent = |variable: usize| variable < n && !free.contains(&variable);
            let over_free = ring.clone().with_block(|i| i >= n).eliminating(is_dependent);
            ideal = Basis::complete(field, &over_free, &ideal, budget)?
                .reduced(|lead| !lead.support().any(is_dependent))?;
            for unit in leading_coefficients(&ideal, &|variable| variable < n) {
                ideal = saturation(field, ring, &ideal, &unit, budget)?;
            }
        }
        let part = eliminate(field, ring, &ideal, |variable| variable < n, budget)?;
        let in_s = |terms: &Terms<F::Elem>| relabel(terms, |monomial| monomial[n..].into());
        Ok(Image { shape: (), polynomials: part.iter().map(in_s).collect() })
    }
}

/// The reduced basis of the part in s, modulo the 2^squarings-th powers of the prime's generators. It
/// contains that of the stalk at the prime. By Krull's intersection theorem they are equal at last.
pub fn part_in_s_near(
    driver: &Driver,
    ideal: &[Polynomial],
    prime: &Ideal,
    squarings: u32,
) -> Result<Vec<Polynomial>> {
    let Driver { hypersurface, ref verifier, budget, .. } = *driver;
    let n = hypersurface.n;
    let leads: Vec<&Monomial> = prime.leading_monomials().collect();
    let independent = IndependentSet::largest(n, &leads, budget)?;
    let free = independent.iter().flat_map(IndependentSet::free).collect();
    let mut powers = prime.generators();
    for _ in 0..squarings {
        powers = powers.iter().map(|g| g.times_within(g, budget)).collect::<Result<_>>()?;
    }
    let ring = hypersurface.polynomials().extended(hypersurface.factors.len(), 1);
    let in_ring = |g: &Polynomial| g.resized(ring.variables()).integral();
    let generators = ideal.iter().chain(&powers).map(in_ring).collect();
    let part = PartInS { ring, n, free, generators };
    let basis = verifier.exact_or_lifted(&part, EXACT_WORK, budget)?.polynomials;
    Ok(basis.into_iter().map(Polynomial::from_iter).collect())
}
