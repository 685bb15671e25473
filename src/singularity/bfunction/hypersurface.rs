//! The polynomial, and the gradings and orders of the rings that its computations run in.
//!
//! D[s] has the variables x_1..x_n, dx_1..dx_n, s, numbered in that sequence.

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::groebner::Ring;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::terms::{derivative, image, resized};
use crate::algebra::roots::Expected;
use crate::runtime::error::{Error, Result};

/// It keeps the degrees of operators within 32 bits.
const MAX_DEGREE: u64 = 10_000_000;

#[derive(Clone)]
pub struct Setting {
    pub n: usize,
    /// Integral and primitive.
    pub f: Terms<Integer>,
    pub weights: Vec<u32>,
    /// The variables from the greatest to the least.
    pub sequence: Vec<usize>,
    /// The weighted degree of f.
    pub degree: u32,
    /// Whether every term has that degree.
    pub is_homogeneous: bool,
}

impl Setting {
    /// Orders the variables by descending weight.
    pub fn new(f: &Polynomial, weights: Vec<u32>) -> Result<Self> {
        let f = clear_denominators(f.primitive().terms()).0;
        let degree =
            f.iter().map(|(monomial, _)| weighted_degree(monomial, &weights)).max().unwrap_or(0);
        let mut sequence: Vec<usize> = (0..weights.len()).collect();
        sequence.sort_by_key(|&variable| std::cmp::Reverse(weights[variable]));
        let heaviest = weights.iter().copied().max().unwrap_or(1);
        if degree > MAX_DEGREE {
            return Err(Error::too_large(format!(
                "the weighted degree of `f` is above the limit of {MAX_DEGREE}"
            )));
        }
        let degree = (degree as u32).max(heaviest);
        let is_homogeneous =
            f.iter().all(|(monomial, _)| weighted_degree(monomial, &weights) == u64::from(degree));
        Ok(Self { n: weights.len(), f, weights, sequence, degree, is_homogeneous })
    }

    pub fn expected_roots(&self) -> Expected {
        Expected { denominator: self.degree.into(), bound: self.n as u64 }
    }

    pub fn reversed(&self) -> Self {
        Self { sequence: self.sequence.iter().rev().copied().collect(), ..self.clone() }
    }

    pub fn s(&self) -> usize {
        2 * self.n
    }

    pub fn is_derivative(&self, variable: usize) -> bool {
        (self.n..2 * self.n).contains(&variable)
    }

    /// The degree of s and of each x * dx. It is so high that the order in dx nearly decides.
    pub fn euler_degree(&self) -> u32 {
        self.degree + 1
    }

    pub fn operator_weights(&self) -> Vec<u32> {
        let derivatives = self.weights.iter().map(|weight| self.euler_degree() - weight);
        self.weights.iter().copied().chain(derivatives).collect()
    }

    /// The derivatives go in the opposite sequence to their variables. On the discriminants, that
    /// makes bases up to a hundred times cheaper.
    pub fn derivative_sequence(&self) -> impl Iterator<Item = usize> {
        self.sequence.iter().rev().map(|variable| self.n + variable)
    }

    /// D[s], graded. Its pairs go by their own degree, so that a fall in order is used at once.
    pub fn operators(&self) -> Ring {
        let ring = Ring::graded([self.operator_weights(), vec![self.euler_degree()]].concat());
        let mut ring = ring.with_derivatives(self.n);
        ring.sequence = self
            .sequence
            .iter()
            .copied()
            .chain(self.derivative_sequence())
            .chain([self.s()])
            .collect();
        ring.uses_sugar = false;
        ring
    }

    /// D[s], ordered first by the degree in x and dx, so that polynomials in s alone are the least.
    pub fn operators_above_s(&self) -> Ring {
        let weights = self.operator_weights();
        self.operators().first_by(|variable| weights.get(variable).copied().unwrap_or(0))
    }

    /// D[s], with s in the place of a coefficient: it decides only when all else is equal.
    pub fn operators_over_s(&self) -> Ring {
        self.operators().with_block(|variable| variable != self.s())
    }

    pub fn f_in<F: Field>(&self, field: &F, variables: usize) -> Terms<F::Elem> {
        resized(&image(field, &self.f), variables)
    }

    /// f and its partial derivatives, in D[s].
    pub fn singular_locus<F: Field>(&self, field: &F) -> Vec<Terms<F::Elem>> {
        let f = self.f_in(field, self.s() + 1);
        (0..self.n).map(|i| derivative(field, &f, i)).chain([f.clone()]).collect()
    }
}

pub fn variable<F: Field>(field: &F, variables: usize, variable: usize) -> (Monomial, F::Elem) {
    (Monomial::one(variables).times_variable(variable), field.one())
}
