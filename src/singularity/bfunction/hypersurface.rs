//! The polynomial, and the gradings and orders of the rings that its computations run in.
//!
//! D[s] has the variables x_1..x_n, dx_1..dx_n, s, numbered in that sequence. Where f is given as a
//! product f_1 ... f_p, s stands for s_1..s_p, and f^s for f_1^s_1 ... f_p^s_p.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::flint::factor;
use crate::algebra::groebner::{Generators, Ring, Selection, checked_degree};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{gradient, image, resized};
use crate::algebra::roots::Expected;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::brieskorn::find_weights;

/// A polynomial f that is not zero, with weights for its variables.
#[derive(Clone)]
pub struct Hypersurface {
    pub(super) f: Polynomial,
    /// The multiple of f with coprime integer coefficients, with which the engine computes.
    pub(super) primitive: Terms<Integer>,
    /// Their product is f, and each has an exponent of its own. A b-function needs there to be one.
    pub(super) factors: Vec<Polynomial>,
    /// The number of variables.
    pub(super) n: usize,
    pub(super) weights: Vec<u32>,
    /// The variables from the greatest to the least.
    pub(super) sequence: Vec<usize>,
    /// The weighted degree of f, or the greatest weight if that is more.
    pub(super) degree: u32,
    /// Whether every term has that degree.
    pub(super) is_homogeneous: bool,
    /// False if f stands for its image modulo a prime, where its factors over Q mean nothing.
    pub(super) is_factored: bool,
    /// Found when they are first needed.
    pub(super) components: Arc<OnceLock<Result<Vec<Component>>>>,
}

/// An irreducible factor of f. If f is not factored, it is its only one.
pub struct Component {
    pub equation: Terms<Integer>,
    pub multiplicity: u32,
    /// Its multiplicity in each of the factors.
    pub in_factors: Vec<u32>,
}

impl Component {
    /// Its exponent in f^s, which is linear in s. So many other variables come before s.
    pub fn exponent(&self, before: usize) -> Terms<Integer> {
        let variables = before + self.in_factors.len();
        let occurring = (before..).zip(&self.in_factors).filter(|&(_, &power)| power > 0);
        occurring.map(|(s, &power)| (Monomial::variable(variables, s), power.into())).collect()
    }
}

fn components_of(factors: &[Polynomial]) -> Result<Vec<Component>> {
    let mut components: Vec<Component> = Vec::new();
    for (number, polynomial) in factors.iter().enumerate() {
        for (irreducible, power) in factor(polynomial)? {
            let equation = irreducible.integral();
            let known = components.iter().position(|known| known.equation == equation);
            let at = known.unwrap_or_else(|| {
                let in_factors = vec![0; factors.len()];
                components.push(Component { equation, multiplicity: 0, in_factors });
                components.len() - 1
            });
            components[at].multiplicity += power as u32;
            components[at].in_factors[number] = power as u32;
        }
    }
    Ok(components)
}

impl Hypersurface {
    /// The weights are positive. They change only the time taken, and are found if none are given.
    pub fn new(
        f: Polynomial,
        variables: usize,
        weights: Option<Vec<u32>>,
        budget: &Budget,
    ) -> Result<Self> {
        let weights = match weights {
            Some(weights) => weights,
            None => find_weights(&f, variables, budget)?,
        };
        debug_assert!(!f.is_zero());
        debug_assert!(weights.len() == variables && !weights.contains(&0));
        let degrees = || monomials(f.terms()).map(|monomial| weighted_degree(monomial, &weights));
        let highest = checked_degree(degrees().max().unwrap_or(0))?;
        let degree = weights.iter().copied().fold(highest, u32::max);
        let is_homogeneous = degrees().all(|other| other == u64::from(degree));
        let mut sequence: Vec<usize> = (0..variables).collect();
        sequence.sort_by_key(|&variable| std::cmp::Reverse(weights[variable]));
        let primitive = f.primitive().integral();
        let components = Arc::default();
        Ok(Self {
            factors: vec![f.clone()],
            f,
            primitive,
            n: variables,
            weights,
            sequence,
            degree,
            is_homogeneous,
            is_factored: true,
            components,
        })
    }

    /// The product of polynomials, of which there is at least one and none is zero.
    pub fn of_factors(
        factors: Vec<Polynomial>,
        variables: usize,
        weights: Option<Vec<u32>>,
        budget: &Budget,
    ) -> Result<Self> {
        checked_degree(factors.iter().map(Polynomial::degree).sum())?;
        let one = Polynomial::constant(variables, 1.into());
        let f = factors.iter().try_fold(one, |f, factor| f.times_within(factor, budget))?;
        Ok(Self { factors, ..Self::new(f, variables, weights, budget)? })
    }

    /// For computing modulo the prime of these residues, and in no other field.
    pub(super) fn of_residues(
        f: &[(Monomial, u32)],
        variables: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let lifted = f.iter().map(|(monomial, c)| (monomial.clone(), (*c).into())).collect();
        let hypersurface = Self::new(lifted, variables, None, budget)?;
        let equation = hypersurface.primitive.clone();
        let whole = Component { equation, multiplicity: 1, in_factors: vec![1] };
        let components = Arc::new(OnceLock::from(Ok(vec![whole])));
        Ok(Self { is_factored: false, components, ..hypersurface })
    }

    pub(super) fn components(&self) -> Result<&[Component]> {
        let found = self.components.get_or_init(|| components_of(&self.factors));
        found.as_deref().map_err(Error::clone)
    }

    /// For the exponents s_j = a_j + t, with t in the place of s. What Euler's operator says of f^s does
    /// not hold there, so it does not count as homogeneous.
    pub(super) fn on_a_line(&self) -> Self {
        let factors = vec![self.f.clone()];
        Self { factors, is_homogeneous: false, components: Arc::default(), ..self.clone() }
    }

    /// With the variables in the opposite sequence.
    pub(super) fn reversed(&self) -> Self {
        Self { sequence: self.sequence.iter().rev().copied().collect(), ..self.clone() }
    }

    /// Roots lie in [-n, 0) (Saito, "On microlocal b-function", theorem 0.4).
    pub(super) fn expected_roots(&self) -> Expected {
        Expected { denominator: self.degree.into(), bound: self.n as u64 }
    }

    /// The number of the derivative in a variable.
    pub(super) fn dx(&self, variable: usize) -> usize {
        self.n + variable
    }

    pub(super) fn derivatives(&self) -> Range<usize> {
        self.n..2 * self.n
    }

    /// The number of the variable s, or of s_1.
    pub(super) fn s(&self) -> usize {
        2 * self.n
    }

    /// The numbers of s_1..s_p.
    pub(super) fn exponents(&self) -> Range<usize> {
        self.s()..self.operator_variables()
    }

    pub(super) fn has_one_exponent(&self) -> bool {
        self.factors.len() == 1
    }

    /// How many variables D[s] has.
    pub(super) fn operator_variables(&self) -> usize {
        2 * self.n + self.factors.len()
    }

    /// The degree of s and of each x * dx. It is so high that the order in dx nearly decides.
    pub(super) fn euler_degree(&self) -> u32 {
        self.degree + 1
    }

    /// Of the variables and their derivatives.
    pub(super) fn operator_weights(&self) -> Vec<u32> {
        let derivatives = self.weights.iter().map(|weight| self.euler_degree() - weight);
        self.weights.iter().copied().chain(derivatives).collect()
    }

    /// The derivatives go in the opposite sequence to their variables. On the discriminants, that
    /// makes bases up to a hundred times cheaper.
    pub(super) fn derivative_sequence(&self) -> impl Iterator<Item = usize> {
        self.sequence.iter().rev().map(|&variable| self.dx(variable))
    }

    /// K[x], graded.
    pub(super) fn polynomials(&self) -> Ring {
        Ring::graded(self.weights.clone())
    }

    /// D[s], graded. Its pairs go by their own degree, so that a fall in order is used at once.
    pub(super) fn operators(&self) -> Ring {
        let variables = self.sequence.iter().copied();
        let of_exponents = vec![self.euler_degree(); self.factors.len()];
        Ring::graded([self.operator_weights(), of_exponents].concat())
            .with_derivatives(self.n)
            .with_sequence(variables.chain(self.derivative_sequence()).chain(self.exponents()))
            .with_selection(Selection::Normal)
    }

    /// D[s], ordered first by the degree in x and dx, so that polynomials in s alone are the least.
    pub(super) fn operators_above_s(&self) -> Ring {
        let weights = self.operator_weights();
        self.operators().first_by(|variable| weights.get(variable).copied().unwrap_or(0))
    }

    /// D[s], with s in the place of a coefficient: it decides only when all else is equal.
    pub(super) fn operators_over_s(&self) -> Ring {
        self.operators().with_block(|variable| variable < self.s())
    }

    /// The primitive f, in a ring whose first variables are its own.
    pub(super) fn f_in<F: Field>(&self, field: &F, variables: usize) -> Terms<F::Elem> {
        resized(&image(field, &self.primitive), variables)
    }

    /// The same for one of the factors.
    pub(super) fn factor_in<F: Field>(
        &self,
        field: &F,
        number: usize,
        variables: usize,
    ) -> Terms<F::Elem> {
        resized(&image(field, &self.factors[number].primitive().integral()), variables)
    }

    /// Its equations over Q.
    pub(super) fn singular_locus(&self) -> Vec<Polynomial> {
        let mut equations = self.f.gradient(self.n);
        equations.push(self.f.clone());
        equations
    }

    /// The partial derivatives of f, and f, in D[s].
    pub(super) fn tjurina_ideal<F: Field>(&self, field: &F) -> Generators<F> {
        let f = self.f_in(field, self.operator_variables());
        let mut generators = gradient(field, &f, self.n);
        generators.push(f);
        generators
    }
}
