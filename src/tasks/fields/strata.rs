//! A stratum, as it is stored and as it is printed.

use serde::{Deserialize, Serialize};

use crate::algebra::flint::factor;
use crate::algebra::ideals::Stratum;
use crate::runtime::error::Result;
use crate::syntax::{DecimalPolynomial, Printed, Printer};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::result;

type Factored = Vec<(DecimalPolynomial, u32)>;

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredStratum {
    equations: Vec<Factored>,
    excluded: Vec<Factored>,
    dimension: usize,
    in_closure_of: Vec<usize>,
}

result! {
    /// V(`equations`) less V(`excluded`), over the complex numbers. The polynomials are square-free and
    /// factored, with integer coefficients.
    pub struct StratumSet {
        #[field(Equations, "Set")]
        equations: Vec<Printed>,
        /// It is `["1"]` where nothing is removed.
        #[field(Excluded, "Excluded")]
        excluded: Vec<Printed>,
        #[field(Count, "Dimension")]
        dimension: usize,
        /// The places in this list, from 0, of the other sets whose closure it lies in.
        #[field(Places, "In the closure of", prominence = Extra)]
        in_closure_of: Vec<usize>,
    }
}

impl StoredStratum {
    pub fn new(stratum: &Stratum) -> Result<Self> {
        let factored = |polynomial| {
            Ok(factor(polynomial)?
                .iter()
                .map(|(g, _)| (DecimalPolynomial::descending(g).up_to_sign(), 1))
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
