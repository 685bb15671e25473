//! A finite extension of a field, on a basis of monomials.

use std::cell::RefCell;

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;

/// The quotient of F[x] by a maximal ideal. Modulo a random prime such an ideal over Q may split,
/// but what is not zero over Q is then still a unit, and that is all that elimination needs.
pub struct Extension<'a, F: Field> {
    pub base: &'a F,
    /// Ascending from 1.
    pub basis: Vec<Monomial>,
    /// For two elements of the basis, the number of their product.
    pub product_of: Vec<u32>,
    /// Each product, on the basis.
    pub products: Vec<SparseVector<F::Elem>>,
    /// The image of each variable.
    pub generators: Vec<SparseVector<F::Elem>>,
    /// Every inverse that was taken. They are defined wherever a result specialises.
    pub inverses: RefCell<Vec<SparseVector<F::Elem>>>,
    pub budget: &'a Budget,
}

impl<F: Field> Extension<'_, F> {
    pub fn embed(&self, value: F::Elem) -> SparseVector<F::Elem> {
        if self.base.is_zero(&value) { Vec::new() } else { vec![(0, value)] }
    }

    /// The element as a reduced polynomial, descending.
    pub fn to_terms(&self, element: &[(u32, F::Elem)]) -> Terms<F::Elem> {
        element.iter().rev().map(|(at, c)| (self.basis[*at as usize].clone(), c.clone())).collect()
    }

    fn times_basis(&self, element: &SparseVector<F::Elem>, at: u32) -> SparseVector<F::Elem> {
        self.mul(element, &vec![(at, self.base.one())])
    }

    pub fn trace(&self, element: &SparseVector<F::Elem>) -> F::Elem {
        let (mut sum, degree) = (F::Sum::default(), self.basis.len());
        for (i, c) in element {
            for j in 0..degree {
                let product = &self.products[self.product_of[*i as usize * degree + j] as usize];
                entry(product, j as u32)
                    .into_iter()
                    .for_each(|d| self.base.add_product(&mut sum, c, d));
            }
        }
        self.base.take(&mut sum)
    }
}

impl<F: Field> Field for Extension<'_, F> {
    type Elem = SparseVector<F::Elem>;
    /// The coefficient of each product.
    type Sum = Vec<F::Sum>;

    fn integer(&self, value: &Integer) -> Self::Elem {
        self.embed(self.base.integer(value))
    }

    fn one(&self) -> Self::Elem {
        self.embed(self.base.one())
    }

    fn minus_one(&self) -> Self::Elem {
        self.embed(self.base.minus_one())
    }

    /// If the budget runs out, this gives 1 instead. The budget stays spent, so callers must check
    /// it before they trust what they have computed.
    fn inverse(&self, a: &Self::Elem) -> Self::Elem {
        let solve = || {
            let mut span = Span::new(self.base, self.budget);
            for at in 0..self.basis.len() as u32 {
                span.insert(&self.times_basis(a, at))?;
            }
            span.express(&self.one())
        };
        let inverse = match &a[..] {
            [(0, value)] => self.embed(self.base.inverse(value)),
            _ => solve().inspect_err(|_| self.budget.exhaust()).unwrap_or_else(|_| self.one()),
        };
        self.inverses.borrow_mut().push(inverse.clone());
        inverse
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.is_empty()
    }

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem) {
        for (i, c) in a {
            for (j, d) in b {
                let product =
                    self.product_of[*i as usize * self.basis.len() + *j as usize] as usize;
                if sum.len() <= product {
                    sum.resize_with(product + 1, F::Sum::default);
                }
                self.base.add_product(&mut sum[product], c, d);
            }
        }
    }

    fn take(&self, sum: &mut Self::Sum) -> Self::Elem {
        if let [only] = &mut sum[..] {
            return self.embed(self.base.take(only));
        }
        let mut work = Accumulator::new(self.base);
        for (mut coefficient, product) in sum.drain(..).zip(&self.products) {
            let coefficient = self.base.take(&mut coefficient);
            if !self.base.is_zero(&coefficient) {
                work.add_multiple(&coefficient, product);
            }
        }
        work.drain()
    }

    fn cost(&self, a: &Self::Elem) -> usize {
        4 + self.basis.len() * a.iter().map(|(_, c)| self.base.cost(c)).sum::<usize>()
    }

    fn heap_bytes(&self, a: &Self::Elem) -> usize {
        size_of_val(&a[..]) + a.iter().map(|(_, c)| self.base.heap_bytes(c)).sum::<usize>()
    }
}
