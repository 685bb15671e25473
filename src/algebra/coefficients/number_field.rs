//! A number field by generators and relations.

use rug::Rational;

use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, evaluate, fraction, from_monomial, image};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Q[a_1, ..., a_k] modulo a maximal ideal. The default is Q.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NumberField {
    pub generators: usize,
    pub relations: Vec<Polynomial>,
}

impl NumberField {
    /// From polynomials in one variable, which must stay irreducible as each root is adjoined.
    pub fn generated_by<'a>(
        minimal_polynomials: impl ExactSizeIterator<Item = &'a Polynomial>,
    ) -> Self {
        let generators = minimal_polynomials.len();
        let relation = |(i, polynomial): (usize, &Polynomial)| {
            polynomial.map_monomials(|power| Monomial::power(generators, i, power[0]))
        };
        Self { generators, relations: minimal_polynomials.enumerate().map(relation).collect() }
    }

    /// The same relations over another field. Modulo a prime they may split, which does no harm.
    pub fn over<'a, F: Field>(&self, base: &'a F, budget: &Budget) -> Result<Extension<'a, F>> {
        if self.generators == 0 {
            // An extension needs a variable.
            let variable = from_monomial(base, Monomial::variable(1, 0));
            return Extension::new(base, 1, &[variable], budget);
        }
        let relations: Vec<_> = self.relations.iter().map(|g| image(base, &g.integral())).collect();
        Extension::new(base, self.generators, &relations, budget)
    }

    pub fn exact(&self, budget: &Budget) -> Result<Extension<'static, Rationals>> {
        self.over(&Rationals, budget)
    }

    /// The relations, in a ring that has so many variables before the generators.
    pub fn relations_after(&self, variables: usize) -> Vec<Polynomial> {
        let before = Monomial::one(variables);
        self.relations
            .iter()
            .map(|g| g.map_monomials(|monomial| joined(&before, monomial)))
            .collect()
    }
}

/// A monomial in the variables of the first, and then those of the second.
pub fn joined(first: &[u32], second: &[u32]) -> Monomial {
    first.iter().chain(second).copied().collect()
}

/// A polynomial in the first `variables`, with these values for the further ones.
pub fn specialised<F: Field>(
    field: &F,
    terms: &[(Monomial, Rational)],
    variables: usize,
    values: &[F::Elem],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let mut images = Vec::with_capacity(terms.len());
    for (monomial, coefficient) in terms {
        let (own, further) = monomial.split_at(variables);
        let value = evaluate(field, &[(further.into(), fraction(field, coefficient))], values);
        budget.spend(cost::TERM + field.cost(&value))?;
        images.push((own.into(), value));
    }
    Ok(collect(field, images))
}

/// The way back from `specialised`. The terms with one monomial in the ring's variables stay together.
pub fn flattened<F: Field>(
    field: &Extension<F>,
    terms: &[(Monomial, Element<F>)],
    generators: usize,
) -> Terms<F::Elem> {
    let mut flat = Vec::new();
    for (monomial, coefficient) in terms {
        for (power, c) in field.to_terms(coefficient) {
            flat.push((joined(monomial, &power[..generators]), c));
        }
    }
    flat
}
