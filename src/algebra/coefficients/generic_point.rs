//! The generic point of an irreducible variety over Q, and questions with small answers there.

use rand::Rng;
use rug::Rational;

use super::number_field::NumberField;
use crate::algebra::extensions::finite::Extension;
use crate::algebra::extensions::rational_functions::RationalFunctions;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::opaque::{Opaque, hide_all};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::flint::roots_modulo;
use crate::algebra::groebner::{Ring, groebner_basis, minimal_polynomial};
use crate::algebra::polynomials::leading::{LeadingTerm, is_unit_basis};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, from_monomial, image};
use crate::algebra::polynomials::univariate::to_dense;
use crate::algebra::verification::{Verifier, same_twice};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::{Error, Result};

/// Its field is a number field if no coordinate is free, and otherwise a function field.
#[derive(Clone)]
pub struct GenericPoint {
    pub coordinates: usize,
    /// They generate a prime ideal.
    pub equations: Vec<Polynomial>,
    /// A largest set of coordinates among which the ideal has no relation.
    pub free: Vec<usize>,
}

/// A point of the variety modulo a prime.
pub struct Place {
    pub field: SmallField,
    pub coordinates: Vec<u32>,
}

/// A question whose answer holds no element of the field, such as a dimension.
pub trait AtPoint: Sync {
    type Answer: PartialEq;

    fn answer<F: Field>(
        &self,
        field: &F,
        coordinates: &[F::Elem],
        budget: &Budget,
    ) -> Result<Self::Answer>;
}

impl From<NumberField> for GenericPoint {
    fn from(numbers: NumberField) -> Self {
        Self { coordinates: numbers.generators, equations: numbers.relations, free: Vec::new() }
    }
}

/// `variable - value`
fn equation<F: Field>(
    field: &F,
    variables: usize,
    variable: usize,
    value: &F::Elem,
) -> Terms<F::Elem> {
    let terms = [
        (Monomial::variable(variables, variable), field.one()),
        (Monomial::one(variables), field.neg(value)),
    ];
    collect(field, terms)
}

impl GenericPoint {
    /// With so many more free coordinates at the end.
    pub fn times_affine_space(&self, dimension: usize) -> Self {
        let coordinates = self.coordinates + dimension;
        Self {
            coordinates,
            equations: self.equations.iter().map(|g| g.resized(coordinates)).collect(),
            free: self.free.iter().copied().chain(self.coordinates..coordinates).collect(),
        }
    }

    /// The answer at two random places, or the exact one where that is required or cheap.
    pub fn settle<Q: AtPoint>(
        &self,
        question: &Q,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Q::Answer> {
        let modular = |budget: &Budget| same_twice(|| self.at_random_place(question, budget));
        verifier.agreed_or_exact(budget, modular, |_, budget| self.exactly(question, budget))
    }

    /// The answer at two random places, for a step that has no exact form.
    pub fn agreed<T: PartialEq>(
        &self,
        step: impl Fn(Place) -> Result<T>,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<T> {
        let agreed = verifier.agreed(|| same_twice(|| step(self.random_place(budget)?)))?;
        agreed.ok_or_else(|| {
            Error::internal("random places of the number field do not agree on the answer")
        })
    }

    pub fn at_random_place<Q: AtPoint>(&self, question: &Q, budget: &Budget) -> Result<Q::Answer> {
        let Place { field, coordinates } = self.random_place(budget)?;
        question.answer(&field, &coordinates, budget)
    }

    fn exactly<Q: AtPoint>(&self, question: &Q, budget: &Budget) -> Result<Q::Answer> {
        let count = self.coordinates;
        if self.free.is_empty() {
            let field = NumberField { generators: count, relations: self.equations.clone() }
                .exact(budget)?;
            let coordinates = hide_all(&field.generators()[..count]);
            return question.answer(&Opaque::new(&field), &coordinates, budget);
        }
        let base = RationalFunctions::new(count);
        let field = self.function_field(&base, budget)?;
        question.answer(&Opaque::new(&field), &hide_all(field.generators()), budget)
    }

    fn function_field<'a>(
        &self,
        base: &'a RationalFunctions,
        budget: &Budget,
    ) -> Result<Extension<'a, RationalFunctions>> {
        let count = self.coordinates;
        let mut equations: Vec<_> =
            self.equations.iter().map(|g| image(base, &g.integral())).collect();
        for &free in &self.free {
            let value = base.polynomial(Polynomial::variable(count, free));
            equations.push(equation(base, count, free, &value));
        }
        Extension::new(base, count, &equations, budget)
    }

    /// By Chebotarev's theorem, a field of degree d has a place at one prime in d or more.
    pub fn random_place(&self, budget: &Budget) -> Result<Place> {
        loop {
            budget.spend(cost::FACTORING)?;
            let field = SmallField::random();
            if let Some(coordinates) = self.point_modulo(&field, budget)? {
                return Ok(Place { field, coordinates });
            }
        }
    }

    /// Gives the free coordinates random values, and each other in turn a root of its minimal polynomial.
    fn point_modulo(&self, field: &SmallField, budget: &Budget) -> Result<Option<Vec<u32>>> {
        let count = self.coordinates;
        // A Gröbner basis that loses no term has no point modulo the prime but images of its own.
        let is_lost = |c: &Rational| {
            c.numer().is_divisible_u(field.prime()) || c.denom().is_divisible_u(field.prime())
        };
        if self.equations.iter().flat_map(Polynomial::terms).any(|(_, c)| is_lost(c)) {
            return Ok(None);
        }
        let mut point = vec![0; count];
        let mut equations: Vec<_> =
            self.equations.iter().map(|g| image(field, &g.integral())).collect();
        for &free in &self.free {
            point[free] = rand::rng().random_range(0..field.prime());
            equations.push(equation(field, count, free, &point[free]));
        }
        for variable in (0..count).filter(|variable| !self.free.contains(variable)) {
            let ring = Ring::degrevlex(count);
            equations = groebner_basis(field, &ring, &equations, budget)?;
            let is_bounded = |i| equations.iter().any(|g| g.leading_monomial().is_power_of(i));
            if is_unit_basis(&equations) || !(0..count).all(is_bounded) {
                return Ok(None);
            }
            let coordinate = from_monomial(field, Monomial::variable(count, variable));
            let minimal = minimal_polynomial(field, &ring, &equations, &coordinate, budget)?;
            let roots = roots_modulo(field.prime(), &to_dense(field, &minimal, 0));
            let Some(&(root, _)) = roots.first() else { return Ok(None) };
            point[variable] = root;
            equations.push(equation(field, count, variable, &root));
        }
        Ok(Some(point))
    }
}
