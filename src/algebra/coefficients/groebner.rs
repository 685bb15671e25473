//! Gröbner bases over any of the coefficient fields.

use rug::{Integer, Rational};

use super::kinds::{Coefficients, representatives};
use crate::algebra::fields::field::{Field, PrimeField};
use crate::algebra::groebner::{Ring, groebner_basis};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::image;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Below this much work, exact arithmetic is quicker than lifting.
const EXACT_WORK: u64 = 1_000_000;

struct ReducedBasis {
    ring: Ring,
    generators: Vec<Terms<Integer>>,
}

impl Computation for ReducedBasis {
    type Shape = ();

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let generators: Vec<_> = self.generators.iter().map(|terms| image(field, terms)).collect();
        Ok(Image {
            shape: (),
            polynomials: groebner_basis(field, &self.ring, &generators, budget)?,
        })
    }
}

impl Coefficients {
    /// The reduced, monic basis in `degrevlex`: the elements ascend, and their terms descend.
    ///
    /// Over a number field, its relations join the generators, in a block order. The other elements
    /// then lead with monomials in the ring's own variables, since every coefficient has an inverse.
    pub fn groebner_basis(
        &self,
        variables: usize,
        generators: &[Polynomial],
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Vec<Terms<Rational>>> {
        let mut ring = Ring::degrevlex(variables + self.generators());
        let mut generators = generators.to_vec();
        if let Self::Numbers(numbers) = self {
            ring = ring.with_block(|variable| variable < variables);
            generators.extend(numbers.relations_after(variables));
        }
        let basis = ReducedBasis {
            ring,
            generators: generators.iter().map(Polynomial::integral).collect(),
        };
        if let Self::Modulo(prime) = *self {
            let elements = basis.run(&PrimeField::new(prime), budget)?.polynomials;
            return Ok(elements.into_iter().map(|terms| representatives(terms, prime)).collect());
        }
        let mut elements = verifier.exact_or_lifted(&basis, EXACT_WORK, budget)?.polynomials;
        let numbers = variables..variables + self.generators();
        elements.retain(|element| element.leading_monomial().is_free_of(numbers.clone()));
        Ok(elements)
    }
}
