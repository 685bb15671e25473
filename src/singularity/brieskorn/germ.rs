//! A function with an isolated critical point at the origin, and its Milnor algebra.

use rug::Rational;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{SparseVector, sort_entries};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::{Order, TieBreak, weighted_degree};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{from_monomial, gradient};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::{Dual, dual_over};

pub struct Germ<'a, F: Field> {
    pub field: &'a F,
    /// With no constant term.
    pub f: Terms<F::Elem>,
    /// Any weights give the same answers, but those of the principal part give them soonest.
    pub order: Order,
    /// Of the Jacobian ideal.
    pub corners: Vec<Monomial>,
    /// Outwards from 1.
    pub standard: Vec<Monomial>,
    dual: Dual<F::Elem>,
    pub budget: &'a Budget,
}

impl<'a, F: Field> Germ<'a, F> {
    /// The critical point must be isolated: it can take long to see that it is not.
    pub fn new(
        field: &'a F,
        mut f: Terms<F::Elem>,
        weights: &[u32],
        budget: &'a Budget,
    ) -> Result<Self> {
        f.retain(|(monomial, _)| !monomial.is_one());
        let variables = weights.len();
        let order = Order::local(weights.to_vec(), TieBreak::RevLex);
        let dual = dual_over(field, gradient(field, &f, variables), &order, budget)?
            .ok_or_else(|| Error::internal("the singular point is not isolated"))?;
        let corners = dual.corners();
        let mut standard = Staircase { variables, corners: &corners }.monomials(budget)?;
        order.sort_from_one(&mut standard, |monomial| monomial);
        Ok(Self { field, f, order, corners, standard, dual, budget })
    }

    pub fn milnor_number(&self) -> usize {
        self.standard.len()
    }

    /// A polynomial's coordinates in the Milnor algebra, on the standard monomials.
    pub fn class_of(&self, terms: &[(Monomial, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        let normal_form = self.dual.normal_form(self.field, terms, self.budget)?;
        let entry = |(monomial, c): (Monomial, F::Elem)| {
            let key = self.order.key(&monomial);
            (self.standard.partition_point(|other| self.order.key(other) > key) as u32, c)
        };
        let mut class: SparseVector<F::Elem> = normal_form.into_iter().map(entry).collect();
        sort_entries(&mut class);
        Ok(class)
    }

    /// For each variable, the columns of multiplication by it in the Milnor algebra.
    pub fn times_variables(&self) -> Result<Vec<Vec<SparseVector<F::Elem>>>> {
        let matrix = |variable: usize| {
            let column = |monomial: &Monomial| {
                self.class_of(&from_monomial(self.field, monomial.times_variable(variable)))
            };
            self.standard.iter().map(column).collect()
        };
        (0..self.order.variables()).map(matrix).collect()
    }

    /// The weighted degree of the principal part.
    pub fn lowest_degree(&self) -> u64 {
        monomials(&self.f).map(|monomial| self.order.degree(monomial)).min().unwrap_or(1)
    }

    pub fn is_quasi_homogeneous(&self) -> bool {
        let lowest = self.lowest_degree();
        monomials(&self.f).all(|monomial| self.order.degree(monomial) == lowest)
    }

    /// Whether the principal part has an isolated critical point of its own. The Milnor number then
    /// has the least value that the weights allow, and otherwise it is greater.
    pub fn is_semi_quasi_homogeneous(&self) -> bool {
        least_milnor_number(&self.f, self.order.weights())
            .is_some_and(|mu| mu == self.milnor_number())
    }

    /// The weights of the forms m dx, for the standard monomials m, with f of weight 1.
    pub fn form_weights(&self) -> Vec<Rational> {
        self.weights_of_forms(&self.standard)
    }

    /// The same, for any monomials.
    pub fn weights_of_forms(&self, monomials: &[Monomial]) -> Vec<Rational> {
        let degree = self.lowest_degree();
        let volume = self.order.degree(&vec![1; self.order.variables()]);
        let weight = |monomial: &Monomial| (self.order.degree(monomial) + volume, degree).into();
        monomials.iter().map(weight).collect()
    }
}

/// What the Milnor number is if the principal part has an isolated critical point (Milnor and Orlik).
pub fn least_milnor_number<C>(f: &[(Monomial, C)], weights: &[u32]) -> Option<Rational> {
    let degrees = monomials(f).map(|monomial| weighted_degree(monomial, weights));
    let degree = degrees.filter(|&degree| degree > 0).min()?;
    let factor = |&weight: &u32| {
        (u64::from(weight) < degree).then(|| Rational::from((degree, weight)) - 1u32)
    };
    weights.iter().map(factor).product()
}
