//! The answer at the generic point of an irreducible variety of parameters.

use std::collections::BTreeSet;

use super::family::{Family, Formulas};
use super::function_field::FunctionField;
use crate::algebra::extensions::rational_functions::RationalFunctions;
use crate::algebra::groebner::{IndependentSet, is_origin_isolated};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::race;
use crate::singularity::cohomology::{CURVE_SEARCH_PACE, dual_over, is_plainly_not_isolated};

pub enum Generic {
    Isolated {
        formulas: Formulas,
        /// Off the zeros of these, the whole computation specialises, and so the staircase stays.
        pivots: BTreeSet<Polynomial>,
    },
    /// The origin is then not isolated anywhere on the variety.
    NotIsolated,
}

impl Generic {
    pub fn new(
        family: &Family,
        prime: &Ideal,
        ring: &PolynomialRing,
        budget: &Budget,
    ) -> Result<Self> {
        let point = GenericPoint { family, prime, free: ring.simplest_free_variables(prime)? };
        // The sweep ends exactly when the origin is isolated; the saturation shows when it is not.
        let mut is_isolated = None;
        let find_curve = |work, budget: &Budget| {
            if is_isolated.is_none() {
                is_isolated = budget.within(work, |budget| point.is_origin_isolated(budget))?;
            }
            Ok((is_isolated == Some(false)).then_some(Self::NotIsolated))
        };
        race(&budget.clone().quiet(), CURVE_SEARCH_PACE, |budget| point.solve(budget), find_curve)
    }

    pub fn formulas(&self) -> Option<&Formulas> {
        match self {
            Self::Isolated { formulas, .. } => Some(formulas),
            Self::NotIsolated => None,
        }
    }
}

struct GenericPoint<'a> {
    family: &'a Family,
    prime: &'a Ideal,
    free: IndependentSet,
}

impl GenericPoint<'_> {
    fn solve(&self, budget: &Budget) -> Result<Generic> {
        let Family { generators, reduce, order, parameters, .. } = self.family;
        let base = RationalFunctions::new(*parameters);
        let functions = FunctionField::new(&base, self.prime, &self.free, budget)?;
        let field = &functions.field;
        let mut generators = functions.specialise(generators);
        generators.retain(|generator| !generator.is_empty());
        if is_plainly_not_isolated(order.variables(), &generators) {
            return Ok(Generic::NotIsolated);
        }
        let Some(dual) = dual_over(field, generators, order, budget)? else {
            return Ok(Generic::NotIsolated);
        };
        let heads = dual.standard_monomials(budget)?;
        let classes = if order.is_local() { dual.classes(field, &heads, budget)? } else { vec![] };
        let reduce = functions.specialise(reduce);
        let normal_forms = reduce.iter().map(|h| dual.normal_form(field, h, budget));
        let formulas = Formulas {
            corners: dual.corners(),
            multiplicity: heads.len(),
            basis: functions.to_fractions(dual.basis(field)),
            classes: functions.to_fractions(classes),
            normal_forms: functions.to_fractions(normal_forms.collect::<Result<_>>()?),
        };
        Ok(Generic::Isolated { formulas, pivots: functions.pivots()? })
    }

    fn is_origin_isolated(&self, budget: &Budget) -> Result<bool> {
        let base = RationalFunctions::new(self.family.parameters);
        let functions = FunctionField::new(&base, self.prime, &self.free, budget)?;
        let generators = functions.specialise(&self.family.generators);
        is_origin_isolated(&functions.field, self.family.order.variables(), &generators, budget)
    }
}
