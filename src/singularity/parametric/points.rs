//! The answer at an algebraic point of the parameters. Its field is a number field, so the answer can
//! be lifted from primes, and has no poles.

use rug::Rational;

use super::family::{Family, Formulas};
use crate::algebra::coefficients::flattened;
use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::fields::field::Field;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, evaluate, fraction, rational_image};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::{dual_over_extension, is_plainly_not_isolated};

/// Below this much work, exact arithmetic is about as quick as lifting.
const EXACT_WORK: u64 = 20_000_000;

/// `None` if the origin is not isolated.
pub fn formulas_at_point(
    family: &Family,
    maximal: &Ideal,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Option<Formulas>> {
    let computation = AtPoint { family, maximal };
    let Image { shape, polynomials } =
        ring.verifier().exact_or_lifted(&computation, EXACT_WORK, budget)?;
    let Some(Shape { corners, multiplicity }) = shape else { return Ok(None) };
    let variables = family.order.variables();
    let mut basis: Vec<_> = polynomials.iter().map(|terms| grouped(terms, variables)).collect();
    let normal_forms = basis.split_off(basis.len() - family.reduce.len());
    let classes = basis.split_off(corners.len());
    Ok(Some(Formulas { corners, multiplicity, basis, classes, normal_forms }))
}

/// Its polynomials are the basis, the classes and the normal forms, in the variables and then the
/// parameters.
struct AtPoint<'a> {
    family: &'a Family,
    maximal: &'a Ideal,
}

#[derive(PartialEq)]
struct Shape {
    corners: Vec<Monomial>,
    multiplicity: usize,
}

impl Computation for AtPoint<'_> {
    type Shape = Option<Shape>;

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<Option<Shape>, F::Elem>> {
        let Family { generators, reduce, order, parameters, .. } = self.family;
        let not_isolated = Image { shape: None, polynomials: Vec::new() };
        let maximal: Vec<_> =
            self.maximal.basis().iter().map(|g| rational_image(base, g)).collect();
        let field = &Extension::new(base, *parameters, &maximal, budget)?;
        let mut generators: Vec<_> = generators.iter().map(|g| member(field, g)).collect();
        generators.retain(|generator| !generator.is_empty());
        if is_plainly_not_isolated(order.variables(), &generators) {
            return Ok(not_isolated);
        }
        let Some(dual) = dual_over_extension(field, generators, order, budget)? else {
            return Ok(not_isolated);
        };
        let heads = dual.standard_monomials(budget)?;
        let mut answers = dual.basis(field);
        if order.is_local() {
            answers.extend(dual.classes(field, &heads, budget)?);
        }
        for polynomial in reduce {
            answers.push(dual.normal_form(field, &member(field, polynomial), budget)?);
        }
        let shape = Some(Shape { corners: dual.corners(), multiplicity: heads.len() });
        let polynomials = answers.iter().map(|terms| flattened(field, terms, *parameters));
        Ok(Image { shape, polynomials: polynomials.collect() })
    }
}

/// With the point's coordinates for the parameters.
fn member<F: Field>(field: &Extension<F>, polynomial: &Polynomial) -> Terms<Element<F>> {
    let term = |(monomial, c): &(Monomial, Rational)| {
        let (variables, parameters) = monomial.split_at(monomial.len() - field.generators().len());
        let coefficient = [(parameters.into(), field.embed(fraction(field.base(), c)))];
        (variables.into(), evaluate(field, &coefficient, field.generators()))
    };
    collect(field, polynomial.terms().iter().map(term).collect::<Vec<_>>())
}

/// The way back from `flattened`, for so many variables.
fn grouped(flat: &[(Monomial, Rational)], n: usize) -> Terms<Fraction> {
    let term = |terms: &[(Monomial, Rational)]| {
        let numerator: Polynomial = terms.iter().map(|(m, c)| (m[n..].into(), c.clone())).collect();
        let (monomial, _) = &terms[0];
        (monomial.resized(n), Fraction { denominator: numerator.to_one(), numerator })
    };
    flat.chunk_by(|(a, _), (b, _)| a[..n] == b[..n]).map(term).collect()
}
