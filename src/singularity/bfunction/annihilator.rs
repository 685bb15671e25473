//! Ann f^s over Q.

use rug::Rational;

use super::content::Near;
use super::exponents::enough_order;
use super::hypersurface::Hypersurface;
use super::routes::{Plan, Route, race_among};
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Ring, groebner_basis};
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::verification::{Verifier, free_proof_work};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The plan, with an order that is enough in this field.
fn with_enough_order<F: Field>(field: &F, plan: &Plan, budget: &Budget) -> Result<Plan> {
    let route = match plan.route {
        Route::Syzygies { .. } => plan.present(field, budget)?.route,
        other => other,
    };
    Ok(Plan { route, ..plan.clone() })
}

/// The same modulo primes, for several exponents too.
pub fn with_likely_order(plan: &Plan, budget: &Budget) -> Result<Plan> {
    let mut plan = plan.clone();
    for field in [SmallField::random(), SmallField::random()] {
        match &mut plan.route {
            Route::Syzygies { order, .. } if !plan.hypersurface.has_one_exponent() => {
                *order = enough_order(&field, &plan.hypersurface, *order, budget)?;
            }
            _ => plan = with_enough_order(&field, &plan, budget)?,
        }
    }
    Ok(plan)
}

/// A plan whose `annihilator` is Ann f^s itself.
pub fn plan_annihilator(hypersurface: &Hypersurface, budget: &Budget) -> Result<Plan> {
    let attempt = |plan: &Plan, budget: &Budget| {
        if plan.route == Route::Elimination || !hypersurface.has_one_exponent() {
            // Only to see whether it is the faster.
            let plan = with_likely_order(plan, budget)?;
            for field in [SmallField::random(), SmallField::random()] {
                plan.annihilator(&field, Near::EveryValue, budget)?;
            }
            return Ok(plan);
        }
        with_likely_order(plan, budget)
    };
    let plans = Plan::all(hypersurface, &[Route::SYZYGIES, Route::Elimination]);
    race_among(&plans, attempt, budget)
}

struct ReducedBasis<'a>(&'a Plan);

impl Computation for ReducedBasis<'_> {
    type Shape = ();

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let Self(plan) = self;
        let generators = plan.annihilator(field, Near::EveryValue, budget)?;
        budget.report("reducing the annihilator's basis", 0, None);
        let ring = Ring::degrevlex(plan.hypersurface.operator_variables())
            .with_derivatives(plan.hypersurface.n);
        Ok(Image { shape: (), polynomials: groebner_basis(field, &ring, &generators, budget)? })
    }
}

pub fn reduced_basis(
    hypersurface: &Hypersurface,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Vec<Terms<Rational>>> {
    let start = budget.work_done();
    let plan = plan_annihilator(hypersurface, budget)?;
    let exact = |budget: &Budget| {
        // With several exponents, only a random choice of them has shown the order to be enough.
        let plan = match hypersurface.has_one_exponent() {
            true => with_enough_order(&Rationals, &plan, budget)?,
            false => Plan { route: Route::Elimination, ..plan.clone() },
        };
        ReducedBasis(&plan).run(&Rationals, budget)
    };
    let lifted = |budget: &Budget| lift(&ReducedBasis(&plan), budget);
    let exact_work = free_proof_work(budget.work_done() - start);
    Ok(verifier.exact_or_else(exact_work, budget, exact, lifted)?.polynomials)
}
