//! The commutative part: which slices meet the singular locus, and the rank of L on each.

use super::stalk::Stalk;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{derivative, gradient, image, scaled, tagged};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::hypersurface::{Component, Hypersurface};

/// A stalk for each set of variables that is independent on the singular locus, the smaller first.
/// If f is factored, lines are left out: they meet only the generic points of its components.
pub fn stalks_on_singular_locus<'a>(
    field: &'a SmallField,
    hypersurface: &Hypersurface,
    budget: &Budget,
) -> Result<Vec<Stalk<'a>>> {
    let n = hypersurface.n;
    let f = hypersurface.f_in(field, n);
    let mut singular_locus = gradient(field, &f, n);
    singular_locus.push(f);
    let ring = hypersurface.polynomials();
    let mut stalks = vec![Stalk::random(field, vec![false; n])];
    let least_dimension = if hypersurface.is_factored { 2 } else { 1 };
    let mut next = 0;
    while let Some(slice) = stalks.get(next).map(|stalk| stalk.slice.clone()) {
        next += 1;
        if slice.iter().filter(|&&is_fixed| !is_fixed).count() <= least_dimension {
            continue;
        }
        let first_new = slice.iter().rposition(|&is_fixed| is_fixed).map_or(0, |last| last + 1);
        for variable in first_new..n {
            let larger = (0..n).map(|i| slice[i] || i == variable).collect();
            let stalk = Stalk::random(field, larger);
            let equations: Vec<_> = singular_locus.iter().map(|g| stalk.restrict(g)).collect();
            if !Basis::complete(field, &ring, &equations, budget)?.is_unit() {
                stalks.push(stalk);
            }
        }
    }
    Ok(stalks)
}

/// The number of critical points of log f + c x on the slice, away from the zeros of f.
pub fn rank(stalk: &Stalk, components: &[Component], budget: &Budget) -> Result<usize> {
    let field = stalk.field;
    let n = stalk.variables();
    // There is a further variable for the inverse of each component's equation.
    let size = n + components.len();
    let one = Monomial::one(size);
    let mut equations: Vec<_> = (0..n)
        .map(|i| {
            // A fixed variable occurs nowhere else, and must not stay free.
            let monomial = if stalk.slice[i] { Monomial::variable(size, i) } else { one.clone() };
            vec![(monomial, stalk.values[i])]
        })
        .collect();
    for (inverse, component) in (n..).zip(components) {
        let g = stalk.restrict(&image(field, &component.equation));
        for i in (0..n).filter(|&i| !stalk.slice[i]) {
            let partial = scaled(field, &derivative(field, &g, i), &component.multiplicity);
            equations[i].extend(tagged(&partial, size, inverse));
        }
        let mut is_inverse = tagged(&g, size, inverse);
        is_inverse.push((one.clone(), field.minus_one()));
        equations.push(is_inverse);
    }
    let ring = Ring::degrevlex(size);
    let corners = Basis::complete(field, &ring, &equations, budget)?.leads();
    let staircase = Staircase { variables: size, corners: &corners };
    if !staircase.is_finite() {
        return Err(Error::internal("a random linear form has infinitely many critical points"));
    }
    Ok(staircase.size(budget)? as usize)
}
