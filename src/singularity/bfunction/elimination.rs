//! Ann f^s by eliminating dt (Briançon and Maisonobe, "Remarques sur l'idéal de Bernstein associé à
//! des polynômes").

use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Generators, Selection, eliminate};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::terms::{derivative, resized, tagged};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// dx_i + f_i dt, in a ring of so many variables. They are tangent to the graph of f.
pub fn graph_derivations<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    variables: usize,
    dt: usize,
) -> Generators<F> {
    let f = hypersurface.f_in(field, variables);
    let derivation = |i| {
        let mut terms = tagged(&derivative(field, &f, i), variables, dt);
        terms.push((Monomial::variable(variables, hypersurface.dx(i)), field.one()));
        terms
    };
    (0..hypersurface.n).map(derivation).collect()
}

pub fn eliminate_dt<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    budget: &Budget,
) -> Result<Generators<F>> {
    let s = hypersurface.s();
    let dt = s + 1;
    let variables = dt + 1;
    let ring = hypersurface
        .operators()
        .extended(1, 1)
        .with_commutator(s, dt, Monomial::variable(variables, dt))
        .with_selection(Selection::Sugar);
    let mut s_plus_f_dt = tagged(&hypersurface.f_in(field, variables), variables, dt);
    s_plus_f_dt.push((Monomial::variable(variables, s), field.one()));
    let mut generators = graph_derivations(field, hypersurface, variables, dt);
    generators.push(s_plus_f_dt);
    let annihilator = eliminate(field, &ring, &generators, |variable| variable == dt, budget)?;
    Ok(annihilator.iter().map(|terms| resized(terms, hypersurface.operator_variables())).collect())
}
