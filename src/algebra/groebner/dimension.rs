//! The dimension of an ideal, from its leading monomials (Kredel and Weispfenning, "Computing
//! dimension and independent sets for polynomial ideals").

use crate::algebra::polynomials::monomial::Monomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Variables among which an ideal has no relation. They are free, and the others depend on them.
#[derive(Clone, Debug)]
pub struct IndependentSet {
    is_free: Vec<bool>,
}

impl IndependentSet {
    /// A largest set in which no leading monomial lies. Later variables are preferred. The unit ideal
    /// has none.
    pub fn largest(variables: usize, leads: &[&Monomial], budget: &Budget) -> Result<Option<Self>> {
        let mut best = None;
        Self::all(variables).search_subsets(leads, &mut best, budget)?;
        Ok(best)
    }

    /// That of the zero ideal.
    pub fn all(variables: usize) -> Self {
        Self { is_free: vec![true; variables] }
    }

    /// Branch and bound: one variable of a leading monomial that lies in the set has to go.
    fn search_subsets(
        &mut self,
        leads: &[&Monomial],
        best: &mut Option<Self>,
        budget: &Budget,
    ) -> Result<()> {
        budget.spend(leads.len() * self.is_free.len())?;
        if best.as_ref().is_some_and(|best| best.dimension() >= self.dimension()) {
            return Ok(());
        }
        let inside = leads.iter().filter(|lead| lead.support().all(|i| self.is_free[i]));
        let Some(lead) = inside.min_by_key(|lead| lead.support().count()) else {
            *best = Some(self.clone());
            return Ok(());
        };
        for variable in lead.support() {
            self.is_free[variable] = false;
            self.search_subsets(leads, best, budget)?;
            self.is_free[variable] = true;
        }
        Ok(())
    }

    /// The number of free variables.
    pub fn dimension(&self) -> usize {
        self.free().count()
    }

    pub fn is_free(&self, variable: usize) -> bool {
        self.is_free[variable]
    }

    pub fn free(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.is_free.len()).filter(|&variable| self.is_free[variable])
    }

    pub fn dependent(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.is_free.len()).filter(|&variable| !self.is_free[variable])
    }

    /// The monomial with the dependent variables set to 1.
    pub fn free_part(&self, monomial: &[u32]) -> Monomial {
        monomial.iter().zip(&self.is_free).map(|(&e, &is_free)| e * u32::from(is_free)).collect()
    }

    /// The monomial with the free variables set to 1.
    pub fn dependent_part(&self, monomial: &[u32]) -> Monomial {
        monomial.iter().zip(&self.is_free).map(|(&e, &is_free)| e * u32::from(!is_free)).collect()
    }
}
