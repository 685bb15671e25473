//! Ann f^s by eliminating dt (Briançon and Maisonobe, "Remarques sur l'idéal de Bernstein associé à
//! des polynômes").

use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Generators, Ring, Selection, eliminate};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::terms::{derivative, from_monomial, resized, tagged};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// dx_i + the sum of (df_j/dx_i) dt_j, in a ring of so many variables, where the dt_j are numbered
/// from `dt`. They are tangent to the graph of the factors.
pub fn graph_derivations<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    variables: usize,
    dt: usize,
) -> Generators<F> {
    let dx = |i| from_monomial(field, Monomial::variable(variables, hypersurface.dx(i)));
    let mut derivations: Generators<F> = (0..hypersurface.n).map(dx).collect();
    for j in 0..hypersurface.factors.len() {
        let f = hypersurface.factor_in(field, j, variables);
        for (i, derivation) in derivations.iter_mut().enumerate() {
            derivation.extend(tagged(&derivative(field, &f, i), variables, dt + j));
        }
    }
    derivations
}

/// D[s] with a dt_j for each factor, where dt_j s_j = (s_j + 1) dt_j. Its weight makes s_j + f_j dt_j
/// homogeneous if f_j is.
fn operators_with_dt(hypersurface: &Hypersurface) -> Ring {
    let mut ring = hypersurface.operators().with_selection(Selection::Sugar);
    for (s, factor) in hypersurface.exponents().zip(&hypersurface.factors) {
        let degree = |monomial| weighted_degree(monomial, &hypersurface.weights) as u32;
        let highest = monomials(factor.terms()).map(|m| degree(m)).max().unwrap_or(0);
        let dt = ring.variables();
        ring = ring.extended(1, hypersurface.euler_degree() - highest);
        ring = ring.with_commutator(s, dt, Monomial::variable(dt + 1, dt));
    }
    ring
}

pub fn eliminate_dt<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    budget: &Budget,
) -> Result<Generators<F>> {
    let ring = operators_with_dt(hypersurface);
    let variables = ring.variables();
    let dt = hypersurface.operator_variables();
    let mut generators = graph_derivations(field, hypersurface, variables, dt);
    for (j, s) in hypersurface.exponents().enumerate() {
        let f = hypersurface.factor_in(field, j, variables);
        let mut s_plus_f_dt = tagged(&f, variables, dt + j);
        s_plus_f_dt.push((Monomial::variable(variables, s), field.one()));
        generators.push(s_plus_f_dt);
    }
    let annihilator = eliminate(field, &ring, &generators, |variable| variable >= dt, budget)?;
    Ok(annihilator.iter().map(|terms| resized(terms, dt)).collect())
}
