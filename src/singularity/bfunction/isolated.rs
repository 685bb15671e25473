//! The short cut for finitely many singular points, through their Brieskorn lattices.

use super::hypersurface::Hypersurface;
use super::strata::Locus;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, IndependentSet, Ring, eliminate};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::terms::{collect, image, shifted, translated};
use crate::algebra::polynomials::univariate::to_dense;
use crate::algebra::roots::{RootField, Roots, repeated};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::{reduced_roots, reduced_roots_modulo};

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
/// this way only if they are all rational.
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
    verifier.agreed(|| {
        let first = roots_at_algebraic_point(hypersurface, prime, budget)?;
        let second = roots_at_algebraic_point(hypersurface, prime, budget)?;
        Ok((first == second).then_some(first))
    })
}

/// Conjugate points have one b-function. This finds it at a prime where one of them is rational,
/// which is at least one prime in their number.
fn roots_at_algebraic_point(
    hypersurface: &Hypersurface,
    points: &Ideal,
    budget: &Budget,
) -> Result<Roots> {
    loop {
        let field = SmallField::random();
        let Some(point) = point_modulo(&field, points, hypersurface.n, budget)? else { continue };
        let mut germ = hypersurface.f_in(&field, hypersurface.n);
        for (variable, coordinate) in point.iter().enumerate() {
            germ = shifted(&field, &germ, variable, coordinate, budget)?;
        }
        return reduced_roots_modulo(&field, germ, hypersurface.n, budget);
    }
}

/// One of finitely many points with its coordinates in the field, if the first roots lead to one.
fn point_modulo(
    field: &SmallField,
    points: &Ideal,
    n: usize,
    budget: &Budget,
) -> Result<Option<Vec<u32>>> {
    let ring = Ring::degrevlex(n);
    let mut equations: Vec<_> =
        points.generators().iter().map(|g| image(field, &g.integral())).collect();
    let mut point = Vec::new();
    for variable in 0..n {
        let eliminants = eliminate(field, &ring, &equations, |i| i != variable, budget)?;
        let Some(eliminant) = eliminants.first() else { return Ok(None) };
        let roots = field.roots(&to_dense(field, eliminant, variable))?;
        let Some(root) = roots.first() else { return Ok(None) };
        let linear =
            [(Monomial::variable(n, variable), 1), (Monomial::one(n), field.neg(&root.value))];
        equations.push(collect(field, linear));
        point.push(root.value);
    }
    Ok(Some(point))
}
