//! Treats s as a coefficient, and finds a multiple of the b-function as the contents that turn up.
//!
//! A basis of the ideal J that contains b(s) itself is large, because every element carries a
//! product of factors s + a. Here each such factor is divided out as soon as it appears. That
//! climbs a chain of ideals from J to the whole ring, each step killed by the factor removed, so the
//! product of the factors is in J.

use std::collections::BTreeMap;

use super::setting::Setting;
use crate::algebra::field::Field;
use crate::algebra::monomial::Monomial;
use crate::algebra::polynomial::Terms;
use crate::algebra::univariate::{divide, gcd, multiply};
use crate::budget::Budget;
use crate::error::Result;
use crate::groebner::{Basis, Generators, quotient};

/// For each monomial in x and dx, its coefficient as a dense polynomial in s.
fn coefficients<F: Field>(
    field: &F,
    terms: &[(Monomial, F::Elem)],
    s: usize,
) -> BTreeMap<Monomial, Vec<F::Elem>> {
    let mut by_monomial: BTreeMap<Monomial, Vec<F::Elem>> = BTreeMap::new();
    for (monomial, c) in terms {
        let (dense, exponent) =
            (by_monomial.entry(monomial.with_exponent(s, 0)).or_default(), monomial[s] as usize);
        if dense.len() <= exponent {
            dense.resize(exponent + 1, field.zero());
        }
        dense[exponent] = c.clone();
    }
    by_monomial
}

/// `monomial * dense(s)`.
pub fn times_dense<F: Field>(
    field: &F,
    monomial: &Monomial,
    dense: Vec<F::Elem>,
    s: usize,
) -> Terms<F::Elem> {
    let terms = (0..).zip(dense).filter(|(_, c)| !field.is_zero(c));
    terms.map(|(exponent, c)| (monomial.with_exponent(s, exponent), c)).collect()
}

fn lcm<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    multiply(field, a, &divide(field, b, &gcd(field, a, b)).0)
}

/// Completes the basis, dividing out contents. Returns their product.
fn complete_without_contents<F: Field>(
    field: &F,
    basis: &mut Basis<F>,
    s: usize,
    budget: &Budget,
) -> Result<Vec<F::Elem>> {
    let (mut product, mut mark) = (vec![field.one()], 0);
    while basis.step()? {
        let mut factor = vec![field.one()];
        for element in basis.found_since(mark, |lead| lead[s] > 0) {
            let coefficients = coefficients(field, &element, s);
            let mut content = Vec::new();
            for dense in coefficients.values() {
                budget.spend(dense.len().pow(2) * field.cost(&element[element.len() - 1].1))?;
                content = gcd(field, &content, dense);
                if content.len() == 1 {
                    break;
                }
            }
            if content.len() > 1 {
                let divided = |(monomial, dense): (&Monomial, &Vec<_>)| {
                    times_dense(field, monomial, divide(field, dense, &content).0, s)
                };
                basis.add(&coefficients.iter().flat_map(divided).collect::<Vec<_>>())?;
                factor = lcm(field, &factor, &content);
            }
        }
        (product, mark) = (multiply(field, &product, &factor), basis.mark());
    }
    Ok(product)
}

/// A polynomial in s that is in the left ideal, if there is one besides zero.
pub fn polynomial_in_s<F: Field>(
    field: &F,
    setting: &Setting,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Option<Vec<F::Elem>>> {
    let ring = setting.operators_over_s();
    let mut basis = Basis::new(field, &ring, generators, budget)?;
    let product = complete_without_contents(field, &mut basis, setting.s(), budget)?;
    Ok(basis.is_unit().then_some(product))
}

/// Generators of the operators that have a multiple by a polynomial in s in the left ideal.
pub fn saturate_by_s<F: Field>(
    field: &F,
    setting: &Setting,
    generators: Generators<F>,
    budget: &Budget,
) -> Result<Generators<F>> {
    let (ring, s) = (setting.operators_over_s(), setting.s());
    let mut basis = Basis::new(field, &ring, &generators, budget)?;
    let has_grown = complete_without_contents(field, &mut basis, s, budget)?.len() > 1;
    // The quotient is free over the ring of s, away from the roots of the leading coefficients.
    let mut leading = vec![field.one()];
    for element in basis.elements(|lead| lead[s] > 0) {
        leading = lcm(
            field,
            &leading,
            &coefficients(field, &element, s)[&element[0].0.with_exponent(s, 0)],
        );
    }
    if leading.len() == 1 {
        return if has_grown { basis.reduced(|_| true) } else { Ok(generators) };
    }
    let divisor = times_dense(field, &Monomial::one(s + 1), leading, s);
    let ring = setting.operators();
    let mut current =
        crate::groebner::groebner_basis(field, &ring, &basis.elements(|_| true), budget)?;
    loop {
        let next = quotient(field, &ring, &current, &divisor, budget)?;
        if next.iter().map(|terms| &terms[0].0).eq(current.iter().map(|terms| &terms[0].0)) {
            return Ok(current);
        }
        current = next;
    }
}
