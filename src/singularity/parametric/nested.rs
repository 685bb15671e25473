//! Polynomials whose coefficients are polynomials in further variables, such as the parameters.

use std::collections::BTreeMap;

use crate::algebra::coefficients::joined;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};

/// The coefficients of the first parts of the monomials, as polynomials in the second parts.
pub fn nested_by(
    polynomial: &Polynomial,
    split: &dyn Fn(&Monomial) -> (Monomial, Monomial),
) -> Terms<Polynomial> {
    let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
    for (monomial, c) in polynomial.terms() {
        let (outer, inner) = split(monomial);
        groups.entry(outer).or_default().push((inner, c.clone()));
    }
    groups.into_iter().map(|(monomial, terms)| (monomial, terms.into_iter().collect())).collect()
}

/// A polynomial in so many variables and then the parameters, as one in the variables.
pub fn nested(polynomial: &Polynomial, variables: usize) -> Terms<Polynomial> {
    nested_by(polynomial, &|monomial| {
        let (own, parameters) = monomial.split_at(variables);
        (own.into(), parameters.into())
    })
}

/// The way back from `nested`.
pub fn expanded<'t>(terms: impl IntoIterator<Item = &'t (Monomial, Polynomial)>) -> Polynomial {
    let expand = |(own, coefficient): &'t (Monomial, Polynomial)| {
        coefficient.terms().iter().map(|(parameters, c)| (joined(own, parameters), c.clone()))
    };
    terms.into_iter().flat_map(expand).collect()
}
