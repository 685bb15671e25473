//! The quotient by an ideal with finitely many zeros, where polynomials in one element come from
//! linear algebra, whatever their degree.

use hashbrown::HashMap;

use super::f4::Basis;
use super::operations::{Generators, monic};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::krylov::{apply_polynomial, first_relation};
use crate::algebra::linear::sparse::{SparseVector, sort_entries};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::relabel;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Multiplication by one element of the quotient.
pub struct Multiplication<'a, F: Field> {
    field: &'a F,
    basis: Basis<'a, F>,
    /// From 1.
    standard: Vec<Monomial>,
    /// Its columns are the products with the standard monomials.
    matrix: Vec<SparseVector<F::Elem>>,
    budget: &'a Budget,
}

impl<'a, F: Field> Multiplication<'a, F> {
    /// The generators are a Gröbner basis, in a commutative ring, of an ideal that has zeros.
    pub fn new(
        field: &'a F,
        ring: &'a Ring,
        generators: &[Terms<F::Elem>],
        element: &[(Monomial, F::Elem)],
        budget: &'a Budget,
    ) -> Result<Self> {
        let generators: Vec<_> = generators.iter().map(|g| monic(field, ring, g)).collect();
        let mut basis = Basis::from_reduced(field, ring, &generators, budget)?;
        let variables = ring.variables();
        let standard = Staircase { variables, corners: &basis.leads() }
            .monomials_from_one(&Order::degrevlex(variables), budget)?;
        let products: Vec<_> =
            standard.iter().map(|monomial| relabel(element, |m| m.times(monomial))).collect();
        let number_of: HashMap<&Monomial, u32> = standard.iter().zip(0..).collect();
        let mut matrix = Vec::new();
        for product in basis.normal_forms(&products)? {
            let mut column: Vec<_> = product.into_iter().map(|(m, c)| (number_of[&m], c)).collect();
            sort_entries(&mut column);
            matrix.push(column);
        }
        drop(number_of);
        Ok(Self { field, basis, standard, matrix, budget })
    }

    /// The element's, dense and monic.
    pub fn minimal_polynomial(&self) -> Result<Vec<F::Elem>> {
        let Self { field, matrix, budget, .. } = self;
        let variable = [field.zero(), field.one()];
        let mut power = vec![(0, field.one())];
        let next_power = || {
            let next = apply_polynomial(*field, matrix, &variable, &power, budget)?;
            Ok(std::mem::replace(&mut power, next))
        };
        first_relation(*field, next_power, budget)
    }

    /// The reduced basis of the ideal together with a dense polynomial in the element.
    pub fn sum_with(mut self, polynomial: &[F::Elem]) -> Result<Generators<F>> {
        let one = [(0, self.field.one())];
        let value = apply_polynomial(self.field, &self.matrix, polynomial, &one, self.budget)?;
        let term = |(at, c): (u32, F::Elem)| (self.standard[at as usize].clone(), c);
        self.basis.add(&value.into_iter().map(term).collect::<Vec<_>>())?;
        self.basis.finish()?;
        self.basis.reduced(|_| true)
    }
}
