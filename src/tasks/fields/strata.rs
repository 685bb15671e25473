//! A stratum, as it is stored and as it is printed.

use serde::{Deserialize, Serialize};

use crate::algebra::flint::distinct_factors;
use crate::algebra::ideals::Stratum;
use crate::algebra::polynomials::polynomial::Polynomial;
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
        pub equations: Vec<Printed>,
        /// It is `["1"]` where nothing is removed.
        #[field(Excluded, "Excluded")]
        pub excluded: Vec<Printed>,
        #[field(Count, "Dimension")]
        pub dimension: usize,
        /// The places in this list, from 0, of the other sets whose closure it lies in.
        #[field(Places, "In the closure of", prominence = Extra)]
        in_closure_of: Vec<usize>,
    }
}

impl StoredStratum {
    pub fn new(stratum: &Stratum) -> Result<Self> {
        let factored =
            |list: &[Polynomial]| list.iter().map(distinct_factors).collect::<Result<Vec<_>>>();
        Ok(Self::of_factors(
            &factored(&stratum.equations)?,
            &factored(&stratum.excluded)?,
            stratum.dimension,
            stratum.in_closure_of.clone(),
        ))
    }

    /// Each polynomial is given by its irreducible factors.
    pub fn of_factors(
        equations: &[Vec<Polynomial>],
        excluded: &[Vec<Polynomial>],
        dimension: usize,
        in_closure_of: Vec<usize>,
    ) -> Self {
        let stored = |factors: &Vec<Polynomial>| {
            factors.iter().map(|g| (DecimalPolynomial::descending(g).up_to_sign(), 1)).collect()
        };
        Self {
            equations: equations.iter().map(stored).collect(),
            excluded: excluded.iter().map(stored).collect(),
            dimension,
            in_closure_of,
        }
    }

    pub fn print(&self, printer: &Printer) -> Result<StratumSet> {
        let print = |products: &[Factored]| {
            products.iter().map(|factors| printer.product(factors)).collect::<Result<_>>()
        };
        Ok(StratumSet {
            equations: print(&self.equations)?,
            excluded: print(&self.excluded)?,
            dimension: self.dimension,
            in_closure_of: self.in_closure_of.clone(),
        })
    }
}
