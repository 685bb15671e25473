//! Normal crossings, where the ideal is principal. A component of multiplicity m, whose exponent in
//! f^s is e(s), gives the factors e(s) + 1, ..., e(s) + m.

use rug::Rational;

use super::factored::{BernsteinSatoIdeal, Factored};
use crate::algebra::fields::field::Rationals;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::evaluate;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::singularity::bfunction::hypersurface::{Component, Hypersurface};

/// Where these components, and no others, cross normally.
pub fn ideal_of_crossing(
    components: &[Component],
    exponents: usize,
    budget: &Budget,
) -> Result<BernsteinSatoIdeal> {
    let mut b = Factored::default();
    for component in components {
        let exponent = Polynomial::from_integers(component.exponent(0));
        for k in 1..=component.multiplicity {
            budget.spend(cost::RATIONAL * exponents)?;
            b.multiply(&exponent.plus(&Polynomial::constant(exponents, k.into())), 1);
        }
    }
    Ok(BernsteinSatoIdeal::principal(b, exponents))
}

/// Whether the components are coordinate hyperplanes: near a point that lies on them all, or else
/// after an affine change of coordinates.
pub fn are_coordinates(
    hypersurface: &Hypersurface,
    point: Option<&[Rational]>,
    budget: &Budget,
) -> Result<bool> {
    let origin = vec![Rational::new(); hypersurface.n];
    let mut normals = Span::new(&Rationals, budget);
    for component in hypersurface.components()? {
        let equation = Polynomial::from_integers(component.equation.clone());
        if point.is_none() && equation.degree() > 1 {
            return Ok(false);
        }
        if !normals.insert(&normal_vector(&equation, point.unwrap_or(&origin)))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn normal_vector(equation: &Polynomial, point: &[Rational]) -> SparseVector<Rational> {
    let gradient = equation.gradient(point.len());
    let values = gradient.iter().map(|partial| evaluate(&Rationals, partial.terms(), point));
    (0..).zip(values).filter(|(_, value)| *value != 0).collect()
}
