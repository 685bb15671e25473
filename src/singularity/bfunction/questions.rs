//! What can be asked of a hypersurface.

use rug::Rational;

use super::annihilator::reduced_basis;
use super::cover::cover_with_operators;
use super::driver::{Driver, Found};
use super::hypersurface::Hypersurface;
use super::operator::FunctionalEquation;
use super::strata::{Stratification, stratify};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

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
            _ if driver.is_unit_at(point) => FunctionalEquation::of_unit(self),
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

    /// The same, with operators for each stratum, which have been checked exactly.
    pub fn stratification_with_operators(
        &self,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<Stratification>> {
        let driver = Driver::new(self, proof, budget);
        let Found { value: loci, method } = driver.loci()?;
        let mut stratification = stratify(&driver.ring, &loci)?;
        let plan = || driver.annihilator_plan(method);
        cover_with_operators(self, &mut stratification.strata, plan, &driver.ring, budget)?;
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
}
