//! Whether the members above a variety are all alike, up to coordinates and a unit.
//!
//! Take the vector fields along the variety whose derivative of f lies in the ideal of f and the
//! x_i df/dx_j. Near a point where they span the tangent space, their flows take each member's germ to
//! that of its neighbours (Mather, "Stability of C∞ mappings IV", lemma 3.1). What is left of an
//! irreducible variety without the other points is connected, up to conjugation.

use super::bases::{System, in_component};
use super::members::Members;
use super::ranks::Matrix;
use crate::algebra::coefficients::joined;
use crate::algebra::groebner::Ring;
use crate::algebra::ideals::Ideal;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::parametric::nested;

/// After so much work, the search for vector fields is given up.
const SEARCH_WORK: u64 = 1_000_000_000;

/// The smaller varieties off which the members are alike, or `None` if they are not known to be.
pub fn exceptions_to_triviality(members: &Members) -> Result<Option<Vec<Ideal>>> {
    let Members { ring, prime, budget, .. } = *members;
    let Some(fields) = budget.within(SEARCH_WORK, |budget| trivial_directions(members, budget))?
    else {
        return Ok(None);
    };
    let mut exceptions = Vec::new();
    let rank = Matrix::new(fields).rank_on(prime, &mut exceptions, ring)?;
    Ok((Some(rank) == ring.dimension(prime)?).then_some(exceptions))
}

/// The vector fields along x = 0. They are the kernel of a map of free modules, whose components are
/// the derivative of f, those of the variety's equations, and then the field itself.
fn trivial_directions(members: &Members, budget: &Budget) -> Result<Vec<Vec<Polynomial>>> {
    let n = members.variables;
    let m = members.parameters();
    let f = members.polynomial();
    let equations = members.equations();
    let conditions: Vec<&Polynomial> = [&f].into_iter().chain(&equations).collect();
    let components = conditions.len() + m;
    let module = Ring::degrevlex(n + m).free_module(&vec![0; components], conditions.len());
    let at = |number: usize, g: &Polynomial| in_component(&module, number, g);

    let mut vectors = vec![at(0, &f)];
    for partial in f.gradient(n) {
        vectors.extend((0..n).map(|i| at(0, &partial.times(&Polynomial::variable(n + m, i)))));
    }
    for number in 0..components {
        vectors.extend(equations.iter().map(|equation| at(number, equation)));
    }
    for k in 0..m {
        let derivatives = conditions.iter().enumerate().map(|(j, g)| at(j, &g.derivative(n + k)));
        let direction = at(conditions.len() + k, &f.to_one());
        vectors.push(derivatives.fold(direction, |sum, next| sum.plus(&next)));
    }

    let first = module.component(conditions.len());
    let is_wanted = |lead: &Monomial, monomial: &Monomial| {
        lead.is_free_of(n + m..first) && monomial.is_free_of(0..n)
    };
    let kernel = System::new(&module, &vectors).part_of_basis(&is_wanted, members, budget)?;
    let as_row = |vector: Vec<(Monomial, _)>| {
        let component_first = |term: &Monomial| joined(&term[first..], &term[n..n + m]);
        let vector = Polynomial::from_iter(vector).map_monomials(component_first);
        let mut row = vec![Polynomial::default(); m];
        for (direction, entry) in nested(&vector, m) {
            row[direction.support().next().expect("a term has a component")] = entry;
        }
        row
    };
    Ok(kernel.into_iter().map(as_row).collect())
}
