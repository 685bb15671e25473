//! From the annihilators of bounded order to all of Ann f^s, for several exponents. It does what
//! `content` does for one, where polynomials in s have Euclid's algorithm.

use super::content::saturate_by;
use super::hypersurface::Hypersurface;
use super::syzygies::{Grading, annihilators_up_to};
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, Generators, leading_coefficients};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, evaluate};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The least order, from `order` on, whose annihilators generate a polynomial in s together with f.
/// That is when they generate 1 for a random s.
pub fn enough_order(
    field: &SmallField,
    hypersurface: &Hypersurface,
    mut order: u32,
    budget: &Budget,
) -> Result<u32> {
    let s = hypersurface.s();
    let ring = hypersurface.operators();
    let values: Vec<u32> =
        hypersurface.exponents().map(|_| rand::random_range(1..field.prime())).collect();
    let at_values = |(monomial, c): &(Monomial, u32)| {
        let value = evaluate(field, &[(monomial[s..].into(), *c)], &values);
        (monomial.resized(s).resized(ring.variables()), value)
    };
    loop {
        budget.report("finding the annihilator", 0, None);
        let part = annihilators_up_to(field, hypersurface, order, Grading::Weighted, budget)?;
        let mut generators: Vec<_> =
            part.iter().map(|operator| collect(field, operator.iter().map(at_values))).collect();
        generators.push(hypersurface.f_in(field, ring.variables()));
        if Basis::complete(field, &ring, &generators, budget)?.is_unit() {
            return Ok(order);
        }
        order += 1;
    }
}

/// Polynomials in s. Away from their zeros, the quotient by the left ideal is free over the ring of s.
pub fn obstacles_to_freeness<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Generators<F>> {
    let ring = hypersurface.operators_over_s();
    let basis = Basis::complete(field, &ring, generators, budget)?.elements(|_| true);
    Ok(leading_coefficients(&basis, &|variable| variable >= hypersurface.s()))
}

/// Generators of the operators that have a multiple by a polynomial in s in the left ideal.
pub fn saturate_by_exponents<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Generators<F>> {
    budget.report("completing the annihilator", 0, None);
    let mut saturated = generators.to_vec();
    for coefficient in obstacles_to_freeness(field, hypersurface, generators, budget)? {
        saturated = saturate_by(field, hypersurface, &saturated, &coefficient, budget)?;
    }
    Ok(saturated)
}
