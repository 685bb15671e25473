//! The polynomial g = y_1 f_1 + ... + y_r f_r, for an ideal's generators and new variables y.
//!
//! Up to a Fourier transform in y, g^s is the delta function on the graph of the f_i. So the ideal's
//! b-function is that of g divided by s + 1 (Mustață, "Bernstein-Sato polynomials for general ideals
//! vs. principal ideals").

use rug::Rational;

use super::subject::fewest_generators;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::Hypersurface;

pub struct Combination {
    /// For a single generator, that itself.
    pub g: Polynomial,
    /// The x and then the y.
    pub variables: usize,
    new_variables: usize,
}

impl Combination {
    /// Any variables after the first so many, which stand for algebraic numbers, stay last.
    pub fn new(generators: &[Polynomial], variables: usize) -> Self {
        if let [f] = generators {
            return Self { g: f.clone(), variables, new_variables: 0 };
        }
        let new_variables = generators.len();
        let mut terms = Vec::new();
        for (i, f) in generators.iter().enumerate() {
            let y = Monomial::variable(new_variables, i);
            let times_y = |m: &Monomial| [&m[..variables], &y, &m[variables..]].concat()[..].into();
            terms.extend(f.map_monomials(times_y).into_terms());
        }
        Self { g: terms.into_iter().collect(), variables: variables + new_variables, new_variables }
    }

    /// For as few generators of the ideal, over Q, as are readily found.
    pub fn of_ideal(
        generators: &[Polynomial],
        variables: usize,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Self> {
        let ring = PolynomialRing::new(vec![1; variables], verifier.proof(), budget);
        let fewest = fewest_generators(generators, &ring)?;
        verifier.include(ring.verification());
        Ok(Self::new(&fewest, variables))
    }

    pub(super) fn hypersurface(&self, budget: &Budget) -> Result<Hypersurface> {
        Hypersurface::new(self.g.clone(), self.variables, None, budget)
    }

    /// The roots of the ideal's b-function, descending: the local one at a point, or else the global
    /// one. Since g is homogeneous in y, all that lies over the point is seen where y is 0.
    pub fn b_function(
        &self,
        point: Option<&[Rational]>,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Roots> {
        let point = point.map(|x| [x, &vec![Rational::new(); self.new_variables]].concat());
        let hypersurface = self.hypersurface(budget)?;
        let roots = hypersurface.b_function(point.as_deref(), verifier.proof(), budget)?;
        verifier.include(roots.verification);
        Ok(self.roots_of_ideal(roots.value))
    }

    /// From those of g.
    pub fn roots_of_ideal(&self, mut roots: Roots) -> Roots {
        if self.new_variables > 0 {
            roots.iter_mut().filter(|(root, _)| *root == -1).for_each(|(_, power)| *power -= 1);
            roots.retain(|(_, power)| *power > 0);
        }
        roots
    }
}
