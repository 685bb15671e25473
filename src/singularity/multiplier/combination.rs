//! The polynomial g = y_1 f_1 + ... + y_r f_r, for an ideal's generators and new variables y.
//!
//! Up to a Fourier transform in y, g^s is the delta function on the graph of the f_i. So the ideal's
//! b-function is that of g divided by s + 1 (Mustață, "Bernstein-Sato polynomials for general ideals
//! vs. principal ideals").

use rug::Rational;

use crate::algebra::coefficients::joined;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::{Hypersurface, without_minus_one};

pub struct Combination {
    /// For a single generator, that itself.
    pub g: Polynomial,
    /// The x and then the y.
    pub variables: usize,
    new_variables: usize,
}

impl Combination {
    pub fn new(generators: &[Polynomial], variables: usize) -> Self {
        if let [f] = generators {
            return Self { g: f.clone(), variables, new_variables: 0 };
        }
        let new_variables = generators.len();
        let mut terms = Vec::new();
        for (i, f) in generators.iter().enumerate() {
            let y = Monomial::variable(new_variables, i);
            let times_y = |m: &Monomial| joined(m, &y);
            terms.extend(f.map_monomials(times_y).into_terms());
        }
        Self { g: terms.into_iter().collect(), variables: variables + new_variables, new_variables }
    }

    /// The roots of the ideal's b-function, descending: the local one at a point, or else the global
    /// one. Since g is homogeneous in y, all that lies over the point is seen where y is 0.
    pub fn b_function(
        &self,
        point: Option<&[Rational]>,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<Roots>> {
        let point = point.map(|x| [x, &vec![Rational::new(); self.new_variables]].concat());
        let hypersurface = Hypersurface::new(self.g.clone(), self.variables, None, budget)?;
        let mut found = hypersurface.b_function(point.as_deref(), proof, budget)?;
        if self.new_variables > 0 {
            found.value = without_minus_one(found.value);
        }
        Ok(found)
    }
}
