//! The global ideal and the local ones, by the method for any polynomials.
//!
//! Each is g times the part in s of I : g, for I = Ann f^s + (f) and any g that divides it. With all its
//! hyperplanes in g, that part is nearly always the whole ring, and nothing has to be eliminated.
//!
//! A polynomial b(s) is in the local ideal except on its *support*, the zeros of the part of I : b in x.
//! That tells when a local ideal has been found, and where the next strata lie, with no primary
//! decomposition.

use std::collections::BTreeMap;
use std::slice;

use rug::Rational;

use super::crossings::ideal_of_crossing;
use super::factored::{BernsteinSatoIdeal, Factored};
use super::hyperplanes::Hyperplanes;
use super::localisation::part_in_s_near;
use super::occurrences::Occurrences;
use super::quotients::{Subring, Values, contract};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Proof;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::driver::Driver;
use crate::singularity::bfunction::strata::Generic;

pub struct Stalks<'a> {
    /// If it needs no proof, the primes are believed.
    pub driver: &'a Driver<'a>,
    hyperplanes: &'a Hyperplanes,
    occurrences: Option<Occurrences>,
    /// For each g so far, the part of I : g in x and s.
    contractions: BTreeMap<Factored, Vec<Polynomial>>,
    /// For each b so far, the components of its support.
    supports: BTreeMap<Factored, Vec<Ideal>>,
}

impl<'a> Stalks<'a> {
    pub fn new(driver: &'a Driver<'a>, hyperplanes: &'a Hyperplanes) -> Self {
        let contractions = BTreeMap::new();
        Self { driver, hyperplanes, occurrences: None, contractions, supports: BTreeMap::new() }
    }

    fn needs_proof(&self) -> bool {
        self.driver.verifier.proof() == Proof::Required
    }

    fn has_only_hyperplanes(&self) -> bool {
        !self.needs_proof() && self.hyperplanes.are_everything()
    }

    fn exponents(&self) -> usize {
        self.driver.hypersurface.factors.len()
    }

    fn contract_all(&self, divisors: &[Factored], to: Subring) -> Result<Vec<Vec<Polynomial>>> {
        let Driver { verifier, budget, .. } = self.driver;
        let values = match to {
            Subring::Variables if self.has_only_hyperplanes() => Values::RandomLine,
            _ => Values::All,
        };
        contract(&self.hyperplanes.plan, values, divisors, to, verifier, budget)
    }

    fn contract(&self, divisor: &Factored, to: Subring) -> Result<Vec<Polynomial>> {
        Ok(self.contract_all(slice::from_ref(divisor), to)?.swap_remove(0))
    }

    /// g times the ideal with this reduced basis.
    fn product(&self, g: &Factored, basis: &[Polynomial]) -> Result<BernsteinSatoIdeal> {
        let Driver { verifier, budget, .. } = self.driver;
        let exponents = self.exponents();
        match basis {
            [] => Err(Error::internal("the Bernstein-Sato ideal has come out as zero")),
            [only] if only.degree() == 0 => Ok(BernsteinSatoIdeal::principal(g.clone(), exponents)),
            _ => {
                let g = g.expanded(exponents, budget)?;
                let products = basis.iter().map(|b| b.times_within(&g, budget));
                let ring = PolynomialRing::new(vec![1; exponents], verifier.proof(), budget);
                let ideal = ring.ideal(&products.collect::<Result<Vec<_>>>()?)?;
                BernsteinSatoIdeal::of_basis(&ideal.generators(), exponents)
            }
        }
    }

    /// The global ideal. That it is not zero also shows that the annihilators were taken to a high enough order.
    pub fn global(&mut self) -> Result<BernsteinSatoIdeal> {
        let g = &self.hyperplanes.divisor;
        let ideal = if self.needs_proof() {
            self.proved_global()?
        } else if self.hyperplanes.is_member(g, self.driver.budget)? {
            BernsteinSatoIdeal::principal(g.clone(), self.exponents())
        } else {
            self.product(g, &self.contract(g, Subring::Exponents)?)?
        };
        self.supports.extend(ideal.generators.iter().map(|b| (b.clone(), Vec::new())));
        Ok(ideal)
    }

    /// g divides the ideal if each of its hyperplanes l divides the part in s of I : (g/l). If the
    /// primes have misled, nothing is divided out.
    fn proved_global(&self) -> Result<BernsteinSatoIdeal> {
        let g = &self.hyperplanes.divisor;
        let hyperplanes: Vec<&Polynomial> = g.powers().into_iter().map(|(l, _)| l).collect();
        let cofactors = hyperplanes.iter().map(|l| g.without_one(l));
        let divisors: Vec<Factored> = [g.clone()].into_iter().chain(cofactors).collect();
        let mut parts = self.contract_all(&divisors, Subring::Exponents)?;
        let part_for_g = parts.remove(0);
        for (hyperplane, part) in hyperplanes.into_iter().zip(&parts) {
            if !divides_all(hyperplane, part)? {
                let one = Factored::default();
                return self.product(&one, &self.contract(&one, Subring::Exponents)?);
            }
        }
        self.product(g, &part_for_g)
    }

    /// The local ideal at a point.
    pub fn at(&mut self, point: &[Rational]) -> Result<BernsteinSatoIdeal> {
        let prime = self.driver.ring.ideal_of_point(point)?;
        if self.needs_proof() {
            // It proves that the plan gives the whole annihilator.
            self.global()?;
        } else if self.has_only_hyperplanes()
            && let Some(g) = self.hyperplanes_on(&prime)?
        {
            return Ok(BernsteinSatoIdeal::principal(g, self.exponents()));
        }
        Ok(self.generic_on(&prime)?.value)
    }

    /// The local ideal on a dense part of a variety. Each candidate contains it, so the first one
    /// whose supports miss the generic point is it.
    pub fn generic_on(&mut self, prime: &Ideal) -> Result<Generic<BernsteinSatoIdeal>> {
        let g = self.known_divisor(prime)?;
        let mut value = BernsteinSatoIdeal::principal(g.clone(), self.exponents());
        let mut squarings = 0;
        loop {
            let exceptions = self.exceptions(&value)?;
            if !self.driver.ring.lies_in_any(prime, &exceptions)? {
                return Ok(Generic { value, exceptions });
            }
            if !self.contractions.contains_key(&g) {
                self.contractions.insert(g.clone(), self.contract(&g, Subring::Both)?);
            }
            let part = part_in_s_near(self.driver, &self.contractions[&g], prime, squarings)?;
            value = self.product(&g, &part)?;
            squarings += 1;
        }
    }

    /// A divisor of the local ideal on a dense part of a variety. On a component of f it is the ideal.
    fn known_divisor(&mut self, prime: &Ideal) -> Result<Factored> {
        let Driver { hypersurface, budget, .. } = *self.driver;
        let equations = Vec::from_iter(prime.generators().iter().map(|g| g.primitive().integral()));
        let mut components = hypersurface.components()?.iter();
        if let Some(component) = components.find(|c| equations == slice::from_ref(&c.equation)) {
            let ideal = ideal_of_crossing(slice::from_ref(component), self.exponents(), budget)?;
            return Ok(ideal.common_divisor());
        } else if equations.is_empty() || self.needs_proof() {
            return Ok(Factored::default());
        }
        Ok(self.hyperplanes_on(prime)?.unwrap_or_default())
    }

    fn hyperplanes_on(&mut self, prime: &Ideal) -> Result<Option<Factored>> {
        let budget = self.driver.budget;
        self.occurrences()?.divisor_on(prime, budget)
    }

    fn occurrences(&mut self) -> Result<&Occurrences> {
        let occurrences = match self.occurrences.take() {
            Some(known) => known,
            None => self.hyperplanes.occurrences(self.driver.budget)?,
        };
        Ok(self.occurrences.insert(occurrences))
    }

    /// The components of the set on which the local ideal does not contain this one.
    fn exceptions(&mut self, ideal: &BernsteinSatoIdeal) -> Result<Vec<Ideal>> {
        let mut exceptions = Vec::new();
        for b in &ideal.generators {
            if !self.supports.contains_key(b) {
                let support = self.support(b)?;
                self.supports.insert(b.clone(), support);
            }
            exceptions.extend(self.supports[b].iter().cloned());
        }
        Ok(exceptions)
    }

    fn support(&mut self, b: &Factored) -> Result<Vec<Ideal>> {
        let ring = &self.driver.ring;
        let mut components = Vec::new();
        for equations in self.sets_of_support(b)? {
            components.extend(ring.minimal_primes(&ring.ideal(&equations)?)?);
        }
        Ok(components)
    }

    /// The equations of some sets whose union is b's support.
    fn sets_of_support(&mut self, b: &Factored) -> Result<Vec<Vec<Polynomial>>> {
        let Driver { hypersurface, budget, .. } = *self.driver;
        if *b == Factored::default() {
            return Ok(vec![vec![hypersurface.f.clone()]]);
        } else if !self.needs_proof() && self.hyperplanes.is_member(b, budget)? {
            return Ok(Vec::new());
        } else if self.has_only_hyperplanes()
            && let Some(sets) = self.occurrences()?.beyond(b, budget)?
        {
            return Ok(sets);
        }
        Ok(vec![self.contract(b, Subring::Variables)?])
    }
}

fn divides_all(hyperplane: &Polynomial, polynomials: &[Polynomial]) -> Result<bool> {
    for b in polynomials {
        if Factored::of(b)?.power_of(hyperplane) == 0 {
            return Ok(false);
        }
    }
    Ok(true)
}
