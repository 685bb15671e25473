//! A stratum, as it is stored and as it is printed.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::flint::factor;
use crate::algebra::ideals::Stratum;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::syntax::{DecimalPolynomial, Printed, Printer};

type Factored = Vec<(DecimalPolynomial, u32)>;

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredStratum {
    equations: Vec<Factored>,
    excluded: Vec<Factored>,
    dimension: usize,
    in_closure_of: Vec<usize>,
}

/// V(`equations`) less V(`excluded`), over the complex numbers. The polynomials are square-free and
/// factored, with integer coefficients.
#[derive(Serialize, ToSchema)]
pub struct StratumSet {
    equations: Vec<Printed>,
    /// It is `["1"]` where nothing is removed.
    excluded: Vec<Printed>,
    dimension: usize,
    /// The places in this list, from 0, of the other sets whose closure it lies in.
    in_closure_of: Vec<usize>,
}

/// Highest degree first, with a positive leading coefficient.
pub fn store_up_to_sign(polynomial: &Polynomial, variables: usize) -> DecimalPolynomial {
    let mut terms = polynomial.terms().to_vec();
    Order::degrevlex(variables).sort_terms(&mut terms);
    if terms.first().is_some_and(|(_, lead)| *lead < 0) {
        terms.iter_mut().for_each(|(_, coefficient)| *coefficient = -coefficient.clone());
    }
    DecimalPolynomial::new(&terms)
}

impl StoredStratum {
    pub fn new(stratum: &Stratum, variables: usize) -> Result<Self> {
        let factored = |polynomial| {
            Ok(factor(polynomial)?
                .iter()
                .map(|(g, _)| (store_up_to_sign(g, variables), 1))
                .collect())
        };
        Ok(Self {
            equations: stratum.equations.iter().map(factored).collect::<Result<_>>()?,
            excluded: stratum.excluded.iter().map(factored).collect::<Result<_>>()?,
            dimension: stratum.dimension,
            in_closure_of: stratum.in_closure_of.clone(),
        })
    }

    pub fn print(&self, printer: &Printer) -> StratumSet {
        let print = |products: &[Factored]| {
            products.iter().map(|factors| printer.product(factors)).collect()
        };
        StratumSet {
            equations: print(&self.equations),
            excluded: print(&self.excluded),
            dimension: self.dimension,
            in_closure_of: self.in_closure_of.clone(),
        }
    }
}
