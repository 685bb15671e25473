//! The left ideal I = Ann f^s + (f) modulo a random prime.
//!
//! D[s]/I is the quotient of D[s] f^s by a shifted copy of itself. If that module is free over the
//! polynomials in s, as it mostly is, the quotient has projective dimension 1. By the depth lemma it then
//! has no associated prime of codimension 2 or more, so all its ideals are principal.

use super::factored::Factored;
use super::quotients::remainder;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Generators, groebner_basis};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::content::Near;
use crate::singularity::bfunction::exponents::obstacles_to_freeness;
use crate::singularity::bfunction::hypersurface::Hypersurface;
use crate::singularity::bfunction::routes::Plan;

pub struct Reduction {
    pub field: SmallField,
    pub generators: Generators<SmallField>,
    /// Reduced, in the graded order. It can be far larger than anything else here, and is left out if
    /// the module is free.
    basis: Option<Generators<SmallField>>,
}

impl Reduction {
    pub fn random(plan: &Plan, budget: &Budget) -> Result<Self> {
        let hypersurface = &plan.hypersurface;
        let field = SmallField::random();
        let mut generators = plan.annihilator(&field, Near::EveryValue, budget)?;
        let is_free = obstacles_to_freeness(&field, hypersurface, &generators, budget)?.is_empty();
        generators.push(hypersurface.f_in(&field, hypersurface.operator_variables()));
        let mut basis = None;
        if !is_free {
            budget.report("finding a Gröbner basis of operators", 0, None);
            basis = Some(groebner_basis(&field, &hypersurface.operators(), &generators, budget)?);
        }
        Ok(Self { field, generators, basis })
    }

    pub fn is_free(&self) -> bool {
        self.basis.is_none()
    }

    /// Whether the basis is there, and reduces b to zero.
    pub fn reduces_to_zero(
        &self,
        hypersurface: &Hypersurface,
        b: &Factored,
        budget: &Budget,
    ) -> Result<bool> {
        let Some(basis) = &self.basis else { return Ok(false) };
        Ok(remainder(&self.field, hypersurface, basis, b, budget)?.is_empty())
    }

    pub fn random_element(&self) -> u32 {
        rand::random_range(1..self.field.prime())
    }
}
