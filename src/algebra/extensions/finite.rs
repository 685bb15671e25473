//! A finite extension of a field, on a basis of monomials.

use std::cell::{Ref, RefCell};

use hashbrown::HashMap;
use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::fields::trace::Trace;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::from_monomial;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// What the table of products takes for each pair of basis elements.
const BYTES_PER_PRODUCT: usize = 64;

/// An element of an extension of `F`, by its coefficients on the basis.
pub type Element<F> = SparseVector<<F as Field>::Elem>;

/// The quotient of F[x] by a maximal ideal. Modulo a random prime such an ideal over Q may split,
/// but what is not zero over Q is then still a unit, and that is all that elimination needs.
pub struct Extension<'a, F: Field> {
    base: &'a F,
    /// The standard monomials in the degree reverse lexicographic order, ascending from 1.
    basis: Vec<Monomial>,
    /// For two elements of the basis, the number of their product.
    product_numbers: Vec<u32>,
    products: Vec<Element<F>>,
    /// The image of each variable.
    generators: Vec<Element<F>>,
    inverses: RefCell<Vec<Element<F>>>,
}

impl<'a, F: Field> Extension<'a, F> {
    /// The field that a maximal ideal defines.
    pub fn new(
        base: &'a F,
        variables: usize,
        maximal: &[Terms<F::Elem>],
        budget: &Budget,
    ) -> Result<Self> {
        let ring = Ring::degrevlex(variables);
        let mut groebner = Basis::complete(base, &ring, maximal, budget)?;
        let staircase = Staircase { variables, corners: &groebner.leads() };
        let basis = staircase.monomials_from_one(&Order::degrevlex(variables), budget)?;
        let table = ProductTable::new(&basis, budget)?;

        let unreduced = table.products.iter().cloned();
        let unreduced = unreduced.chain((0..variables).map(|i| Monomial::variable(variables, i)));
        let unreduced: Vec<_> = unreduced.map(|monomial| from_monomial(base, monomial)).collect();
        // The products by 1 come first, so an element of the basis has its place for its number.
        let on_basis = |terms: Terms<F::Elem>| {
            terms.into_iter().rev().map(|(monomial, c)| (table.number_of[&monomial], c)).collect()
        };
        let mut products: Vec<_> =
            groebner.normal_forms(&unreduced)?.into_iter().map(on_basis).collect();
        let generators = products.split_off(table.products.len());
        let product_numbers = table.numbers;
        Ok(Self {
            base,
            basis,
            product_numbers,
            products,
            generators,
            inverses: RefCell::default(),
        })
    }

    pub fn base(&self) -> &'a F {
        self.base
    }

    /// Its dimension over the base.
    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// Its basis over the base, from 1.
    pub fn basis(&self) -> &[Monomial] {
        &self.basis
    }

    /// The image of each variable: the coordinates of one of the ideal's zeros.
    pub fn generators(&self) -> &[Element<F>] {
        &self.generators
    }

    /// Every inverse that was taken. Wherever they are defined, a result specialises.
    pub fn inverses(&self) -> Ref<'_, Vec<Element<F>>> {
        self.inverses.borrow()
    }

    pub fn embed(&self, value: F::Elem) -> Element<F> {
        if self.base.is_zero(&value) { Vec::new() } else { vec![(0, value)] }
    }

    /// The element as a reduced polynomial, descending.
    pub fn to_terms(&self, element: &[(u32, F::Elem)]) -> Terms<F::Elem> {
        element.iter().rev().map(|(at, c)| (self.basis[*at as usize].clone(), c.clone())).collect()
    }

    /// The trace.
    pub fn sum_of_conjugates(&self, element: &Element<F>) -> F::Elem {
        let mut sum = F::Sum::default();
        for (i, c) in element {
            for j in 0..self.degree() as u32 {
                if let Some(diagonal) = entry(&self.products[self.product_number(*i, j)], j) {
                    self.base.add_product(&mut sum, c, diagonal);
                }
            }
        }
        self.base.take(&mut sum)
    }

    fn product_number(&self, i: u32, j: u32) -> usize {
        self.product_numbers[i as usize * self.degree() + j as usize] as usize
    }

    /// Writes 1 as a combination of the element's multiples by the basis.
    fn solve_for_inverse(&self, element: &Element<F>, budget: &Budget) -> Result<Element<F>> {
        let mut multiples = Span::new(self.base, budget);
        for at in 0..self.degree() as u32 {
            multiples.insert(&self.mul(element, &vec![(at, self.base.one())]))?;
        }
        // This fails if the element is no unit. If it is one, every multiple has been kept.
        multiples.express(&self.one())
    }
}

/// The distinct products of two monomials of a basis.
struct ProductTable {
    products: Vec<Monomial>,
    number_of: HashMap<Monomial, u32>,
    /// For each pair, row by row.
    numbers: Vec<u32>,
}

impl ProductTable {
    fn new(basis: &[Monomial], budget: &Budget) -> Result<Self> {
        let pairs = basis.len().saturating_pow(2);
        budget.reservation().grow(pairs.saturating_mul(BYTES_PER_PRODUCT))?;
        let mut table =
            Self { products: Vec::new(), number_of: HashMap::new(), numbers: Vec::new() };
        for a in basis {
            budget.spend(cost::TERM * basis.len())?;
            for b in basis {
                let number = table.number_of.entry(a.times(b)).or_insert_with_key(|product| {
                    table.products.push(product.clone());
                    table.products.len() as u32 - 1
                });
                table.numbers.push(*number);
            }
        }
        Ok(table)
    }
}

impl<F: Field> Field for Extension<'_, F> {
    type Elem = Element<F>;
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

    fn inverse(&self, a: &Self::Elem) -> Self::Elem {
        self.inverse_within(a, &Budget::unlimited()).expect("only units are inverted")
    }

    fn inverse_within(&self, a: &Self::Elem, budget: &Budget) -> Result<Self::Elem> {
        let inverse = match &a[..] {
            [(0, value)] => self.embed(self.base.inverse_within(value, budget)?),
            _ => self.solve_for_inverse(a, budget)?,
        };
        self.inverses.borrow_mut().push(inverse.clone());
        Ok(inverse)
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.is_empty()
    }

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem) {
        for (i, c) in a {
            for (j, d) in b {
                let product = self.product_number(*i, *j);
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

    fn trace(&self) -> Option<&Trace<'_>> {
        self.base.trace()
    }

    fn cost(&self, a: &Self::Elem) -> usize {
        cost::LOOKUP + self.degree() * a.iter().map(|(_, c)| self.base.cost(c)).sum::<usize>()
    }

    fn heap_bytes(&self, a: &Self::Elem) -> usize {
        size_of_val(&a[..]) + a.iter().map(|(_, c)| self.base.heap_bytes(c)).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fields::field::Rationals;
    use crate::runtime::error::ErrorCode;
    use crate::syntax::read_for_tests;

    fn quotient_by(generator: &str) -> Extension<'static, Rationals> {
        let generator = read_for_tests("x", &[generator]).remove(0).into_terms();
        Extension::new(&Rationals, 1, &[generator], &Budget::unlimited()).unwrap()
    }

    #[test]
    fn an_inverse_is_right_or_an_error() {
        let field = quotient_by("x^20-x-1");
        let element: Element<Rationals> = (0..20).map(|at| (at, (at * at + 1).into())).collect();
        assert_eq!(field.mul(&element, &field.inverse(&element)), field.one());
        let cut_short = field.inverse_within(&element, &Budget::unlimited().part(1));
        assert_eq!(cut_short.unwrap_err().code, ErrorCode::TimeLimit);

        let x_minus_one = vec![(0, (-1).into()), (1, 1.into())];
        let no_unit = quotient_by("x^2-1").inverse_within(&x_minus_one, &Budget::unlimited());
        assert_eq!(no_unit.unwrap_err().code, ErrorCode::Internal);
    }
}
