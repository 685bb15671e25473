//! Where a variety's generic answer stops being right.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use super::family::{Family, Formulas};
use super::generic::Generic;
use crate::algebra::ideals::{Ideal, PolynomialRing, maximal_varieties};
use crate::algebra::polynomials::leading::coefficients;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel::{self, lock};

/// Computes each variety's generic answer once.
pub struct Branches<'a> {
    family: &'a Family,
    ring: &'a PolynomialRing<'a>,
    budget: &'a Budget,
    known: Mutex<BTreeMap<Ideal, Arc<Generic>>>,
}

impl<'a> Branches<'a> {
    pub fn new(family: &'a Family, ring: &'a PolynomialRing<'a>, budget: &'a Budget) -> Self {
        Self { family, ring, budget, known: Mutex::default() }
    }

    pub fn generic(&self, prime: &Ideal) -> Result<Arc<Generic>> {
        if let Some(generic) = lock(&self.known).get(prime) {
            return Ok(generic.clone());
        }
        let generic = Arc::new(Generic::new(self.family, prime, self.ring, self.budget)?);
        let mut known = lock(&self.known);
        known.insert(prime.clone(), generic.clone());
        self.budget.report("solving branches", known.len() as u64, None);
        Ok(generic)
    }

    /// The components of the set where a denominator vanishes, a normal form vanishes, or the
    /// staircase changes. Anywhere else the classes specialise to as many classes, so to the answer.
    /// A pivot that only happened to be chosen leaves no trace in it.
    pub fn exceptions(&self, prime: &Ideal, formulas: &Formulas) -> Result<Vec<Ideal>> {
        let mut exceptions = self.ring.components_on_hypersurfaces(prime, &formulas.poles()?)?;
        for normal_form in formulas.normal_forms.iter().filter(|terms| !terms.is_empty()) {
            let numerators: Vec<_> =
                coefficients(normal_form).map(|c| c.numerator.clone()).collect();
            exceptions.extend(self.ring.components_within(prime, &numerators)?);
        }
        self.add_changes_of_staircase(prime, formulas, &mut exceptions)?;
        maximal_varieties(self.ring, exceptions)
    }

    /// Follows the zeros of the pivots down, for as long as the staircase stays the same.
    fn add_changes_of_staircase(
        &self,
        prime: &Ideal,
        formulas: &Formulas,
        exceptions: &mut Vec<Ideal>,
    ) -> Result<()> {
        let mut alike = vec![prime.clone()];
        let mut seen = BTreeSet::new();
        while !alike.is_empty() {
            let mut doubtful = Vec::new();
            for variety in alike.drain(..) {
                for part in self.zeros_of_pivots(&variety)? {
                    if !self.ring.lies_in_any(&part, exceptions)? && seen.insert(part.clone()) {
                        doubtful.push(part);
                    }
                }
            }
            let answers = parallel::map(doubtful.iter(), |part| self.generic(part))?;
            for (part, answer) in doubtful.into_iter().zip(answers) {
                if answer.formulas().is_some_and(|found| found.corners == formulas.corners) {
                    alike.push(part);
                } else {
                    exceptions.push(part);
                }
            }
        }
        Ok(())
    }

    fn zeros_of_pivots(&self, prime: &Ideal) -> Result<Vec<Ideal>> {
        match &*self.generic(prime)? {
            Generic::Isolated { pivots, .. } => {
                self.ring.components_on_hypersurfaces(prime, pivots)
            }
            Generic::NotIsolated => Ok(Vec::new()),
        }
    }
}
