//! Changes the order by one more echelon form (Nabeshima, Nakamura and Tajima, section 5.3).
//!
//! In any order, local or global, a monomial is standard exactly when its column of coefficients is
//! independent of the columns of all smaller monomials.

use hashbrown::{HashMap, HashSet};

use super::dual::{Column, Dual, Relation};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::staircase::corners_of;
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub fn reorder<F: Field>(
    field: &F,
    dual: &Dual<F::Elem>,
    order: &Order,
    budget: &Budget,
) -> Result<Dual<F::Elem>> {
    let heads = dual.standard_monomials(budget)?;
    let mut columns = dual.columns(field, &heads, budget)?;
    sort_by_key(&mut columns, |column| order.key(&column.monomial));

    let mut span = Span::new(field, budget);
    let mut standard: Vec<Monomial> = Vec::new();
    let mut is_standard: HashSet<&Monomial> = HashSet::new();
    for Column { monomial, coefficients } in &columns {
        if standard.len() == heads.len() {
            break;
        }
        budget.report("changing the order", standard.len() as u64, Some(heads.len() as u64));
        // In a global order the divisors come first, and can rule a monomial out.
        let is_candidate =
            order.is_local() || monomial.predecessors().all(|below| is_standard.contains(&below));
        if is_candidate && span.insert(coefficients)? {
            standard.push(monomial.clone());
            is_standard.insert(monomial);
        }
    }

    let mut corners = corners_of(order.variables(), &standard, budget)?;
    order.sort_from_one(&mut corners, |corner| corner);
    let column_of: HashMap<_, _> =
        columns.iter().map(|column| (&column.monomial, &column.coefficients[..])).collect();
    let relation = |corner: Monomial| {
        // A corner with no column lies in the ideal.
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
