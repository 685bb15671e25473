//! A random point of an irreducible variety over Q, modulo a random prime.

use rug::{Integer, Rational};

use super::dimension::IndependentSet;
use super::operations::eliminate;
use super::ring::Ring;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::flint::roots_modulo;
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, evaluate, image, rational_image};
use crate::algebra::polynomials::univariate::to_dense;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// What is not zero at this point is certainly not zero on the variety, and the converse holds for
/// nearly all points.
pub struct ModularPoint {
    field: SmallField,
    coordinates: Vec<u32>,
}

impl ModularPoint {
    /// On the zeros of a prime, which is given by its reduced basis.
    pub fn on(
        ring: &Ring,
        basis: &[Terms<Rational>],
        free: &IndependentSet,
        budget: &Budget,
    ) -> Result<Self> {
        // Of the fibres of degree d, at least one in d has a rational point.
        loop {
            budget.check()?;
            if let Some(point) = Self::random(ring, basis, free, budget)? {
                return Ok(point);
            }
        }
    }

    pub fn field(&self) -> &SmallField {
        &self.field
    }

    /// Of the polynomial times its denominator.
    pub fn value(&self, polynomial: &Polynomial) -> u32 {
        evaluate(&self.field, &image(&self.field, &polynomial.integral()), &self.coordinates)
    }

    /// Above random values of the free variables, modulo a random prime, if there is one.
    fn random(
        ring: &Ring,
        basis: &[Terms<Rational>],
        free: &IndependentSet,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let field = SmallField::random();
        let is_pole = |c: &Rational| c.denom().is_divisible(&Integer::from(field.prime()));
        if basis.iter().any(|g| coefficients(g).any(is_pole)) {
            return Ok(None);
        }
        let mut equations: Vec<_> = basis.iter().map(|g| rational_image(&field, g)).collect();
        let mut coordinates = vec![0; ring.variables()];
        for variable in free.free().chain(free.dependent()) {
            coordinates[variable] = if free.is_free(variable) {
                rand::random_range(0..field.prime())
            } else {
                let eliminants = eliminate(&field, ring, &equations, |i| i != variable, budget)?;
                let Some(eliminant) = eliminants.first() else { return Ok(None) };
                let roots = roots_modulo(field.prime(), &to_dense(&field, eliminant, variable));
                let Some(&(root, _)) = roots.first() else { return Ok(None) };
                root
            };
            for equation in &mut equations {
                *equation = with_value(&field, equation, variable, coordinates[variable]);
            }
        }
        Ok(equations.iter().all(Vec::is_empty).then_some(Self { field, coordinates }))
    }
}

fn with_value(
    field: &SmallField,
    terms: &[(Monomial, u32)],
    variable: usize,
    value: u32,
) -> Terms<u32> {
    let term = |(monomial, c): &(Monomial, u32)| {
        let power = [(Monomial::power(1, 0, monomial[variable]), *c)];
        (monomial.with_exponent(variable, 0), evaluate(field, &power, &[value]))
    };
    collect(field, terms.iter().map(term))
}
