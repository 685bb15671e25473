//! What to ask of a list of terms.

use crate::algebra::polynomials::monomial::Monomial;

/// For terms whose maker puts the leading one first, as every Gröbner basis and normal form does.
/// Zero has no leading term, and to ask for it is a defect.
pub trait LeadingTerm<C> {
    fn leading_monomial(&self) -> &Monomial;
    fn leading_coefficient(&self) -> &C;
    /// All terms but the leading one.
    fn tail(&self) -> &[(Monomial, C)];
}

impl<C> LeadingTerm<C> for [(Monomial, C)] {
    fn leading_monomial(&self) -> &Monomial {
        &self[0].0
    }

    fn leading_coefficient(&self) -> &C {
        &self[0].1
    }

    fn tail(&self) -> &[(Monomial, C)] {
        &self[1..]
    }
}

pub fn monomials<C>(terms: &[(Monomial, C)]) -> impl DoubleEndedIterator<Item = &Monomial> {
    terms.iter().map(|(monomial, _)| monomial)
}

pub fn coefficients<C>(terms: &[(Monomial, C)]) -> impl DoubleEndedIterator<Item = &C> {
    terms.iter().map(|(_, coefficient)| coefficient)
}

/// The highest exponent of one variable; 0 for zero.
pub fn degree_in<C>(terms: &[(Monomial, C)], variable: usize) -> u32 {
    monomials(terms).map(|monomial| monomial[variable]).max().unwrap_or(0)
}

/// Whether a reduced Gröbner basis is that of the whole ring.
pub fn is_unit_basis<C>(basis: &[Vec<(Monomial, C)>]) -> bool {
    basis.first().is_some_and(|element| element.leading_monomial().is_one())
}
