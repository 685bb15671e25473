//! A family of ideals, and the answer for a set of its members.

use std::collections::BTreeSet;

use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::flint::distinct_factors;
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::error::Result;

pub struct Family {
    /// In the variables and then the parameters, like `reduce`.
    pub generators: Vec<Polynomial>,
    pub reduce: Vec<Polynomial>,
    pub order: Order,
    pub parameters: usize,
    /// The parameters range over V(equations) less V(excluded).
    pub equations: Vec<Polynomial>,
    pub excluded: Vec<Polynomial>,
}

/// The answer where the origin is isolated. Coefficients are fractions in the parameters.
#[derive(Clone)]
pub struct Formulas {
    pub corners: Vec<Monomial>,
    pub multiplicity: usize,
    pub basis: Vec<Terms<Fraction>>,
    /// None for a global order.
    pub classes: Vec<Terms<Fraction>>,
    pub normal_forms: Vec<Terms<Fraction>>,
}

impl Formulas {
    pub fn polynomials(&self) -> impl Iterator<Item = &Terms<Fraction>> {
        self.basis.iter().chain(&self.classes).chain(&self.normal_forms)
    }

    /// The distinct irreducible factors of the denominators.
    pub fn poles(&self) -> Result<BTreeSet<Polynomial>> {
        poles(self.polynomials().flat_map(|terms| coefficients(terms)).collect())
    }

    /// For each polynomial to reduce, whether it lies in the ideal.
    pub fn members(&self) -> Vec<bool> {
        self.normal_forms.iter().map(Vec::is_empty).collect()
    }
}

/// The distinct irreducible factors of the denominators.
pub fn poles(fractions: Vec<&Fraction>) -> Result<BTreeSet<Polynomial>> {
    let mut seen = BTreeSet::new();
    let mut factors = BTreeSet::new();
    for Fraction { denominator, .. } in fractions {
        if seen.insert(denominator) {
            factors.extend(distinct_factors(denominator)?);
        }
    }
    Ok(factors)
}
