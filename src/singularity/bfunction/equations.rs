//! Equations over Q for the supports of the factors.

use super::content::Near;
use super::factors::Factor;
use super::general::Factorisation;
use super::routes::Plan;
use super::strata::Locus;
use super::supports::Module;
use crate::algebra::fields::field::Field;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::fraction;
use crate::algebra::roots::with_roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;

impl Factorisation {
    /// The distinct supports, each with the roots gained on it. The scope must have been
    /// `Everywhere`.
    pub fn loci(&self, ring: &PolynomialRing, budget: &Budget) -> Result<Vec<Locus>> {
        let is_distinct = |&number: &usize| self.factors[number].shares_support_of.is_none();
        let distinct: Vec<usize> = (0..self.factors.len()).filter(is_distinct).collect();
        let equations = self.equations(&distinct, budget)?;
        budget.report("simplifying the strata", 0, None);
        parallel::map(distinct.iter().zip(&equations), |(&number, equations)| {
            let sharing = self.factors.iter().filter(|f| f.shares_support_of == Some(number));
            let roots = sharing.chain([&self.factors[number]]).map(|factor| factor.root.clone());
            let components = ring.minimal_primes(&ring.ideal(equations)?)?;
            Ok(Locus { components, roots: roots.collect() })
        })
    }

    /// Equations over Q for the supports of the factors with these numbers.
    fn equations(&self, numbers: &[usize], budget: &Budget) -> Result<Vec<Vec<Polynomial>>> {
        let factors = || numbers.iter().map(|&number| &self.factors[number]);
        let wanted = factors().filter(|factor| factor.equations.is_none()).collect();
        let mut lifted = SupportIdeals { plan: &self.plan, wanted }.lift(budget)?.into_iter();
        Ok(factors().filter_map(|f| f.equations.clone().or_else(|| lifted.next())).collect())
    }
}

/// The ideals of some supports, one after another. The shape is their sizes.
struct SupportIdeals<'a> {
    plan: &'a Plan,
    wanted: Vec<&'a Factor>,
}

impl SupportIdeals<'_> {
    fn lift(&self, budget: &Budget) -> Result<Vec<Vec<Polynomial>>> {
        if self.wanted.is_empty() {
            return Ok(Vec::new());
        }
        Ok(lift(self, budget)?.into_lists())
    }
}

impl Computation for SupportIdeals<'_> {
    type Shape = Vec<usize>;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Vec<usize>, F::Elem>> {
        let roots = with_roots(field, self.wanted.iter().map(|factor| &factor.root));
        let annihilator = self.plan.annihilator(field, Near::RootsOf(&roots), budget)?;
        let generators = &self.plan.with_tjurina_ideal(field, annihilator);
        let module = Module { field, hypersurface: &self.plan.hypersurface, generators, budget };
        let mut ideals = Vec::new();
        for (done, Factor { root, exceeds, .. }) in (0..).zip(&self.wanted) {
            budget.report("finding the supports' equations", done, Some(self.wanted.len() as u64));
            let supports = module.first_supports(&fraction(field, root), exceeds + 1)?;
            let ideal = supports.into_iter().nth(*exceeds as usize).ok_or_else(|| {
                Error::internal("a root of the b-function is missing at another prime")
            })?;
            ideals.push(ideal);
        }
        Ok(Image::of_lists(ideals))
    }
}
