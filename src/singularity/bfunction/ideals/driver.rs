//! What can be asked of several polynomials, and which method answers.

use rug::Rational;

use super::crossings::{are_coordinates, ideal_of_crossing};
use super::factored::BernsteinSatoIdeal;
use super::hyperplanes::Hyperplanes;
use super::stalks::Stalks;
use crate::algebra::ideals::{Ideal, LocallyClosed, Stratum};
use crate::algebra::polynomials::terms::translated;
use crate::algebra::verification::{Proof, Verified, free_proof_work};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::decomposition::{Part, decompose};
use crate::singularity::bfunction::driver::Driver;
use crate::singularity::bfunction::hypersurface::Hypersurface;
use crate::singularity::bfunction::strata::{
    Generic, Level, describe, global_roots, level_sets, levels_of_loci,
};

/// A proof takes at least so many times the work of finding the hyperplanes.
const PROOF_RATIO: u64 = 4;

/// The set on which the local ideal is this one.
pub struct IdealStratum {
    pub set: Stratum,
    pub ideal: BernsteinSatoIdeal,
}

pub struct IdealStratification {
    pub global: BernsteinSatoIdeal,
    /// One for each local ideal, the deepest first.
    pub strata: Vec<IdealStratum>,
}

/// A stratification whose sets are still given by primes.
pub struct Levels {
    pub global: BernsteinSatoIdeal,
    pub local: Vec<Level<BernsteinSatoIdeal>>,
}

impl Hypersurface {
    /// The local Bernstein-Sato ideal of the factors at a point, or else the global one.
    pub fn bernstein_sato_ideal(
        &self,
        point: Option<&[Rational]>,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<BernsteinSatoIdeal>> {
        let driver = Driver::new(self, proof, budget);
        let ideal = driver.ideal(point)?;
        Ok(driver.conclude(ideal))
    }

    pub fn stratification_by_ideals(
        &self,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<IdealStratification>> {
        let driver = Driver::new(self, proof, budget);
        let Levels { global, local } = driver.levels()?;
        budget.report("simplifying the strata", 0, None);
        let described = describe(&driver.ring, local, BernsteinSatoIdeal::degree)?;
        let strata =
            described.into_iter().map(|(set, ideal)| IdealStratum { set, ideal }).collect();
        Ok(driver.conclude(IdealStratification { global, strata }))
    }
}

impl Driver<'_> {
    fn unit_ideal(&self) -> BernsteinSatoIdeal {
        BernsteinSatoIdeal::unit(self.hypersurface.factors.len())
    }

    fn ideal(&self, point: Option<&[Rational]>) -> Result<BernsteinSatoIdeal> {
        let Self { hypersurface, budget, .. } = *self;
        if hypersurface.has_one_exponent() {
            return Ok(BernsteinSatoIdeal::of_roots(&self.b_function(point)?.value));
        }
        if let Some(parts) = decompose(hypersurface, point, budget)? {
            return self.product_of_ideals(&parts, point);
        }
        if are_coordinates(hypersurface, point, budget)? {
            let exponents = hypersurface.factors.len();
            return ideal_of_crossing(hypersurface.components()?, exponents, budget);
        }
        match point {
            Some(point) => self.local_ideal(point),
            None => self.global_ideal(),
        }
    }

    fn product_of_ideals(
        &self,
        parts: &[Part],
        point: Option<&[Rational]>,
    ) -> Result<BernsteinSatoIdeal> {
        parts.iter().try_fold(self.unit_ideal(), |product, part| {
            let point = point.map(|point| part.project(point));
            let ideal = self.on(&part.hypersurface, |driver| driver.ideal(point.as_deref()))?;
            product.times(&ideal, &part.factors, self.budget)
        })
    }

    /// Answers a question with no short cut: over Q if that is required or cheap, and else modulo primes.
    fn by_stalks<T>(&self, question: impl Fn(&mut Stalks) -> Result<T>) -> Result<T> {
        let start = self.budget.work_done();
        let hyperplanes = Hyperplanes::find(self.hypersurface, self.budget)?;
        let answer = |proof, budget: &Budget| {
            question(&mut Stalks::new(&Driver::new(self.hypersurface, proof, budget), &hyperplanes))
        };
        let exact = |budget: &Budget| answer(Proof::Required, budget);
        let modular = |budget: &Budget| answer(Proof::IfCheap, budget);
        let exact_work = free_proof_work(PROOF_RATIO * (self.budget.work_done() - start));
        self.verifier.exact_or_else(exact_work, self.budget, exact, modular)
    }

    fn global_ideal(&self) -> Result<BernsteinSatoIdeal> {
        self.by_stalks(|stalks| stalks.global())
    }

    fn local_ideal(&self, point: &[Rational]) -> Result<BernsteinSatoIdeal> {
        let Self { hypersurface, budget, .. } = *self;
        let centred = hypersurface.factors.iter().map(|factor| translated(factor, point, budget));
        let germs = centred.collect::<Result<Vec<_>>>()?;
        let weights = (germs == hypersurface.factors).then(|| hypersurface.weights.clone());
        match Hypersurface::of_factors(germs, hypersurface.n, weights, budget) {
            // Every orbit of the torus comes near the vertex of a cone.
            Ok(cone) if cone.is_homogeneous => self.on(&cone, |driver| driver.global_ideal()),
            _ => self.by_stalks(|stalks| stalks.at(point)),
        }
    }

    fn levels(&self) -> Result<Levels> {
        if self.hypersurface.has_one_exponent() {
            return self.levels_of_b_function();
        }
        match decompose(self.hypersurface, None, self.budget)? {
            Some(parts) => self.levels_of_product(&parts),
            None => self.general_levels(),
        }
    }

    fn general_levels(&self) -> Result<Levels> {
        self.by_stalks(|stalks| {
            let global = stalks.global()?;
            let local = level_sets(&stalks.driver.ring, |variety| stalks.generic_on(variety))?;
            Ok(Levels { global, local })
        })
    }

    fn levels_of_b_function(&self) -> Result<Levels> {
        let levels = levels_of_loci(&self.ring, &self.loci()?.value)?;
        let global = global_roots(&levels);
        let as_ideal =
            |Level { set, value }| Level { set, value: BernsteinSatoIdeal::of_roots(&value) };
        let local = levels.into_iter().map(as_ideal).collect();
        Ok(Levels { global: BernsteinSatoIdeal::of_roots(&global), local })
    }

    fn levels_of_product(&self, parts: &[Part]) -> Result<Levels> {
        let Self { ref ring, budget, .. } = *self;
        let mut global = self.unit_ideal();
        let mut levels_of_parts = Vec::new();
        for part in parts {
            let mut levels = self.on(&part.hypersurface, |driver| driver.levels())?;
            global = global.times(&levels.global, &part.factors, budget)?;
            for Level { set: LocallyClosed { closure, boundary }, .. } in &mut levels.local {
                *closure = part.pull_back_all(closure, ring, budget)?;
                *boundary = part.pull_back_all(boundary, ring, budget)?;
            }
            levels_of_parts.push(levels.local);
        }
        let local = level_sets(ring, |variety| {
            let mut generic = Generic { value: self.unit_ideal(), exceptions: Vec::new() };
            for (part, levels) in parts.iter().zip(&levels_of_parts) {
                let Level { set, value } = self.level_of(variety, levels)?;
                generic.value = generic.value.times(value, &part.factors, budget)?;
                generic.exceptions.extend(set.boundary.iter().cloned());
            }
            Ok(generic)
        })?;
        Ok(Levels { global, local })
    }

    /// The one that holds the variety's generic point.
    fn level_of<'l, T>(&self, variety: &Ideal, levels: &'l [Level<T>]) -> Result<&'l Level<T>> {
        for level in levels {
            if level.set.has_generic_point_of(variety, &self.ring)? {
                return Ok(level);
            }
        }
        Err(Error::internal("the strata do not cover the space"))
    }
}
