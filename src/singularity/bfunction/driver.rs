//! Chooses the method that answers a question about a hypersurface.

use rug::Rational;

use super::annihilator::plan_annihilator;
use super::cone;
use super::decomposition::{Part, decompose};
use super::factors::{Scope, roots_of, with_minus_one, without_minus_one};
use super::general::{Entrant, Factorisation, factorise};
use super::hypersurface::Hypersurface;
use super::isolated::{finite_loci, likely_singular_dimension};
use super::operator::{FunctionalEquation, Wanted};
use super::routes::{Plan, Route};
use super::strata::Locus;
use super::sums::{Summand, add_roots, summands};
use crate::algebra::fields::field::Rationals;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::{evaluate, translated};
use crate::algebra::roots::{Roots, count_roots, lcm_of_roots, repeated};
use crate::algebra::verification::{Proof, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{ErrorCode, Result};
use crate::singularity::brieskorn::reduced_roots;

/// The method that gave an answer.
pub enum Method {
    /// f is a unit or is smooth.
    Evident,
    Decomposition,
    Sum,
    BrieskornLattice,
    Cone,
    Fourier,
    Weyl(Box<Plan>),
}

impl Method {
    fn of(found: Factorisation) -> Self {
        match found.winner {
            Entrant::Fourier => Self::Fourier,
            Entrant::Weyl(_) => Self::Weyl(found.plan.into()),
        }
    }
}

pub struct Found<T> {
    pub value: T,
    pub method: Method,
}

/// One computation on a hypersurface.
pub struct Driver<'a> {
    pub hypersurface: &'a Hypersurface,
    pub ring: PolynomialRing<'a>,
    pub verifier: Verifier,
    pub budget: &'a Budget,
}

impl<'a> Driver<'a> {
    pub fn new(hypersurface: &'a Hypersurface, proof: Proof, budget: &'a Budget) -> Self {
        let ring = PolynomialRing::new(hypersurface.weights.clone(), proof, budget);
        Self { hypersurface, ring, verifier: Verifier::new(proof), budget }
    }

    pub fn conclude<T>(&self, value: T) -> Verified<T> {
        self.verifier.include(self.ring.verification());
        self.verifier.conclude(value)
    }

    /// Runs a step on another hypersurface, as a part of this computation.
    pub fn on<T>(
        &self,
        other: &Hypersurface,
        step: impl FnOnce(&Driver) -> Result<T>,
    ) -> Result<T> {
        let driver = Driver::new(other, self.verifier.proof(), self.budget);
        let answer = driver.conclude(step(&driver)?);
        self.verifier.include(answer.verification);
        Ok(answer.value)
    }

    /// At the point, or else everywhere.
    pub fn is_unit_at(&self, point: Option<&[Rational]>) -> bool {
        let f = &self.hypersurface.f;
        f.degree() == 0 || point.is_some_and(|point| !vanishes_at(f, point))
    }

    pub fn b_function(&self, point: Option<&[Rational]>) -> Result<Found<Roots>> {
        if self.is_unit_at(point) {
            return Ok(Found { value: Vec::new(), method: Method::Evident });
        }
        let is_singular =
            |point| self.hypersurface.singular_locus().iter().all(|g| vanishes_at(g, point));
        if point.is_some_and(|point| !is_singular(point)) {
            return Ok(Found { value: with_minus_one(&Vec::new()), method: Method::Evident });
        }
        if let Some(parts) = decompose(self.hypersurface, point, self.budget)? {
            return self.product_over(&parts, point);
        }
        // For a plane curve, the Brieskorn lattice has the same answer as quickly.
        let sum =
            if self.hypersurface.n > 2 { summands(self.hypersurface, self.budget)? } else { None };
        let Found { value: reduced, method } = match (sum, point) {
            (Some(summands), _) => self.sum_over(&summands, point)?,
            (None, Some(point)) => self.local_reduced_roots(point)?,
            (None, None) => self.global_reduced_roots()?,
        };
        Ok(Found { value: with_minus_one(&reduced), method })
    }

    fn product_over(&self, parts: &[Part], point: Option<&[Rational]>) -> Result<Found<Roots>> {
        let mut roots = Vec::new();
        for part in parts {
            let point = point.map(|point| part.project(point));
            let found =
                self.on(&part.hypersurface, |driver| driver.b_function(point.as_deref()))?;
            roots.extend(repeated(&found.value));
        }
        Ok(Found { value: count_roots(roots), method: Method::Decomposition })
    }

    /// The reduced roots.
    fn sum_over(&self, [f, g]: &[Summand; 2], point: Option<&[Rational]>) -> Result<Found<Roots>> {
        let reduced = |summand: &Summand| -> Result<Roots> {
            let point = point.map(|point| summand.project(point));
            let found =
                self.on(&summand.hypersurface, |driver| driver.b_function(point.as_deref()))?;
            Ok(without_minus_one(found.value))
        };
        let roots = add_roots(&reduced(f)?, &reduced(g)?, self.budget)?;
        Ok(Found { value: roots, method: Method::Sum })
    }

    fn local_reduced_roots(&self, point: &[Rational]) -> Result<Found<Roots>> {
        let Hypersurface { ref f, n, .. } = *self.hypersurface;
        let germ = translated(f, point, self.budget)?;
        match reduced_roots(&germ, n, &self.verifier, self.budget) {
            Err(error) if error.code == ErrorCode::NotIsolated => {}
            roots => return Ok(Found { value: roots?, method: Method::BrieskornLattice }),
        }
        // Every orbit of the torus comes near the vertex of a cone, which so has all the roots.
        let weights = (germ == *f).then(|| self.hypersurface.weights.clone());
        match Hypersurface::new(germ, n, weights, self.budget) {
            Ok(cone) if cone.is_homogeneous => {
                self.on(&cone, |driver| driver.general(Scope::Global))
            }
            _ => self.general(Scope::At(point)),
        }
    }

    fn global_reduced_roots(&self) -> Result<Found<Roots>> {
        if likely_singular_dimension(self.hypersurface, self.budget)? <= Some(0)
            && let Some(points) = self.finite_loci()?
        {
            let local: Vec<Roots> = points.into_iter().map(|at| count_roots(at.roots)).collect();
            return Ok(Found { value: lcm_of_roots(&local), method: Method::BrieskornLattice });
        }
        self.general(Scope::Global)
    }

    fn finite_loci(&self) -> Result<Option<Vec<Locus>>> {
        finite_loci(self.hypersurface, &self.ring, &self.verifier, self.budget)
    }

    fn factorise(&self, scope: Scope) -> Result<Factorisation> {
        factorise(self.hypersurface, scope, &self.verifier, self.budget)
    }

    /// The reduced roots, with no short cut.
    fn general(&self, scope: Scope) -> Result<Found<Roots>> {
        let found = self.factorise(scope)?;
        Ok(Found { value: roots_of(&found.factors), method: Method::of(found) })
    }

    /// The sets on which the local b-function gains roots.
    pub fn loci(&self) -> Result<Found<Vec<Locus>>> {
        if let Some(parts) = decompose(self.hypersurface, None, self.budget)? {
            return self.loci_of(&parts);
        }
        let f = std::slice::from_ref(&self.hypersurface.f);
        let components = self.ring.minimal_primes(&self.ring.ideal(f)?)?;
        let mut loci = self.singular_loci()?;
        loci.value.insert(0, Locus { components, roots: vec![(-1).into()] });
        Ok(loci)
    }

    fn loci_of(&self, parts: &[Part]) -> Result<Found<Vec<Locus>>> {
        let mut loci = Vec::new();
        for part in parts {
            for Locus { components, roots } in self.on(&part.hypersurface, |d| d.loci())?.value {
                let components = part.pull_back_all(&components, &self.ring, self.budget)?;
                loci.push(Locus { components, roots });
            }
        }
        Ok(Found { value: loci, method: Method::Decomposition })
    }

    fn singular_loci(&self) -> Result<Found<Vec<Locus>>> {
        let Self { hypersurface, ref ring, ref verifier, budget } = *self;
        let dimension = likely_singular_dimension(hypersurface, budget)?;
        if dimension <= Some(0)
            && let Some(points) = self.finite_loci()?
        {
            return Ok(Found { value: points, method: Method::BrieskornLattice });
        }
        if dimension == Some(1)
            && hypersurface.is_homogeneous
            && let Some(curves) = cone::singular_curves(hypersurface, ring, verifier, budget)?
        {
            let global = self.general(Scope::Global)?.value;
            return Ok(Found { value: cone::loci(&curves, &global, ring)?, method: Method::Cone });
        }
        let found = self.factorise(Scope::Everywhere)?;
        Ok(Found { value: found.loci(ring, budget)?, method: Method::of(found) })
    }

    pub fn global_equation(&self) -> Result<FunctionalEquation> {
        let Found { value: roots, method } = self.b_function(None)?;
        let plan = self.annihilator_plan(method)?;
        FunctionalEquation::find(&plan, Wanted { roots, base: self.ring.one() }, self.budget)
    }

    /// The loci through the point give the roots, and the denominator has to vanish on the others.
    pub fn local_equation(&self, point: &[Rational]) -> Result<FunctionalEquation> {
        let Found { value: loci, method } = self.loci()?;
        let separating =
            |prime: &Ideal| prime.generators().into_iter().find(|g| !vanishes_at(g, point));
        let mut roots = Vec::new();
        let mut factors: Vec<Polynomial> = Vec::new();
        for locus in loci {
            match locus.components.iter().map(separating).collect::<Option<Vec<_>>>() {
                Some(polynomials) => factors.extend(polynomials),
                None => roots.extend(locus.roots),
            }
        }
        factors.sort();
        factors.dedup();
        let mut base = self.ring.one();
        for factor in &factors {
            base = base.times_within(factor, self.budget)?;
        }
        let plan = self.annihilator_plan(method)?;
        FunctionalEquation::find(&plan, Wanted { roots: count_roots(roots), base }, self.budget)
    }

    /// The plan that found the roots, if it leads to Ann f^s itself.
    pub fn annihilator_plan(&self, method: Method) -> Result<Plan> {
        match method {
            Method::Weyl(plan) if plan.route != Route::InitialIdeal => Ok(*plan),
            _ => plan_annihilator(self.hypersurface, self.budget),
        }
    }
}

pub fn vanishes_at(polynomial: &Polynomial, point: &[Rational]) -> bool {
    evaluate(&Rationals, polynomial.terms(), point) == 0
}
