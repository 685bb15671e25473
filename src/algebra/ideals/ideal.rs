//! An ideal as a value.

use rug::Rational;

use crate::algebra::polynomials::leading::{LeadingTerm, is_unit_basis};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};

/// An ideal, as its reduced basis in the order of the `PolynomialRing` that made it. The default is
/// the zero ideal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ideal {
    basis: Vec<Terms<Rational>>,
}

impl Ideal {
    /// From a basis in the form that `basis` gives.
    pub fn from_reduced(basis: Vec<Terms<Rational>>) -> Self {
        debug_assert!(basis.iter().all(|element| *element.leading_coefficient() == 1));
        Self { basis }
    }

    /// Monic; the elements ascend and their terms descend.
    pub fn basis(&self) -> &[Terms<Rational>] {
        &self.basis
    }

    pub fn generators(&self) -> Vec<Polynomial> {
        self.basis.iter().map(|terms| terms.iter().cloned().collect()).collect()
    }

    pub fn leading_monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.basis.iter().map(|element| element.leading_monomial())
    }

    pub fn is_unit(&self) -> bool {
        is_unit_basis(&self.basis)
    }

    /// How many elements do more than eliminate the variable that they lead with.
    pub(super) fn nonlinear_elements(&self) -> usize {
        self.leading_monomials().filter(|lead| lead.degree() > 1).count()
    }
}
