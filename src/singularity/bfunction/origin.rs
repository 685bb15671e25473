//! For homogeneous f, the roots whose part of D[s]/J lives at the origin alone.
//!
//! Such a part is a sum of delta modules, so it is zero exactly when its quotient by the derivatives
//! is. That quotient is K[x] modulo the transposed operators' images, and Euler's operator confines
//! it to one degree. This linear algebra replaces the costliest part of a Gröbner basis.

use hashbrown::HashMap;
use rug::{Integer, Rational};

use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::Accumulator;
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{evaluate, fraction};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Applying one term of an operator: a product of monomials, and a quotient.
const APPLY_TERM_COST: usize = 2 * cost::TERM;

/// The root that Euler's operator gives to the polynomials of one degree. It is exact, never guessed.
#[derive(Clone)]
pub struct EulerRoot {
    pub root: Rational,
    degree: u64,
}

impl EulerRoot {
    fn new(hypersurface: &Hypersurface, degree: u64) -> Self {
        let volume: u64 = hypersurface.weights.iter().map(|&weight| u64::from(weight)).sum();
        Self { root: -Rational::from((degree + volume, hypersurface.degree)), degree }
    }
}

/// If the leading monomials show that the module lives at the origin, the roots that it can have.
pub fn possible_roots_at_origin(
    hypersurface: &Hypersurface,
    leads: &[Monomial],
    budget: &Budget,
) -> Result<Option<Vec<EulerRoot>>> {
    debug_assert!(hypersurface.is_homogeneous);
    let n = hypersurface.n;
    let in_x = leads.iter().filter(|lead| lead.is_free_of(n..lead.len()));
    let corners: Vec<Monomial> = in_x.map(|lead| lead.resized(n)).collect();
    let staircase = Staircase { variables: n, corners: &corners };
    if !staircase.is_finite() {
        return Ok(None);
    }
    let degree = |monomial: &Monomial| weighted_degree(monomial, &hypersurface.weights);
    let mut degrees: Vec<u64> = staircase.monomials(budget)?.iter().map(degree).collect();
    degrees.sort_unstable();
    degrees.dedup();
    Ok(Some(degrees.into_iter().map(|degree| EulerRoot::new(hypersurface, degree)).collect()))
}

fn monomials_of_degree(weights: &[u32], degree: u64, budget: &Budget) -> Result<Vec<Monomial>> {
    let last = weights.len() - 1;
    let last_weight = u64::from(weights[last]);
    let corners = [Monomial::variable(weights.len(), last)];
    let free_of_last = Staircase { variables: weights.len(), corners: &corners };
    let mut monomials = Vec::new();
    free_of_last.visit_below(weights, degree + 1, budget, &mut |monomial| {
        let rest = degree - weighted_degree(monomial, weights);
        if rest.is_multiple_of(last_weight) {
            monomials.push(monomial.with_exponent(last, (rest / last_weight) as u32));
        }
        true
    })?;
    Ok(monomials)
}

/// The factor that (-dx)^derivatives takes out of a monomial.
fn derivative_factor(monomial: &[u32], derivatives: &[u32]) -> Integer {
    let exponents = monomial.iter().zip(derivatives).flat_map(|(&e, &d)| e + 1 - d..=e);
    exponents.fold(Integer::from(1), |factor, e| factor * -i64::from(e))
}

/// Whether a root occurs, given that it can occur only at the origin. It is simple there, since
/// Euler's operator is diagonal on delta modules.
pub fn occurs_at_origin<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    generators: &[Terms<F::Elem>],
    EulerRoot { root, degree }: &EulerRoot,
    budget: &Budget,
) -> Result<bool> {
    let Hypersurface { n, ref weights, .. } = *hypersurface;
    let s = hypersurface.s();
    if *root < -(n as i64) {
        return Ok(false);
    }
    let value = [fraction(field, root)];
    let index: HashMap<Monomial, u32> =
        monomials_of_degree(weights, *degree, budget)?.into_iter().zip(0..).collect();
    let mut images = Span::new(field, budget);
    let mut image = Accumulator::new(field);
    for generator in generators.iter().filter(|generator| !generator.is_empty()) {
        let lead = generator.leading_monomial();
        let raised = degree + weighted_degree(&lead[n..s], weights);
        let Some(argument_degree) = raised.checked_sub(weighted_degree(&lead[..n], weights)) else {
            continue;
        };
        let at_root = |(monomial, c): &(Monomial, F::Elem)| {
            evaluate(field, &[(monomial[s..].into(), c.clone())], &value)
        };
        let coefficients: Vec<F::Elem> = generator.iter().map(at_root).collect();
        for argument in monomials_of_degree(weights, argument_degree, budget)? {
            if images.dimension() == index.len() {
                return Ok(false);
            }
            budget.spend(APPLY_TERM_COST * generator.len())?;
            for ((monomial, _), c) in generator.iter().zip(&coefficients) {
                let product = argument.times(&monomial[..n]);
                let derivatives = &monomial[n..s];
                if divides(derivatives, &product) {
                    let factor = field.integer(&derivative_factor(&product, derivatives));
                    image.add_multiple(c, &[(index[&quotient(&product, derivatives)], factor)]);
                }
            }
            images.insert(&image.drain())?;
        }
    }
    Ok(images.dimension() < index.len())
}
