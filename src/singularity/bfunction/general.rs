//! The method for every f (Nishiyama and Noro, algorithm 2): present D[s]/J, then find where each
//! root occurs. It runs modulo two primes, or over Q.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rug::Rational;

use super::content::{Candidates, Near, saturate_by_s};
use super::factors::{Factor, Scope, agreement, find_factors, roots_of, with_minus_one};
use super::fourier::{GlobalBFunction, columns_needed, global_b_function};
use super::hypersurface::Hypersurface;
use super::initial_ideal::InitialIdeal;
use super::isolated::likely_singular_dimension;
use super::routes::{Plan, Presentation, Route, race_among};
use super::syzygies::Grading;
use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::univariate::{exact_quotient, gcd};
use crate::algebra::roots::{RootField, Roots};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::runtime::race::{Pace, race};

const ROUTES: [Route; 3] = [Route::SYZYGIES, Route::InitialIdeal, Route::Elimination];
/// For the Fourier transform against all the others, whose units of work take longer.
const FOURIER_PACE: Pace = Pace { head_start: 1_000_000, first_allowance: 8_000_000, lead: 8 };
/// Once it needs annihilators of this order, its time goes into syzygies. The routes that need none
/// then race it alone, with so many times the usual work.
const HIGH_ORDER: u32 = 4;
const HIGH_ORDER_SHARE: u64 = 4;
/// Up to so many columns it is the favourite: for homogeneous plane curves, for what looks like a
/// discriminant, and for the rest.
const CURVE_COLUMNS: u32 = 500;
const DISCRIMINANT_COLUMNS: u32 = 20_000;
const MANY_COLUMNS: u32 = 400_000;
/// Beyond so many, it does not run.
const HOPELESS_COLUMNS: u32 = 20_000_000;

#[derive(Clone)]
pub enum Entrant {
    /// It works only modulo a prime.
    Fourier,
    Weyl(Plan),
}

impl Entrant {
    fn uses_syzygies(&self) -> bool {
        matches!(self, Self::Fourier | Self::Weyl(Plan { route: Route::Syzygies { .. }, .. }))
    }
}

/// The ways that use Gröbner bases in the Weyl algebra.
pub fn weyl_entrants(hypersurface: &Hypersurface) -> Vec<Entrant> {
    Plan::all(hypersurface, &ROUTES).into_iter().map(Entrant::Weyl).collect()
}

/// All the ways, the likeliest first.
fn entrants(hypersurface: &Hypersurface, budget: &Budget) -> Result<Vec<Entrant>> {
    let singular_dimension = likely_singular_dimension(hypersurface, budget)?.unwrap_or(0);
    let columns = columns_needed(hypersurface, singular_dimension);
    // A homogeneous free divisor has few first-order annihilators, and its Gröbner bases stay small.
    // Every plane curve is free, and so are discriminants.
    let is_like_discriminant = singular_dimension + 2 == hypersurface.n
        && matches!(hypersurface.components()?, [only] if only.multiplicity == 1);
    let limit = match hypersurface.is_homogeneous {
        true if hypersurface.n == 2 => CURVE_COLUMNS,
        true if is_like_discriminant => DISCRIMINANT_COLUMNS,
        _ => MANY_COLUMNS,
    };
    let mut entrants = weyl_entrants(hypersurface);
    if columns <= limit {
        entrants.insert(0, Entrant::Fourier);
    } else if columns <= HOPELESS_COLUMNS {
        entrants.insert(1, Entrant::Fourier);
    }
    Ok(entrants)
}

/// The factors of the reduced b-function.
pub struct Factorisation {
    pub factors: Vec<Factor>,
    /// It leads to the ideal J again, in any field.
    pub plan: Plan,
    pub winner: Entrant,
}

pub fn factorise(
    hypersurface: &Hypersurface,
    scope: Scope,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Factorisation> {
    let entrants = entrants(hypersurface, budget)?;
    let modular = |budget: &Budget| at_two_primes(hypersurface, &entrants, scope, budget);
    let exact = |modular: Option<&Factorisation>, budget: &Budget| {
        let plan = match modular {
            Some(modular) => modular.plan.clone(),
            None => fastest_plan(hypersurface, scope, budget)?,
        };
        let lap = run_lap(&Rationals, &plan, scope, budget)?;
        lap.finish(&Rationals, hypersurface, &Entrant::Weyl(plan), scope, budget)
    };
    verifier.agreed_or_exact(budget, modular, exact)
}

pub fn at_two_primes(
    hypersurface: &Hypersurface,
    entrants: &[Entrant],
    scope: Scope,
    budget: &Budget,
) -> Result<Option<Factorisation>> {
    let fields = [SmallField::random(), SmallField::random()];
    let mut both = in_fields(&fields, hypersurface, entrants, scope, budget)?;
    let second = both.remove(1);
    let first = both.remove(0);
    let agreed = agreement(first.factors, second.factors);
    Ok(agreed.map(|factors| Factorisation { factors, ..first }))
}

/// The roots of the b-function of a polynomial modulo one large prime: the local one at the origin,
/// or else the global one. They are guesses until another prime agrees.
pub fn b_function_modulo(
    field: &SmallField,
    f: &[(Monomial, u32)],
    variables: usize,
    reach: Reach,
    budget: &Budget,
) -> Result<Roots> {
    let origin = vec![Rational::new(); variables];
    let is_unit = match reach {
        Reach::Global => monomials(f).all(Monomial::is_one),
        Reach::Origin => monomials(f).any(Monomial::is_one),
    };
    if is_unit {
        return Ok(Vec::new());
    }
    let scope = match reach {
        Reach::Global => Scope::Global,
        Reach::Origin => Scope::At(&origin),
    };
    let hypersurface = Hypersurface::of_residues(f, variables, budget)?;
    let entrants = entrants(&hypersurface, budget)?;
    let found = in_fields(&[*field], &hypersurface, &entrants, scope, budget)?;
    Ok(with_minus_one(&roots_of(&found[0].factors)))
}

/// Which b-function is meant.
#[derive(Clone, Copy)]
pub enum Reach {
    Global,
    Origin,
}

/// One for each field, all by the winner of one race.
fn in_fields(
    fields: &[SmallField],
    hypersurface: &Hypersurface,
    entrants: &[Entrant],
    scope: Scope,
    budget: &Budget,
) -> Result<Vec<Factorisation>> {
    let order = AtomicU32::new(0);
    let attempt = |entrant: &Entrant, budget: &Budget| {
        let laps = parallel::map(fields.iter(), |field| match entrant {
            Entrant::Fourier => run_fourier_lap(field, hypersurface, scope, &order, budget),
            Entrant::Weyl(plan) => run_lap(field, plan, scope, budget),
        })?;
        Ok((entrant.clone(), laps))
    };
    let (winner, laps) = match entrants {
        [fourier @ Entrant::Fourier, others @ ..] if !others.is_empty() => {
            let without_syzygies: Vec<_> =
                others.iter().filter(|entrant| !entrant.uses_syzygies()).cloned().collect();
            let rival = |allowance: u64, budget: &Budget| {
                if order.load(Relaxed) < HIGH_ORDER || without_syzygies.is_empty() {
                    return budget.within(allowance, |budget| race_among(others, attempt, budget));
                }
                let allowance = allowance.saturating_mul(HIGH_ORDER_SHARE);
                budget.within(allowance, |budget| race_among(&without_syzygies, attempt, budget))
            };
            race(budget, FOURIER_PACE, |budget| attempt(fourier, budget), rival)?
        }
        _ => race_among(entrants, attempt, budget)?,
    };
    parallel::map(fields.iter().zip(laps), |(field, lap)| {
        lap.finish(field, hypersurface, &winner, scope, budget)
    })
}

/// The one that wins at a prime.
fn fastest_plan(hypersurface: &Hypersurface, scope: Scope, budget: &Budget) -> Result<Plan> {
    let field = SmallField::random();
    let attempt =
        |plan: &Plan, budget: &Budget| run_lap(&field, plan, scope, budget).map(|_| plan.clone());
    race_among(&Plan::all(hypersurface, &ROUTES), attempt, budget)
}

/// How far the entrants race. From a presentation on they all do the same, but for the global
/// b-function they have ways of their own.
enum Lap<E> {
    Finished { route: Route, factors: Vec<Factor> },
    Presented(Presentation<E>),
}

fn run_fourier_lap(
    field: &SmallField,
    hypersurface: &Hypersurface,
    scope: Scope,
    order_reached: &AtomicU32,
    budget: &Budget,
) -> Result<Lap<u32>> {
    let GlobalBFunction { reduced, off_origin, order, mut annihilators, excess } =
        global_b_function(field, hypersurface, order_reached, budget)?;
    let route = Route::Syzygies { order, grading: Grading::Standard };
    if let Scope::Global = scope {
        let roots = field.guess_roots(&reduced, hypersurface.expected_roots())?;
        return Ok(Lap::Finished { route, factors: Factor::all_of(roots) });
    }
    // Only the factors that may occur away from the origin are left to be located.
    let doubtful = gcd(field, &excess, &off_origin);
    if doubtful.len() > 1 {
        budget.report("completing the annihilator", 0, None);
        let near = Near::RootsOf(&doubtful);
        annihilators = saturate_by_s(field, hypersurface, annihilators, near, budget)?;
    }
    Ok(Lap::Presented(Presentation {
        route,
        generators: [annihilators, hypersurface.tjurina_ideal(field)].concat(),
        known_at_origin: field.roots(&exact_quotient(field, &reduced, &off_origin))?,
        candidates: Candidates { multiple: off_origin, at_origin: Vec::new() },
    }))
}

fn run_lap<F: RootField>(
    field: &F,
    plan: &Plan,
    scope: Scope,
    budget: &Budget,
) -> Result<Lap<F::Elem>> {
    let hypersurface = &plan.hypersurface;
    match (scope, plan.route) {
        (Scope::Global, Route::InitialIdeal) => {
            let b = InitialIdeal::new(field, hypersurface, budget)?.reduced_b_function(budget)?;
            let roots = field.guess_roots(&b, hypersurface.expected_roots())?;
            Ok(Lap::Finished { route: plan.route, factors: Factor::all_of(roots) })
        }
        (Scope::Global, _) => {
            let presentation = plan.present(field, budget)?;
            let factors = find_factors(field, hypersurface, &presentation, scope, budget)?;
            Ok(Lap::Finished { route: presentation.route, factors })
        }
        _ => Ok(Lap::Presented(plan.present(field, budget)?)),
    }
}

impl<E> Lap<E> {
    fn finish<F: RootField<Elem = E>>(
        self,
        field: &F,
        hypersurface: &Hypersurface,
        winner: &Entrant,
        scope: Scope,
        budget: &Budget,
    ) -> Result<Factorisation> {
        let hypersurface = match winner {
            Entrant::Fourier => hypersurface.clone(),
            Entrant::Weyl(plan) => plan.hypersurface.clone(),
        };
        let (route, factors) = match self {
            Self::Finished { route, factors } => (route, factors),
            Self::Presented(presentation) => (
                presentation.route,
                find_factors(field, &hypersurface, &presentation, scope, budget)?,
            ),
        };
        Ok(Factorisation { factors, plan: Plan { route, hypersurface }, winner: winner.clone() })
    }
}
