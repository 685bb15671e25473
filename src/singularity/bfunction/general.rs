//! Chooses among the routes by racing them, and settles each answer modulo two primes or exactly.

use rug::Rational;

use super::factors::{Outline, Plan, Scope, Support, agreement, outline};
use super::hypersurface::Setting;
use super::initial_ideal::reduced_roots;
use super::routes::{Presentation, Route};
use super::supports::supports;
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::fraction;
use crate::algebra::polynomials::univariate::multiply;
use crate::algebra::roots::RootField;
use crate::algebra::verification::Proof;
use crate::algebra::verification::{MODULAR_ATTEMPTS, Verification, try_exactly};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::runtime::race::{Pace, race};

const PACE: Pace = Pace { head_start: 500_000, first_allowance: 4_000_000, lead: 4 };
/// Beyond this much work the favourite is nearly always the winner, and its rivals get less.
const EVEN_RACE_WORK: u64 = 20_000_000;

/// The first result of `attempt` on any of the routes, in either order of the variables. The first
/// route is the favourite, and the second gets four times the work of the other rivals.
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
    let rivals = |allowance: u64, budget: &Budget| {
        let work = allowance.min(EVEN_RACE_WORK).max(allowance / 4);
        let shares = [work].into_iter().chain(std::iter::repeat(work / 4));
        let mut outcomes = plans[1..]
            .iter()
            .zip(shares)
            .map(|(plan, work)| budget.within(work, |budget| attempt(plan.clone(), budget)));
        outcomes.find_map(Result::transpose).transpose()
    };
    race(budget, PACE, |budget| attempt(plans[0].clone(), budget), rivals)
}

pub struct Analysis {
    pub plan: Plan,
    pub outline: Outline,
    pub verification: Verification,
}

/// What a route leads to. From a presentation on, all routes do the same, so they race only so far.
enum Goal<E> {
    Outline(Outline),
    Presentation(Presentation<E>),
}

fn follow<F: RootField>(
    field: &F,
    plan: &Plan,
    scope: Scope,
    budget: &Budget,
) -> Result<Goal<F::Elem>> {
    let Plan { route, setting } = plan;
    Ok(match (route, scope) {
        (Route::InitialIdeal, Scope::Global) => {
            let roots = reduced_roots(field, setting, budget)?;
            let reduced = roots
                .iter()
                .flat_map(|(root, count)| (0..*count).map(move |exceeds| (root, exceeds)));
            let support = |(same_as, (root, exceeds)): (usize, (&Rational, u32))| Support {
                root: root.clone(),
                exceeds,
                same_as,
                equations: None,
            };
            Goal::Outline(reduced.enumerate().map(support).collect())
        }
        (_, Scope::Global) => Goal::Outline(outline(
            field,
            setting,
            &route.present(field, setting, budget)?,
            scope,
            budget,
        )?),
        _ => Goal::Presentation(route.present(field, setting, budget)?),
    })
}

/// The outline, and the route with the order that proved enough.
fn finish<F: RootField>(
    field: &F,
    plan: &Plan,
    goal: Goal<F::Elem>,
    scope: Scope,
    budget: &Budget,
) -> Result<(Route, Outline)> {
    match goal {
        Goal::Outline(outline) => Ok((plan.route, outline)),
        Goal::Presentation(found) => {
            Ok((found.route, outline(field, &plan.setting, &found, scope, budget)?))
        }
    }
}

pub fn analyse(setting: &Setting, scope: Scope, proof: Proof, budget: &Budget) -> Result<Analysis> {
    let start = budget.work_done();
    let routes = [Route::Syzygies(1), Route::InitialIdeal, Route::Elimination];
    let mut attempts = 0;
    loop {
        let fields = vec![SmallField::random(), SmallField::random()]
            .split_off((proof == Proof::Required).into());
        let attempt = |plan: Plan, budget: &Budget| {
            Ok((parallel::map(fields.iter(), |field| follow(field, &plan, scope, budget))?, plan))
        };
        let (goals, mut plan) = race_plans(setting, &routes, attempt, budget)?;
        let goals = fields.iter().zip(goals).take(if proof == Proof::Required { 0 } else { 2 });
        let mut both =
            parallel::map(goals, |(field, goal)| finish(field, &plan, goal, scope, budget))?;
        plan.route = both.first().map_or(plan.route, |(route, _)| *route);
        let exact = |budget: &Budget| {
            finish(&Rationals, &plan, follow(&Rationals, &plan, scope, budget)?, scope, budget)
        };
        attempts += 1;
        let modular =
            both.pop().zip(both.pop()).and_then(|(first, second)| agreement(first.1, second.1));
        let is_last_resort = modular.is_none() && attempts == MODULAR_ATTEMPTS;
        let proof = if is_last_resort { Proof::Required } else { proof };
        match (try_exactly(proof, start, budget, exact)?, modular) {
            (Some((route, outline)), _) => {
                return Ok(Analysis {
                    plan: Plan { route, ..plan },
                    outline,
                    verification: Verification::Proved,
                });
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
    wanted: Vec<&'a Support>,
}

impl Computation for SupportIdeals<'_> {
    type Shape = Vec<usize>;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Vec<usize>, F::Elem>> {
        let Plan { route, setting } = self.plan;
        let linear = |support: &&Support| [field.neg(&fraction(field, &support.root)), field.one()];
        let at_roots = self
            .wanted
            .iter()
            .map(linear)
            .fold(vec![field.one()], |product, factor| multiply(field, &product, &factor));
        let generators = [
            route.generators(field, setting, Some(&at_roots), budget)?,
            setting.singular_locus(field),
        ]
        .concat();
        let mut image = Image { shape: Vec::new(), polynomials: Vec::<Terms<F::Elem>>::new() };
        for (done, Support { root, exceeds, .. }) in (0..).zip(&self.wanted) {
            budget.report("finding the supports' equations", done, Some(self.wanted.len() as u64));
            let ideal =
                supports(field, setting, &generators, &fraction(field, root), exceeds + 1, budget)?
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
        let wanted = numbers
            .iter()
            .map(|&at| &self.outline[at])
            .filter(|support| support.equations.is_none());
        let computation = SupportIdeals { plan: &self.plan, wanted: wanted.collect() };
        let image = match computation.wanted[..] {
            [] => Image { shape: Vec::new(), polynomials: Vec::new() },
            _ => lift(&computation, budget)?,
        };
        let (mut sizes, mut polynomials) =
            (image.shape.into_iter(), image.polynomials.into_iter().map(Polynomial::from_iter));
        let equations = |&at: &usize| match &self.outline[at].equations {
            Some(known) => known.clone(),
            None => polynomials.by_ref().take(sizes.next().unwrap_or(0)).collect(),
        };
        Ok(numbers.iter().map(equations).collect())
    }
}
