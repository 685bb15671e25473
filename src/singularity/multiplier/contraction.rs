//! The polynomials in a left ideal of a larger ring.

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Ring, eliminate, intersection};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{image, resized};
use crate::algebra::verification::Verification;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Below this much work, exact arithmetic is quicker than lifting.
const EXACT_WORK: u64 = 1_000_000;

struct Contraction<'a> {
    larger: &'a Ring,
    generators: Vec<Terms<Integer>>,
    polynomials: &'a Ring,
    within: Vec<Terms<Integer>>,
}

/// The elements of `within` that lie in the left ideal. The larger ring's first variables are those
/// of `ring`.
pub fn contract(
    larger: &Ring,
    generators: &[Polynomial],
    within: &Ideal,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Ideal> {
    let contraction = Contraction {
        larger,
        generators: generators.iter().map(Polynomial::integral).collect(),
        polynomials: ring.order(),
        within: within.generators().iter().map(Polynomial::integral).collect(),
    };
    let exact_work = if ring.verification() == Verification::Proved { EXACT_WORK } else { 0 };
    let found = ring.verifier().exact_or_lifted(&contraction, exact_work, budget)?;
    Ok(Ideal::from_reduced(found.polynomials))
}

impl Computation for Contraction<'_> {
    /// Whether the generators keep all their terms, as they do in every field but a few.
    type Shape = bool;

    const LEARNS_FIRST: bool = true;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<bool, F::Elem>> {
        let [generators, within] = [&self.generators, &self.within]
            .map(|list| list.iter().map(|terms| image(field, terms)).collect::<Vec<_>>());
        let given = self.generators.iter().chain(&self.within).map(Vec::len);
        if !generators.iter().chain(&within).map(Vec::len).eq(given) {
            return Ok(Image { shape: false, polynomials: Vec::new() });
        }
        let n = self.polynomials.variables();
        let free = eliminate(field, self.larger, &generators, |variable| variable >= n, budget)?;
        let free: Vec<_> = free.iter().map(|terms| resized(terms, n)).collect();
        let polynomials = intersection(field, self.polynomials, [&within, &free], budget)?;
        Ok(Image { shape: true, polynomials })
    }
}
