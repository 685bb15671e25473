//! The operations on ideals of Q[x], in the form in which they can be lifted.

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{self, Multiplication, Ring};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::image;
use crate::algebra::polynomials::univariate::{from_dense, to_dense};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// What is done with an ideal. Each gives a reduced basis, or one monic polynomial.
pub enum Operation {
    Basis,
    /// Of the first so many variables.
    Elimination {
        count: usize,
    },
    Saturation {
        divisor: Terms<Integer>,
    },
    Quotient {
        divisor: Terms<Integer>,
    },
    Intersection {
        other: Vec<Terms<Integer>>,
    },
    /// Modulo generators that are a Gröbner basis, and have finitely many zeros.
    MinimalPolynomial {
        element: Terms<Integer>,
    },
    /// Of such generators with a polynomial, in one variable, of the element.
    SumWithValue {
        element: Terms<Integer>,
        polynomial: Terms<Integer>,
    },
}

pub struct Calculation<'a> {
    pub ring: &'a Ring,
    pub generators: Vec<Terms<Integer>>,
    pub operation: Operation,
}

/// Without denominators, so that they have an image in every field.
pub fn integral(generators: &[Polynomial]) -> Vec<Terms<Integer>> {
    generators.iter().map(Polynomial::integral).collect()
}

fn images<F: Field>(field: &F, polynomials: &[Terms<Integer>]) -> Vec<Terms<F::Elem>> {
    polynomials.iter().map(|terms| image(field, terms)).collect()
}

impl Computation for Calculation<'_> {
    /// Whether the generators keep all their terms, as they do in every field but a few.
    type Shape = bool;

    const LEARNS_FIRST: bool = true;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<bool, F::Elem>> {
        let ring = self.ring;
        let generators = &images(field, &self.generators);
        if !generators.iter().map(Vec::len).eq(self.generators.iter().map(Vec::len)) {
            return Ok(Image { shape: false, polynomials: Vec::new() });
        }
        let multiplication = |element: &Terms<Integer>| {
            Multiplication::new(field, ring, generators, &image(field, element), budget)
        };
        let polynomials = match &self.operation {
            Operation::Basis => groebner::groebner_basis(field, ring, generators, budget)?,
            Operation::Elimination { count } => {
                groebner::eliminate(field, ring, generators, |variable| variable < *count, budget)?
            }
            Operation::Saturation { divisor } => {
                groebner::saturation(field, ring, generators, &image(field, divisor), budget)?
            }
            Operation::Quotient { divisor } => {
                groebner::quotient(field, ring, generators, &image(field, divisor), budget)?
            }
            Operation::Intersection { other } => {
                groebner::intersection(field, ring, [generators, &images(field, other)], budget)?
            }
            Operation::MinimalPolynomial { element } => {
                let dense = multiplication(element)?.minimal_polynomial()?;
                vec![from_dense(field, dense)]
            }
            Operation::SumWithValue { element, polynomial } => {
                let dense = to_dense(field, &image(field, polynomial), 0);
                multiplication(element)?.sum_with(&dense)?
            }
        };
        Ok(Image { shape: true, polynomials })
    }
}
