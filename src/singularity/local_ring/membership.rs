//! Whether a polynomial lies in an ideal of the local ring.
//!
//! Two searches take turns. Division by a standard basis shows in some degree that it does not. The
//! ideal quotient in the polynomial ring shows, by an element that is a unit, that it does.

use super::division::Division;
use super::syzygies::{Syzygies, module_for};
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The quotient always decides in the end, so it gets so many times the division's work.
const QUOTIENT_SHARE: u64 = 2;

/// `basis` is a monic standard basis, in a graded order, of the ideal that the generators generate.
pub fn is_member<F: Field>(
    field: &F,
    polynomial: &Terms<F::Elem>,
    generators: &[Terms<F::Elem>],
    basis: &[Terms<F::Elem>],
    order: &Order,
    budget: &Budget,
) -> Result<bool> {
    if polynomial.is_empty() {
        return Ok(true);
    }
    let variables = order.variables();
    let [dividing, relating] = [(); 2].map(|()| budget.part(u64::MAX));
    let mut division = Division::new(field, order, variables, u64::MAX, &dividing);
    for element in basis {
        division.keep_divisor(element.clone())?;
    }
    let mut dividend = polynomial.clone();
    order.sort_terms(&mut dividend);
    let lead = dividend.leading_monomial().clone();
    let dividend = division.keep(dividend)?;
    let row = division.open_row();
    division.add(row, field.one(), dividend, &lead);

    let polynomial = std::slice::from_ref(polynomial);
    let module = module_for(variables, polynomial);
    let mut quotient = Syzygies::new(field, &module, polynomial, generators, &relating)?;
    while let Some(degree) = division.next_degree() {
        if !division.divide(degree)?.is_empty() {
            return Ok(false);
        }
        let found = quotient.more(QUOTIENT_SHARE * dividing.work_done())?;
        if found.iter().any(|cofactor| monomials(cofactor).any(|monomial| monomial.is_one())) {
            return Ok(true);
        }
        if quotient.are_all_found() {
            return Ok(false);
        }
    }
    Ok(true)
}
