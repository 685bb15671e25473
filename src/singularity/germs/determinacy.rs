//! The least k for which every germ with the same k-jet is right equivalent to f.
//!
//! Let d be the least degree with m^(d+1) in m^2 J. By Mather's criteria f is d-determined, and not
//! (d-2)-determined. It is (d-1)-determined exactly when a unipotent group of coordinate changes reaches
//! all of m^d (Bruce, du Plessis and Wall, "Determinacy and unipotency", theorem 1.9). The largest that
//! matters is the unipotent radical of the stabiliser of the (d-1)-jet.

use super::germ::Invariant;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::{Insertion, Span};
use crate::algebra::linear::sparse::{Accumulator, Coordinates, SparseVector, entry};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{gradient, relabel};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::singularity::cohomology::dual_over;

/// It is `None` if the point is not isolated.
pub struct Determinacy;

impl Invariant for Determinacy {
    type Value = Option<u64>;

    fn of<F: Field>(
        &self,
        field: &F,
        f: Terms<F::Elem>,
        n: usize,
        _: &[F::Elem],
        budget: &Budget,
    ) -> Result<Option<u64>> {
        budget.spend(cost::TERM * f.len() * n * n * n / 2)?;
        let linear = linear_tangents(field, &f, n);
        let generators = quadratic_tangents(&linear, n);
        let Some(dual) = dual_over(field, generators, &Order::dual_deglex(n), budget)? else {
            return Ok(None);
        };
        let standard = dual.standard_monomials(budget)?;
        let d = standard.last().map_or(0, Monomial::degree);

        // Modulo m^2 J, each linear tangent is a (d-1)-jet plus a form of degree d.
        let mut coordinates = Coordinates::new();
        let mut jets = Vec::new();
        let mut tops = Vec::new();
        for tangent in &linear {
            let remainder = dual.normal_form(field, tangent, budget)?.into_iter();
            let (top, jet): (Terms<_>, Terms<_>) =
                remainder.partition(|(monomial, _)| monomial.degree() == d);
            jets.push(coordinates.vector(jet));
            tops.push(coordinates.vector(top));
        }
        let stabiliser = relations(field, &jets, budget)?;
        let mut reached = Span::new(field, budget);
        for nilpotent in nilpotent_ideal(field, &stabiliser, n as u32, budget)? {
            reached.insert(&combination(field, &nilpotent, &tops))?;
        }
        let needed = standard.iter().filter(|monomial| monomial.degree() == d).count();
        Ok(Some(if reached.dimension() == needed { d - 1 } else { d }))
    }
}

fn times_variable<E: Clone>(g: &[(Monomial, E)], variable: usize) -> Terms<E> {
    relabel(g, |monomial| monomial.times_variable(variable))
}

/// The images of f under the linear vector fields, of which x_i d/dx_j has the number i * n + j.
fn linear_tangents<F: Field>(
    field: &F,
    f: &[(Monomial, F::Elem)],
    n: usize,
) -> Vec<Terms<F::Elem>> {
    let jacobian = gradient(field, f, n);
    (0..n * n).map(|number| times_variable(&jacobian[number % n], number / n)).collect()
}

/// The generators x_k x_i df/dx_j of m^2 J, for k >= i, that are not zero.
fn quadratic_tangents<E: Clone>(linear: &[Terms<E>], n: usize) -> Vec<Terms<E>> {
    let mut generators = Vec::new();
    for (number, tangent) in linear.iter().enumerate().filter(|(_, g)| !g.is_empty()) {
        generators.extend((number / n..n).map(|k| times_variable(tangent, k)));
    }
    generators
}

/// A basis of the linear relations among the vectors.
fn relations<F: Field>(
    field: &F,
    vectors: &[SparseVector<F::Elem>],
    budget: &Budget,
) -> Result<Vec<SparseVector<F::Elem>>> {
    let mut span = Span::new(field, budget);
    let mut kept = Vec::new();
    let mut relations = Vec::new();
    for (number, vector) in (0..).zip(vectors) {
        match span.insert_or_express(vector)? {
            Insertion::Kept => kept.push(number),
            Insertion::Combination(on_kept) => {
                let earlier = on_kept.into_iter().map(|(place, c)| (kept[place as usize], c));
                relations.push(earlier.chain([(number, field.minus_one())]).collect());
            }
        }
    }
    Ok(relations)
}

fn combination<F: Field>(
    field: &F,
    factors: &[(u32, F::Elem)],
    vectors: &[SparseVector<F::Elem>],
) -> SparseVector<F::Elem> {
    let mut sum = Accumulator::new(field);
    for (number, factor) in factors {
        sum.add_multiple(factor, &vectors[*number as usize]);
    }
    sum.drain()
}

/// In the Lie algebra of an algebraic group of matrices, that of the unipotent radical is the kernel of
/// the trace form.
fn nilpotent_ideal<F: Field>(
    field: &F,
    matrices: &[SparseVector<F::Elem>],
    size: u32,
    budget: &Budget,
) -> Result<Vec<SparseVector<F::Elem>>> {
    let trace_of_product = |a: &SparseVector<F::Elem>, b: &SparseVector<F::Elem>| {
        let mut sum = F::Sum::default();
        for (place, c) in a {
            if let Some(d) = entry(b, place % size * size + place / size) {
                field.add_product(&mut sum, c, d);
            }
        }
        field.take(&mut sum)
    };
    let mut form = Vec::new();
    for a in matrices {
        budget.spend(cost::LOOKUP * a.len() * matrices.len())?;
        let row = (0..).zip(matrices.iter().map(|b| trace_of_product(a, b)));
        form.push(row.filter(|(_, trace)| !field.is_zero(trace)).collect());
    }
    Ok(relations(field, &form, budget)?
        .iter()
        .map(|factors| combination(field, factors, matrices))
        .collect())
}
