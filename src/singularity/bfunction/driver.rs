//! What can be asked of a hypersurface, and which method answers.

use rug::Rational;

use super::annihilator::{plan_annihilator, reduced_basis};
use super::factors::{Scope, roots_of};
use super::general::factorise;
use super::hypersurface::Hypersurface;
use super::isolated::finite_loci;
use super::operator::FunctionalEquation;
use super::routes::{Plan, Route};
use super::strata::{Locus, Stratification, stratify};
use crate::algebra::fields::field::Rationals;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{evaluate, translated};
use crate::algebra::roots::{Roots, count_roots, lcm_of_roots, repeated};
use crate::algebra::verification::{Proof, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{ErrorCode, Result};
use crate::singularity::brieskorn::reduced_roots;

impl Hypersurface {
    /// The roots of the local b-function at a point, or else of the global one, descending.
    pub fn b_function(
        &self,
        point: Option<&[Rational]>,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<Roots>> {
        let driver = Driver::new(self, proof, budget);
        let roots = driver.b_function(point)?.value;
        Ok(driver.conclude(roots))
    }

    /// The same b-function with its operator, which has been checked exactly.
    pub fn functional_equation(
        &self,
        point: Option<&[Rational]>,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<FunctionalEquation>> {
        let driver = Driver::new(self, proof, budget);
        let equation = match point {
            _ if self.is_unit_at(point) => FunctionalEquation::of_unit(self),
            Some(point) => driver.local_equation(point)?,
            None => driver.global_equation()?,
        };
        equation.check(self, budget)?;
        Ok(driver.conclude(equation))
    }

    pub fn stratification(
        &self,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<Stratification>> {
        let driver = Driver::new(self, proof, budget);
        let stratification = stratify(&driver.ring, &driver.loci()?.value)?;
        Ok(driver.conclude(stratification))
    }

    /// The reduced basis of Ann f^s, in the degree reverse lexicographic order on x, dx, s.
    pub fn annihilator(
        &self,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<Vec<Terms<Rational>>>> {
        let verifier = Verifier::new(proof);
        let basis = reduced_basis(self, &verifier, budget)?;
        Ok(verifier.conclude(basis))
    }

    /// At the point, or else everywhere.
    fn is_unit_at(&self, point: Option<&[Rational]>) -> bool {
        self.f.degree() == 0 || point.is_some_and(|point| !vanishes_at(&self.f, point))
    }
}

/// The method that gave an answer.
#[derive(Clone)]
pub enum Method {
    /// f is a unit or is smooth.
    Evident,
    BrieskornLattice,
    General(Box<Plan>),
}

pub struct Found<T> {
    pub value: T,
    pub method: Method,
}

/// One computation on a hypersurface.
pub struct Driver<'a> {
    hypersurface: &'a Hypersurface,
    ring: PolynomialRing<'a>,
    verifier: Verifier,
    budget: &'a Budget,
}

impl<'a> Driver<'a> {
    pub fn new(hypersurface: &'a Hypersurface, proof: Proof, budget: &'a Budget) -> Self {
        let ring = PolynomialRing::new(hypersurface.weights.clone(), proof, budget);
        Self { hypersurface, ring, verifier: Verifier::new(proof), budget }
    }

    fn conclude<T>(&self, value: T) -> Verified<T> {
        self.verifier.include(self.ring.verification());
        self.verifier.conclude(value)
    }

    pub fn b_function(&self, point: Option<&[Rational]>) -> Result<Found<Roots>> {
        if self.hypersurface.is_unit_at(point) {
            return Ok(Found { value: Vec::new(), method: Method::Evident });
        }
        let Found { value: reduced, method } = match point {
            Some(point) => self.local_reduced_roots(point)?,
            None => self.global_reduced_roots()?,
        };
        Ok(Found { value: with_minus_one(&reduced), method })
    }

    fn local_reduced_roots(&self, point: &[Rational]) -> Result<Found<Roots>> {
        let Hypersurface { f, n, .. } = self.hypersurface;
        if !f.gradient(*n).iter().all(|partial| vanishes_at(partial, point)) {
            return Ok(Found { value: Vec::new(), method: Method::Evident });
        }
        let germ = translated(f, point, self.budget)?;
        match reduced_roots(&germ, *n, &self.verifier, self.budget) {
            Err(error) if error.code == ErrorCode::NotIsolated => self.general(Scope::At(point)),
            roots => Ok(Found { value: roots?, method: Method::BrieskornLattice }),
        }
    }

    fn global_reduced_roots(&self) -> Result<Found<Roots>> {
        let Some(points) = self.finite_loci()? else { return self.general(Scope::Global) };
        let local: Vec<Roots> = points.into_iter().map(|locus| count_roots(locus.roots)).collect();
        Ok(Found { value: lcm_of_roots(&local), method: Method::BrieskornLattice })
    }

    fn finite_loci(&self) -> Result<Option<Vec<Locus>>> {
        finite_loci(self.hypersurface, &self.ring, &self.verifier, self.budget)
    }

    /// The reduced roots, with no short cut.
    pub fn general(&self, scope: Scope) -> Result<Found<Roots>> {
        let found = factorise(self.hypersurface, scope, &self.verifier, self.budget)?;
        Ok(Found { value: roots_of(&found.factors), method: Method::General(found.plan.into()) })
    }

    /// The sets on which the local b-function gains roots. The first is the zeros of f.
    fn loci(&self) -> Result<Found<Vec<Locus>>> {
        let f = std::slice::from_ref(&self.hypersurface.f);
        let components = self.ring.minimal_primes(&self.ring.ideal(f)?)?;
        let mut loci = self.singular_loci()?;
        loci.value.insert(0, Locus { components, roots: vec![(-1).into()] });
        Ok(loci)
    }

    fn singular_loci(&self) -> Result<Found<Vec<Locus>>> {
        if self.hypersurface.is_unit_at(None) {
            return Ok(Found { value: Vec::new(), method: Method::Evident });
        }
        if let Some(points) = self.finite_loci()? {
            return Ok(Found { value: points, method: Method::BrieskornLattice });
        }
        let found = factorise(self.hypersurface, Scope::Everywhere, &self.verifier, self.budget)?;
        let loci = found.loci(&self.ring, self.budget)?;
        Ok(Found { value: loci, method: Method::General(found.plan.into()) })
    }

    fn global_equation(&self) -> Result<FunctionalEquation> {
        let Found { value: roots, method } = self.b_function(None)?;
        let plan = self.annihilator_plan(method)?;
        FunctionalEquation::find(&plan, roots, &self.ring.one(), self.budget)
    }

    /// The loci through the point give the roots, and the denominator has to vanish on the others.
    fn local_equation(&self, point: &[Rational]) -> Result<FunctionalEquation> {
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
        FunctionalEquation::find(&plan, count_roots(roots), &base, self.budget)
    }

    /// The plan that found the roots, if it leads to Ann f^s itself.
    fn annihilator_plan(&self, method: Method) -> Result<Plan> {
        match method {
            Method::General(plan) if plan.route != Route::InitialIdeal => Ok(*plan),
            _ => plan_annihilator(self.hypersurface, self.budget),
        }
    }
}

pub fn vanishes_at(polynomial: &Polynomial, point: &[Rational]) -> bool {
    evaluate(&Rationals, polynomial.terms(), point) == 0
}

pub fn with_minus_one(reduced: &Roots) -> Roots {
    let mut roots = repeated(reduced);
    roots.push((-1).into());
    count_roots(roots)
}
