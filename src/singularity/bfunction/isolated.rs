//! The short cut for finitely many singular points, through their Brieskorn lattices.

use rug::Rational;

use super::hypersurface::Hypersurface;
use super::strata::Locus;
use crate::algebra::coefficients::{GenericPoint, Place};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, IndependentSet};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{centred, image, translated};
use crate::algebra::roots::{Roots, repeated};
use crate::algebra::verification::{Verifier, same_twice};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::{reduced_roots, reduced_roots_modulo};
use crate::singularity::jets::splitting::Hessian;

/// The dimension of the singular locus at one prime, or `None` if it is empty there. It only chooses
/// the method.
pub fn likely_singular_dimension(
    hypersurface: &Hypersurface,
    budget: &Budget,
) -> Result<Option<usize>> {
    budget.report("finding the singular points", 0, None);
    let field = SmallField::random();
    let equations = hypersurface.singular_locus();
    let images: Vec<_> = equations.iter().map(|g| image(&field, &g.integral())).collect();
    let leads = Basis::complete(&field, &hypersurface.polynomials(), &images, budget)?.leads();
    let free = IndependentSet::largest(hypersurface.n, &leads.iter().collect::<Vec<_>>(), budget)?;
    Ok(free.map(|free| free.dimension()))
}

/// The loci of the reduced b-function, if the singular points are finitely many. A proof is made
/// this way only if each is rational or nondegenerate.
pub fn finite_loci(
    hypersurface: &Hypersurface,
    ring: &PolynomialRing,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<Vec<Locus>>> {
    let mut loci = Vec::new();
    for prime in ring.minimal_primes(&ring.ideal(&hypersurface.singular_locus())?)? {
        let Some(roots) = roots_on(hypersurface, &prime, ring, verifier, budget)? else {
            return Ok(None);
        };
        loci.push(Locus { components: vec![prime], roots: repeated(&roots) });
    }
    Ok(Some(loci))
}

/// The reduced b-function on a component of the singular locus, if this method applies to it.
pub fn roots_on(
    hypersurface: &Hypersurface,
    prime: &Ideal,
    ring: &PolynomialRing,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<Roots>> {
    if let Some(point) = ring.rational_point(prime) {
        let germ = translated(&hypersurface.f, &point, budget)?;
        return reduced_roots(&germ, hypersurface.n, verifier, budget).map(Some);
    }
    if ring.dimension(prime)? != Some(0) {
        return Ok(None);
    }
    let n = hypersurface.n;
    let germ = GermModulo::at_one_of(hypersurface, prime, budget)?;
    // A Hessian that is not zero modulo a prime is not zero.
    if germ.is_nondegenerate(n, budget)? {
        return Ok(Some(vec![(-Rational::from((n, 2)), 1)]));
    }
    let roots_at_random_prime = || {
        let GermModulo { field, f } = GermModulo::at_one_of(hypersurface, prime, budget)?;
        reduced_roots_modulo(&field, f, n, budget)
    };
    verifier.agreed(|| same_twice(roots_at_random_prime))
}

/// f modulo a prime, in coordinates centred on a point.
struct GermModulo {
    field: SmallField,
    f: Terms<u32>,
}

impl GermModulo {
    /// Conjugate points have one b-function. This takes a random prime at which one of them is
    /// rational, which is at least one prime in their number.
    fn at_one_of(hypersurface: &Hypersurface, points: &Ideal, budget: &Budget) -> Result<Self> {
        let n = hypersurface.n;
        let generic =
            GenericPoint { coordinates: n, equations: points.generators(), free: Vec::new() };
        let Place { field, coordinates } = generic.random_place(budget)?;
        let f = centred(&field, hypersurface.f_in(&field, n), &coordinates, budget)?;
        Ok(Self { field, f })
    }

    fn is_nondegenerate(&self, n: usize, budget: &Budget) -> Result<bool> {
        Ok(Hessian::new(&self.field, &self.f, n, budget)?.corank() == 0)
    }
}
