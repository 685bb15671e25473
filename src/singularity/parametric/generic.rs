//! The answer at the generic point of an irreducible variety of parameters.

use std::collections::BTreeSet;

use super::family::{Family, Formulas};
use super::function_field::{FunctionField, Functions};
use super::points::formulas_at_point;
use crate::algebra::fields::opaque::{Opaque, hide_terms};
use crate::algebra::groebner::is_origin_isolated;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::race;
use crate::singularity::cohomology::{
    CURVE_SEARCH_PACE, dual_over_extension, is_plainly_not_isolated,
};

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
        let member = GeneralMember::new(family, prime, ring)?;
        // The sweep ends exactly when the origin is isolated; the saturation shows when it is not.
        let mut is_isolated = None;
        let find_curve = |work, budget: &Budget| {
            if is_isolated.is_none() {
                is_isolated = budget.within(work, |budget| member.is_origin_isolated(budget))?;
            }
            Ok((is_isolated == Some(false)).then_some(Self::NotIsolated))
        };
        race(&budget.clone().quiet(), CURVE_SEARCH_PACE, |budget| member.solve(budget), find_curve)
    }

    pub fn formulas(&self) -> Option<&Formulas> {
        match self {
            Self::Isolated { formulas, .. } => Some(formulas),
            Self::NotIsolated => None,
        }
    }
}

/// The ideal above the generic point of a variety.
struct GeneralMember<'a> {
    family: &'a Family,
    ring: &'a PolynomialRing<'a>,
    prime: &'a Ideal,
    functions: Functions<'a>,
}

impl<'a> GeneralMember<'a> {
    fn new(family: &'a Family, prime: &'a Ideal, ring: &'a PolynomialRing<'a>) -> Result<Self> {
        Ok(Self { family, ring, prime, functions: Functions::on(prime, ring)? })
    }

    fn solve(&self, budget: &Budget) -> Result<Generic> {
        if self.ring.dimension(self.prime)? > Some(0) {
            return self.functions.with(|functions| self.solve_over(functions, budget), budget);
        }
        Ok(match formulas_at_point(self.family, self.prime, self.ring, budget)? {
            Some(formulas) => Generic::Isolated { formulas, pivots: BTreeSet::new() },
            None => Generic::NotIsolated,
        })
    }

    fn solve_over(&self, functions: &FunctionField, budget: &Budget) -> Result<Generic> {
        let Family { generators, reduce, order, .. } = self.family;
        let field = &functions.field;
        let mut generators = functions.specialise(generators);
        generators.retain(|generator| !generator.is_empty());
        if is_plainly_not_isolated(order.variables(), &generators) {
            return Ok(Generic::NotIsolated);
        }
        let Some(dual) = dual_over_extension(field, generators, order, budget)? else {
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
        let test = |functions: &FunctionField| {
            let generators = functions.specialise(&self.family.generators);
            let generators: Vec<_> = generators.into_iter().map(hide_terms).collect();
            is_origin_isolated(
                &Opaque::new(&functions.field),
                self.family.order.variables(),
                &generators,
                budget,
            )
        };
        self.functions.with(test, budget)
    }
}
