//! Power series, cut off above a degree.

use hashbrown::HashMap;

use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, from_monomial, multiply_up_to};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The lowest degree of a term.
pub fn order<C>(f: &[(Monomial, C)]) -> Option<u64> {
    monomials(f).map(Monomial::degree).min()
}

pub fn homogeneous_part<C: Clone>(f: &[(Monomial, C)], degree: u64) -> Terms<C> {
    f.iter().filter(|(monomial, _)| monomial.degree() == degree).cloned().collect()
}

pub fn coefficient<F: Field>(field: &F, f: &[(Monomial, F::Elem)], exponents: &[u32]) -> F::Elem {
    let term = f.iter().find(|(monomial, _)| monomial[..] == *exponents);
    term.map_or_else(|| field.zero(), |(_, c)| c.clone())
}

/// What is put in the place of a variable.
pub enum Replacement<E> {
    /// One of the new variables.
    Variable(usize),
    /// A series in them, with no constant term.
    Series(Terms<E>),
}

/// A change of coordinates, or a restriction, up to a degree.
pub struct Substitution<'a, F: Field> {
    field: &'a F,
    replacements: &'a [Replacement<F::Elem>],
    new_variables: usize,
    degree: u64,
    /// The products of the series, by their exponents.
    products: HashMap<Monomial, Terms<F::Elem>>,
    budget: &'a Budget,
}

impl<'a, F: Field> Substitution<'a, F> {
    pub fn new(
        field: &'a F,
        replacements: &'a [Replacement<F::Elem>],
        new_variables: usize,
        degree: u64,
        budget: &'a Budget,
    ) -> Self {
        let mut products = HashMap::new();
        products.insert(
            Monomial::one(replacements.len()),
            from_monomial(field, Monomial::one(new_variables)),
        );
        Self { field, replacements, new_variables, degree, products, budget }
    }

    pub fn apply(&mut self, f: &[(Monomial, F::Elem)]) -> Result<Terms<F::Elem>> {
        let Self { field, degree, budget, .. } = *self;
        let mut terms = Vec::new();
        budget.spend(f.len())?;
        for (monomial, c) in f.iter().filter(|(monomial, _)| monomial.degree() <= degree) {
            let mut shift = vec![0; self.new_variables];
            let mut of_series = monomial.to_vec();
            for (exponent, replacement) in of_series.iter_mut().zip(self.replacements) {
                if let Replacement::Variable(new) = replacement {
                    shift[*new] += std::mem::take(exponent);
                }
            }
            let room = degree - shift.iter().map(|&exponent| u64::from(exponent)).sum::<u64>();
            let product = self.product(of_series[..].into())?;
            let before = terms.len();
            let kept = product.iter().filter(|(other, _)| other.degree() <= room);
            terms.extend(kept.map(|(other, d)| (other.times(&shift), field.mul(c, d))));
            budget.spend(product.len() + (terms.len() - before) * (cost::TERM + field.cost(c)))?;
        }
        Ok(collect(field, terms))
    }

    /// Goes down to a product that is known, and up again one factor at a time.
    fn product(&mut self, exponents: Monomial) -> Result<&Terms<F::Elem>> {
        let mut missing = Vec::new();
        let mut known = exponents.clone();
        while !self.products.contains_key(&known) {
            let variable = known.support().next_back().expect("the empty product is known");
            known = known.with_exponent(variable, known[variable] - 1);
            missing.push(variable);
        }
        for variable in missing.into_iter().rev() {
            let Replacement::Series(series) = &self.replacements[variable] else {
                unreachable!("variables only shift the exponents");
            };
            let product = multiply_up_to(
                self.field,
                &self.products[&known],
                series,
                self.degree,
                self.budget,
            )?;
            known = known.times_variable(variable);
            self.products.insert(known.clone(), product);
        }
        Ok(&self.products[&exponents])
    }
}
