//! The form in which polynomials are stored.

use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result};

/// A polynomial as it is stored: free of names, and with its coefficients already in decimal, since
/// converting huge ones would be most of the cost of a cached answer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DecimalPolynomial(pub(super) Vec<(Monomial, String)>);

impl DecimalPolynomial {
    pub fn new(terms: &[(Monomial, Rational)]) -> Self {
        Self(terms.iter().map(|(monomial, c)| (monomial.clone(), c.to_string())).collect())
    }

    /// Highest degree first.
    pub fn descending(polynomial: &Polynomial) -> Self {
        let mut terms = polynomial.terms().to_vec();
        Order::degrevlex(terms.first().map_or(0, |term| term.0.len())).sort_terms(&mut terms);
        Self::new(&terms)
    }

    /// Highest power of the first variable first.
    pub fn lexicographic(polynomial: &Polynomial) -> Self {
        let mut terms = polynomial.terms().to_vec();
        terms.sort_by(|(first, _), (second, _)| second[..].cmp(&first[..]));
        Self::new(&terms)
    }

    pub(super) fn is_negative(&self) -> bool {
        self.0.first().is_some_and(|(_, lead)| lead.starts_with('-'))
    }

    pub(super) fn negated(&self) -> Self {
        let negate = |c: &String| c.strip_prefix('-').map_or_else(|| format!("-{c}"), String::from);
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), negate(c))).collect())
    }

    /// With a positive first coefficient.
    pub fn up_to_sign(self) -> Self {
        if self.is_negative() { self.negated() } else { self }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn monomials(&self) -> impl ExactSizeIterator<Item = &Monomial> {
        self.0.iter().map(|(monomial, _)| monomial)
    }

    pub fn to_polynomial(&self) -> Result<Polynomial> {
        let term = |(monomial, c): &(Monomial, String)| {
            Ok((monomial.clone(), c.parse().map_err(Error::internal)?))
        };
        self.0.iter().map(term).collect()
    }
}
