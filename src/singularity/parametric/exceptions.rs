//! Where a variety's generic answer stops being right.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use super::Family;
use super::generic::{Formulas, Generic};
use crate::algebra::ideals::{Ideal, PolynomialRing, maximal_varieties};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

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
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(generic) = known().get(prime) {
            return Ok(generic.clone());
        }
        let generic = Arc::new(Generic::new(self.family, prime, self.ring, self.budget)?);
        let mut known = known();
        known.insert(prime.clone(), generic.clone());
        self.budget.report("solving branches", known.len() as u64, None);
        Ok(generic)
    }

    fn cut(&self, prime: &Ideal, hypersurfaces: &BTreeSet<Polynomial>) -> Result<Vec<Ideal>> {
        let parts = hypersurfaces
            .iter()
            .map(|h| self.ring.components_within(prime, std::slice::from_ref(h)));
        Ok(parts.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The components of the set where a denominator vanishes, a normal form vanishes, or the
    /// staircase changes. Anywhere else the classes specialise to as many classes, so to the answer.
    /// A pivot that only happened to be chosen leaves no trace in it.
    pub fn exceptions(&self, prime: &Ideal, formulas: &Formulas) -> Result<Vec<Ideal>> {
        let mut exceptions = self.cut(prime, &formulas.poles()?)?;
        for normal_form in formulas.normal_forms.iter().filter(|terms| !terms.is_empty()) {
            let numerators: Vec<Polynomial> =
                normal_form.iter().map(|(_, c)| c.numerator.clone()).collect();
            exceptions.extend(self.ring.components_within(prime, &numerators)?);
        }
        let (mut alike, mut seen) = (vec![prime.clone()], BTreeSet::new());
        while !alike.is_empty() {
            let mut doubtful = Vec::new();
            for variety in alike.drain(..) {
                for part in self.cut(&variety, &self.generic(&variety)?.pivots)? {
                    if !self.ring.lies_in_any(&part, &exceptions)? && seen.insert(part.clone()) {
                        doubtful.push(part);
                    }
                }
            }
            let answers = parallel::map(doubtful.iter(), |part| self.generic(part))?;
            for (part, answer) in doubtful.into_iter().zip(answers) {
                let is_alike =
                    answer.formulas.as_ref().is_some_and(|found| found.corners == formulas.corners);
                if is_alike { &mut alike } else { &mut exceptions }.push(part);
            }
        }
        maximal_varieties(self.ring, exceptions)
    }
}
