//! The field that a maximal ideal defines.

use hashbrown::HashMap;

use super::f4::Basis;
use super::ring::Ring;
use crate::algebra::fields::extension::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// On the standard monomials in the degree reverse lexicographic order.
pub fn quotient_field<'a, F: Field>(
    base: &'a F,
    variables: usize,
    maximal: &[Terms<F::Elem>],
    budget: &'a Budget,
) -> Result<Extension<'a, F>> {
    let ring = Ring::degrevlex(variables);
    let mut groebner = Basis::complete(base, &ring, maximal, budget)?;
    let mut basis = Staircase { variables, corners: &groebner.leads() }.monomials(budget)?;
    basis.sort_by_cached_key(|monomial| ring.key(monomial));
    budget.reservation().grow(basis.len().saturating_pow(2).saturating_mul(64))?;

    let (mut monomials, mut numbers, mut product_of) = (Vec::new(), HashMap::new(), Vec::new());
    for a in &basis {
        budget.spend(16 * basis.len())?;
        for b in &basis {
            product_of.push(*numbers.entry(a.times(b)).or_insert_with_key(|product| {
                monomials.push(product.clone());
                monomials.len() as u32 - 1
            }));
        }
    }
    monomials.extend((0..variables).map(|i| Monomial::one(variables).times_variable(i)));
    let monic: Vec<_> =
        monomials.into_iter().map(|monomial| vec![(monomial, base.one())]).collect();
    // The products by 1 come first, so an element of the basis has its place for its number.
    let on_basis = |terms: Terms<F::Elem>| {
        terms.into_iter().rev().map(|(monomial, c)| (numbers[&monomial], c)).collect()
    };
    let mut products: Vec<_> = groebner.normal_forms(&monic)?.into_iter().map(on_basis).collect();
    let generators = products.split_off(products.len() - variables);
    Ok(Extension {
        base,
        basis,
        product_of,
        products,
        generators,
        inverses: Default::default(),
        budget,
    })
}
