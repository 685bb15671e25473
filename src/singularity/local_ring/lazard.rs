//! A minimal standard basis in the negative lexicographic order, which has no degrees to ascend by.
//!
//! It is part of a Gröbner basis of the homogenised generators (Lazard, "Gröbner bases, Gaussian
//! elimination and resolution of systems of algebraic equations"). Most of that basis comes after
//! the last element that matters, so the elements so far are tested now and then in a graded order.

use super::graded;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::minimal_generators;
use crate::algebra::polynomials::terms::{homogenised, resized};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The work before the first test. Each later one waits until the work has doubled.
const FIRST_TEST: u64 = 1 << 17;
/// Elements that need a greater weight to keep their leading terms are not tested.
const MAX_WEIGHT: i64 = 1 << 20;

/// The homogenising variable comes last, and breaks no tie.
fn homogeneous_ring(variables: usize) -> Ring {
    Ring::degrevlex(variables + 1).with_sequence((0..=variables).rev())
}

fn all_homogenised<E: Clone>(generators: &[Terms<E>]) -> Vec<Terms<E>> {
    generators.iter().map(|terms| homogenised(terms)).collect()
}

/// The minimal leading monomials without the homogenising variable, descending.
fn corners_of(leads: &[Monomial], order: &Order) -> Vec<Monomial> {
    let mut leads: Vec<_> = leads.iter().map(|lead| lead.resized(order.variables())).collect();
    order.sort_from_one(&mut leads, |lead| lead);
    minimal_generators(leads)
}

fn minimal_elements<F: Field>(basis: &Basis<F>, order: &Order) -> Vec<Terms<F::Elem>> {
    let variables = order.variables();
    let corners = corners_of(&basis.leads(), order);
    let elements = basis.elements(|lead| corners.contains(&lead.resized(variables)));
    let mut elements: Vec<_> = elements.iter().map(|terms| resized(terms, variables)).collect();
    order.sort_from_one(&mut elements, |terms| terms.leading_monomial());
    elements
}

/// The leading monomials of a minimal standard basis, descending.
pub fn search<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    order: &Order,
    budget: &Budget,
) -> Result<Vec<Monomial>> {
    let variables = order.variables();
    let ring = homogeneous_ring(variables);
    let own = budget.part(u64::MAX);
    let mut basis = Basis::new(field, &ring, &all_homogenised(generators), &own)?;
    let mut next_test = FIRST_TEST;
    while basis.step()? {
        let work = own.work_done();
        if work >= next_test {
            next_test = 2 * work;
            let elements = minimal_elements(&basis, order);
            let test = |budget: &Budget| is_standard(field, generators, &elements, budget);
            if budget.within(work, test)? == Some(true) {
                break;
            }
        }
    }
    Ok(corners_of(&basis.leads(), order))
}

/// The basis with the leading monomials that the search found.
pub fn retrace<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    order: &Order,
    corners: &[Monomial],
    budget: &Budget,
) -> Result<Vec<Terms<F::Elem>>> {
    let ring = homogeneous_ring(order.variables());
    let mut basis = Basis::new(field, &ring, &all_homogenised(generators), budget)?;
    while corners_of(&basis.leads(), order) != corners && basis.step()? {}
    Ok(minimal_elements(&basis, order))
}

/// Division depends on nothing but the leading terms. So a standard basis in one order is one in
/// every order that gives its elements the same leading terms.
fn is_standard<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    elements: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<bool> {
    let Some(weights) = weights_keeping_leads(elements) else { return Ok(false) };
    let order = Order::local(weights, TieBreak::NegLex);
    let found = graded::search(field, generators, &order, &mut |_| Ok(false), budget)?;
    let is_lead =
        |corner: &Monomial| elements.iter().any(|terms| terms.leading_monomial() == corner);
    Ok(found.is_some_and(|found| found.trace.corners.iter().all(is_lead)))
}

/// The least weights, from the last variable on, for which no term is lighter than its leading one.
fn weights_keeping_leads<E>(elements: &[Terms<E>]) -> Option<Vec<u32>> {
    let variables = elements.first()?.leading_monomial().len();
    let mut weights = vec![1i64; variables];
    for variable in (0..variables).rev() {
        for element in elements {
            let lead = element.leading_monomial();
            let differs_first_here = |term: &&Monomial| {
                term[..variable] == lead[..variable] && term[variable] > lead[variable]
            };
            for term in monomials(element.tail()).filter(differs_first_here) {
                let loss = |i: usize| weights[i] * (i64::from(lead[i]) - i64::from(term[i]));
                let lost: i64 = (variable + 1..variables).map(loss).sum();
                let gain = i64::from(term[variable] - lead[variable]);
                weights[variable] = weights[variable].max((lost + gain - 1) / gain);
            }
        }
        if weights[variable] > MAX_WEIGHT {
            return None;
        }
    }
    Some(weights.into_iter().map(|weight| weight as u32).collect())
}
