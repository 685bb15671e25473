//! Treats s as a coefficient, and finds a multiple of the b-function as the contents that turn up.
//!
//! A basis of the ideal J that contains b(s) itself is large, because every element carries a
//! product of factors s + a. Here each such factor is divided out as soon as it appears. That
//! climbs a chain of ideals from J to the whole ring, each step killed by the factor removed, so the
//! product of the factors is in J.

use std::collections::BTreeMap;

use rug::Rational;

use super::hypersurface::Setting;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, groebner_basis, quotient};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::fraction;
use crate::algebra::polynomials::univariate::{divide, gcd, multiply};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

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

/// Completes the basis, or goes on until `is_enough`, dividing out contents. Returns their product.
fn complete_without_contents<F: Field>(
    field: &F,
    basis: &mut Basis<F>,
    s: usize,
    mut is_enough: impl FnMut(&Basis<F>) -> Result<bool>,
    budget: &Budget,
) -> Result<Vec<F::Elem>> {
    let (mut product, mut mark) = (vec![field.one()], 0);
    while !is_enough(basis)? && basis.step()? {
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

/// What the roots can be.
pub struct Candidates<E> {
    /// It kills the module, but for a quotient that lives at the origin.
    pub multiple: Vec<E>,
    /// The roots that this quotient can have.
    pub at_origin: Vec<Rational>,
}

impl<E: Clone> Candidates<E> {
    /// It has every candidate for a root.
    pub fn product<F: Field<Elem = E>>(&self, field: &F) -> Vec<E> {
        let factors =
            self.at_origin.iter().map(|root| [field.neg(&fraction(field, root)), field.one()]);
        factors.fold(self.multiple.clone(), |product, factor| multiply(field, &product, &factor))
    }
}

/// `None` if the left ideal holds no polynomial in s besides zero.
pub fn candidates<F: Field>(
    field: &F,
    setting: &Setting,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Option<Candidates<F::Elem>>> {
    let ring = setting.operators_above_s();
    let mut basis = Basis::new(field, &ring, generators, budget)?;
    let mut at_origin = None;
    let is_enough = |basis: &Basis<F>| {
        if setting.is_homogeneous {
            at_origin = setting.roots_at_origin(&basis.leads(), budget)?;
        }
        Ok(at_origin.is_some())
    };
    let multiple = complete_without_contents(field, &mut basis, setting.s(), is_enough, budget)?;
    Ok(at_origin
        .or_else(|| basis.is_unit().then(Vec::new))
        .map(|at_origin| Candidates { multiple, at_origin }))
}

/// Generators of the operators that have a multiple by a polynomial in s in the left ideal. With
/// `only_at`, the result is right only near that polynomial's roots.
pub fn saturate_by_s<F: Field>(
    field: &F,
    setting: &Setting,
    mut generators: Generators<F>,
    only_at: Option<&[F::Elem]>,
    budget: &Budget,
) -> Result<Generators<F>> {
    let (ring, s) = (setting.operators_over_s(), setting.s());
    let mut basis = Basis::new(field, &ring, &generators, budget)?;
    if complete_without_contents(field, &mut basis, s, |_| Ok(false), budget)?.len() > 1 {
        generators = basis.reduced(|_| true)?;
    }
    // The quotient is free over the ring of s, away from the roots of the leading coefficients.
    let mut leading = vec![field.one()];
    for element in basis.elements(|lead| lead[s] > 0) {
        leading = lcm(
            field,
            &leading,
            &coefficients(field, &element, s)[&element[0].0.with_exponent(s, 0)],
        );
    }
    let doubtful = only_at.map_or(leading.clone(), |roots| gcd(field, &leading, roots));
    if doubtful.len() == 1 {
        return Ok(generators);
    }
    let (ring, divisor) =
        (setting.operators(), times_dense(field, &Monomial::one(s + 1), doubtful, s));
    let mut current = groebner_basis(field, &ring, &generators, budget)?;
    loop {
        let next = quotient(field, &ring, &current, &divisor, budget)?;
        if next.iter().map(|terms| &terms[0].0).eq(current.iter().map(|terms| &terms[0].0)) {
            return Ok(current);
        }
        current = next;
    }
}
