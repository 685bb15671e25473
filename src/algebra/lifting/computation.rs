//! Computations that are written over any field, and their answers.

use rug::Rational;

use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::leading::{coefficients, monomials};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A computation whose answer over Q reduces to its answer modulo all primes but finitely many.
/// The answer must be unique, like a reduced basis, and come in a fixed sequence.
pub trait Computation: Sync {
    type Shape: PartialEq + Send + Sync;

    /// For one that is nearly all F4, takes the same steps in every field, and survives any prime.
    /// Its full runs are then made at primes of 31 bits.
    const LEARNS_FIRST: bool = false;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Self::Shape, F::Elem>>;
}

/// An answer over some field: polynomials, and whatever else there is to know, such as a staircase.
#[derive(Debug, PartialEq)]
pub struct Image<S, C> {
    pub shape: S,
    pub polynomials: Vec<Terms<C>>,
}

impl<S: PartialEq, C> Image<S, C> {
    /// Whether the two differ in nothing but their coefficients.
    pub(super) fn has_shape_of<D>(&self, other: &Image<S, D>) -> bool {
        self.shape == other.shape && have_same_monomials(&self.polynomials, &other.polynomials)
    }
}

/// Several lists of polynomials, one after another. The shape is their lengths.
impl<C> Image<Vec<usize>, C> {
    pub fn of_lists(lists: Vec<Vec<Terms<C>>>) -> Self {
        let shape = lists.iter().map(Vec::len).collect();
        Self { shape, polynomials: lists.into_iter().flatten().collect() }
    }
}

impl Image<Vec<usize>, Rational> {
    /// The way back from `of_lists`.
    pub fn into_lists(self) -> Vec<Vec<Polynomial>> {
        let mut polynomials = self.polynomials.into_iter().map(Polynomial::from_iter);
        self.shape.into_iter().map(|length| polynomials.by_ref().take(length).collect()).collect()
    }
}

fn have_same_monomials<C, D>(first: &[Terms<C>], second: &[Terms<D>]) -> bool {
    first.len() == second.len()
        && first.iter().zip(second).all(|(a, b)| monomials(a).eq(monomials(b)))
}

pub(super) fn all_coefficients<C>(polynomials: &[Terms<C>]) -> impl Iterator<Item = &C> {
    polynomials.iter().flat_map(|terms| coefficients(terms))
}
