//! The short cut for finitely many singular points, through their Brieskorn lattices.

use rug::Rational;

use super::hypersurface::Hypersurface;
use super::strata::Locus;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, IndependentSet, Ring, eliminate};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::Coordinates;
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, gradient, image, shifted, translated};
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
    verifier.agreed(|| {
        let first = roots_at_random_prime()?;
        Ok((first == roots_at_random_prime()?).then_some(first))
    })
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
        loop {
            let field = SmallField::random();
            let Some(point) = point_modulo(&field, points, hypersurface.n, budget)? else {
                continue;
            };
            let mut f = hypersurface.f_in(&field, hypersurface.n);
            for (variable, coordinate) in point.iter().enumerate() {
                f = shifted(&field, &f, variable, coordinate, budget)?;
            }
            return Ok(Self { field, f });
        }
    }

    fn is_nondegenerate(&self, n: usize, budget: &Budget) -> Result<bool> {
        let quadratic: Terms<u32> =
            self.f.iter().filter(|(m, _)| m.degree() == 2).cloned().collect();
        let mut hessian = Span::new(&self.field, budget);
        let mut coordinates = Coordinates::new();
        for row in gradient(&self.field, &quadratic, n) {
            hessian.insert(&coordinates.vector(row))?;
        }
        Ok(hessian.dimension() == n)
    }
}

/// One of finitely many points with its coordinates in the field, if the first roots lead to one.
fn point_modulo(
    field: &SmallField,
    points: &Ideal,
    n: usize,
    budget: &Budget,
) -> Result<Option<Vec<u32>>> {
    let is_defined = |c: &Rational| !c.denom().is_divisible_u(field.prime());
    if !points.basis().iter().all(|element| coefficients(element).all(is_defined)) {
        return Ok(None);
    }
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
