//! Ann f^s over Q.

use rug::Rational;

use super::factors::Plan;
use super::general::race_plans;
use super::hypersurface::Setting;
use super::routes::Route;
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Ring, groebner_basis};
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::verification::Proof;
use crate::algebra::verification::{Verification, try_exactly};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A plan whose `Route::generators` are the whole annihilator.
pub fn plan_annihilator(setting: &Setting, budget: &Budget) -> Result<Plan> {
    let attempt = |mut plan: Plan, budget: &Budget| {
        for field in [SmallField::random(), SmallField::random()] {
            match plan.route {
                Route::Syzygies(_) => {
                    plan.route = plan.route.present(&field, &plan.setting, budget)?.route
                }
                _ => drop(plan.route.generators(&field, &plan.setting, None, budget)?),
            }
        }
        Ok(plan)
    };
    race_plans(setting, &[Route::Syzygies(1), Route::Elimination], attempt, budget)
}

struct ReducedBasis(Plan);

impl Computation for ReducedBasis {
    type Shape = ();

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let Plan { route, setting } = &self.0;
        let generators = route.generators(field, setting, None, budget)?;
        budget.report("reducing the annihilator's basis", 0, None);
        let ring = Ring::degrevlex(setting.s() + 1).with_derivatives(setting.n);
        Ok(Image { shape: (), polynomials: groebner_basis(field, &ring, &generators, budget)? })
    }
}

/// The reduced basis in the degree reverse lexicographic order on x, dx, s.
pub fn annihilator(
    setting: &Setting,
    proof: Proof,
    budget: &Budget,
) -> Result<(Vec<Terms<Rational>>, Verification)> {
    let start = budget.work_done();
    let plan = plan_annihilator(setting, budget)?;
    let exact = |budget: &Budget| {
        let mut plan = plan.clone();
        if let Route::Syzygies(_) = plan.route {
            plan.route = plan.route.present(&Rationals, &plan.setting, budget)?.route;
        }
        ReducedBasis(plan).run(&Rationals, budget)
    };
    Ok(match try_exactly(proof, start, budget, exact)? {
        Some(image) => (image.polynomials, Verification::Proved),
        None => (lift(&ReducedBasis(plan), budget)?.polynomials, Verification::Modular),
    })
}
