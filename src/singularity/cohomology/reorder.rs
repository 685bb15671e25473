//! Changes the order by one more echelon form (section 5.3 of the paper).
//!
//! In any order, local or global, a monomial is standard exactly when its column of coefficients is
//! independent of the columns of all smaller monomials.

use hashbrown::{HashMap, HashSet};

use super::dual::{Dual, Relation};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::staircase::{Staircase, corners_of};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub fn reorder<F: Field>(
    field: &F,
    dual: &Dual<F::Elem>,
    order: &Order,
    budget: &Budget,
) -> Result<Dual<F::Elem>> {
    let variables = order.variables();
    let mut heads = Staircase { variables, corners: &dual.corners() }.monomials(budget)?;
    dual.order.sort_from_one(&mut heads, |head| head);
    let mut columns = dual.columns(field, &heads, budget)?;
    columns.sort_by_cached_key(|(monomial, _)| order.key(monomial));

    let mut span = Span::new(field, budget);
    let mut standard: Vec<Monomial> = Vec::new();
    let mut is_standard: HashSet<&Monomial> = HashSet::new();
    for (monomial, column) in &columns {
        if standard.len() == heads.len() {
            break;
        }
        budget.report("changing the order", standard.len() as u64, Some(heads.len() as u64));
        // In a global order the divisors come first, and can rule a monomial out.
        let is_candidate =
            order.is_local() || monomial.predecessors().all(|below| is_standard.contains(&below));
        if is_candidate && span.insert(column)? {
            standard.push(monomial.clone());
            is_standard.insert(monomial);
        }
    }

    let mut corners = corners_of(variables, &standard, budget)?;
    order.sort_from_one(&mut corners, |corner| corner);
    let column_of: HashMap<_, _> = columns.iter().map(|(monomial, c)| (monomial, &c[..])).collect();
    let relation = |corner: Monomial| {
        let coefficients = span.express(column_of.get(&corner).copied().unwrap_or_default())?;
        let terms = coefficients.into_iter().rev();
        let tail = terms.map(|(number, c)| (standard[number as usize].clone(), c)).collect();
        Ok(Relation { corner, tail })
    };
    Ok(Dual {
        order: order.clone(),
        relations: corners.into_iter().map(relation).collect::<Result<_>>()?,
        weights: dual.weights.clone(),
        top_degree: dual.top_degree,
    })
}
