//! Chooses among the routes by racing them, and settles each answer modulo two primes or exactly.

use rug::Rational;

use super::outline::{Outline, Plan, Scope, outline};
use super::routes::{Presentation, Route};
use super::setting::Setting;
use super::supports::supports;
use crate::algebra::field::{Field, Rationals};
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomial::{Polynomial, Terms};
use crate::algebra::small_field::SmallField;
use crate::budget::Budget;
use crate::error::Result;
use crate::parallel;
use crate::race::{Pace, race};
use crate::verification::Verification;

const PACE: Pace = Pace { first_allowance: 1_000_000, lead: 12 };
/// What a proof that was not asked for may take, and the answer before it: a few milliseconds.
const FREE_PROOF_WORK: u64 = 3_000_000;
/// Two primes that disagree so often point to a root too complicated to recover from one prime.
const MODULAR_ATTEMPTS: usize = 3;

/// The first result of `attempt` on any of the routes, in either order of the variables.
pub fn race_plans<T: Send>(
    setting: &Setting,
    routes: &[Route],
    attempt: impl Fn(Plan, &Budget) -> Result<T> + Sync,
    budget: &Budget,
) -> Result<T> {
    let settings = [setting.clone(), setting.reversed()];
    let plan = |setting: &Setting, route| Plan { route, setting: setting.clone() };
    let plans: Vec<Plan> = settings
        .iter()
        .flat_map(|setting| routes.iter().map(move |&route| plan(setting, route)))
        .collect();
    let rivals = |work, budget: &Budget| {
        let mut outcomes = plans[1..]
            .iter()
            .map(|plan| budget.within(work, |budget| attempt(plan.clone(), budget)));
        outcomes.find_map(Result::transpose).transpose()
    };
    race(budget, PACE, |budget| attempt(plans[0].clone(), budget), rivals)
}

/// Runs `exact` if a proof is asked for, or if it and the work since `start` are both small.
pub fn try_exactly<T>(
    prove: bool,
    start: u64,
    budget: &Budget,
    exact: impl FnOnce(&Budget) -> Result<T>,
) -> Result<Option<T>> {
    if prove {
        exact(budget).map(Some)
    } else if budget.work_done() - start < FREE_PROOF_WORK {
        budget.within(FREE_PROOF_WORK, exact)
    } else {
        Ok(None)
    }
}

pub struct Analysis {
    pub plan: Plan,
    pub outline: Outline,
    pub verification: Verification,
}

pub fn analyse(setting: &Setting, scope: Scope, prove: bool, budget: &Budget) -> Result<Analysis> {
    let start = budget.work_done();
    let routes = [Route::Syzygies(1), Route::InitialIdeal, Route::Elimination];
    let mut attempts = 0;
    loop {
        let fields = [SmallField::random(), SmallField::random()];
        let present = |plan: Plan, budget: &Budget| {
            let both = parallel::map(fields.iter(), |field| {
                plan.route.present(field, &plan.setting, budget)
            })?;
            Ok((Plan { route: both[0].route, ..plan }, both))
        };
        let (plan, presentations): (_, Vec<Presentation<u32>>) =
            race_plans(setting, &routes, present, budget)?;
        attempts += 1;
        let mut modular = None;
        if !prove {
            let each = fields.iter().zip(&presentations);
            let mut outlines = parallel::map(each, |(field, found)| {
                outline(field, &plan.setting, found, scope, budget)
            })?;
            modular = outlines.pop().filter(|second| *second == outlines[0]);
        }
        let exact = |budget: &Budget| {
            outline(
                &Rationals,
                &plan.setting,
                &plan.route.present(&Rationals, &plan.setting, budget)?,
                scope,
                budget,
            )
        };
        let must_prove = prove || modular.is_none() && attempts == MODULAR_ATTEMPTS;
        match (try_exactly(must_prove, start, budget, exact)?, modular) {
            (Some(outline), _) => {
                return Ok(Analysis { plan, outline, verification: Verification::Proved });
            }
            (None, Some(outline)) => {
                return Ok(Analysis { plan, outline, verification: Verification::Modular });
            }
            (None, None) => {}
        }
    }
}

/// The ideals of some supports, one after another. The shape is their sizes.
struct SupportIdeals<'a> {
    plan: &'a Plan,
    wanted: Vec<(&'a Rational, u32)>,
}

impl Computation for SupportIdeals<'_> {
    type Shape = Vec<usize>;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Vec<usize>, F::Elem>> {
        let Plan { route, setting } = self.plan;
        let generators =
            [route.generators(field, setting, budget)?, setting.singular_locus(field)].concat();
        let mut image = Image { shape: Vec::new(), polynomials: Vec::<Terms<F::Elem>>::new() };
        for (done, &(root, exceeds)) in (0..).zip(&self.wanted) {
            budget.report("finding the supports' equations", done, Some(self.wanted.len() as u64));
            let ideal = supports(field, setting, &generators, root, exceeds + 1, budget)?
                .pop()
                .unwrap_or_default();
            image.shape.push(ideal.len());
            image.polynomials.extend(ideal);
        }
        Ok(image)
    }
}

impl Analysis {
    /// Equations over Q for the supports with these numbers.
    pub fn equations(&self, numbers: &[usize], budget: &Budget) -> Result<Vec<Vec<Polynomial>>> {
        let wanted =
            numbers.iter().map(|&at| (&self.outline[at].root, self.outline[at].exceeds)).collect();
        let computation = SupportIdeals { plan: &self.plan, wanted };
        let image = match self.verification {
            _ if numbers.is_empty() => return Ok(Vec::new()),
            Verification::Proved => computation.run(&Rationals, budget)?,
            Verification::Modular => lift(&computation, budget)?,
        };
        let mut polynomials = image.polynomials.into_iter().map(Polynomial::from_iter);
        Ok(image.shape.iter().map(|&size| polynomials.by_ref().take(size).collect()).collect())
    }
}
