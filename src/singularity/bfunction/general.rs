//! The method for every f (Nishiyama and Noro, algorithm 2): present D[s]/J, then find where each
//! root occurs. It runs modulo two primes, or over Q.

use super::content::Near;
use super::factors::{Factor, Scope, agreement, find_factors};
use super::hypersurface::Hypersurface;
use super::initial_ideal::InitialIdeal;
use super::routes::{Plan, Presentation, Route, race_plans};
use super::strata::Locus;
use super::supports::Module;
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::fraction;
use crate::algebra::roots::{RootField, with_roots};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;

const ROUTES: [Route; 3] = [Route::SYZYGIES, Route::InitialIdeal, Route::Elimination];

/// The factors of the reduced b-function, and the plan that found them.
pub struct Factorisation {
    pub plan: Plan,
    pub factors: Vec<Factor>,
}

pub fn factorise(
    hypersurface: &Hypersurface,
    scope: Scope,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Factorisation> {
    let modular = |budget: &Budget| at_two_primes(hypersurface, scope, budget);
    let exact = |modular: Option<&Factorisation>, budget: &Budget| {
        let plan = match modular {
            Some(modular) => modular.plan.clone(),
            None => run_race(&[SmallField::random()], hypersurface, scope, budget)?.plan,
        };
        run_lap(&Rationals, &plan, scope, budget)?.finish(&Rationals, &plan, scope, budget)
    };
    verifier.agreed_or_exact(budget, modular, exact)
}

fn at_two_primes(
    hypersurface: &Hypersurface,
    scope: Scope,
    budget: &Budget,
) -> Result<Option<Factorisation>> {
    let fields = [SmallField::random(), SmallField::random()];
    let Winner { plan, laps } = run_race(&fields, hypersurface, scope, budget)?;
    let finish = |(field, lap): (&SmallField, Lap<u32>)| lap.finish(field, &plan, scope, budget);
    let mut both = parallel::map(fields.iter().zip(laps), finish)?;
    let Factorisation { plan, factors } = both.swap_remove(0);
    let agreed = agreement(factors, both.swap_remove(0).factors);
    Ok(agreed.map(|factors| Factorisation { plan, factors }))
}

/// How far the routes race. From a presentation on they all do the same, but for the global
/// b-function the initial ideal has a way of its own.
enum Lap<E> {
    Finished { route: Route, factors: Vec<Factor> },
    Presented(Presentation<E>),
}

struct Winner {
    plan: Plan,
    /// One for each prime.
    laps: Vec<Lap<u32>>,
}

fn run_race(
    fields: &[SmallField],
    hypersurface: &Hypersurface,
    scope: Scope,
    budget: &Budget,
) -> Result<Winner> {
    let attempt = |plan: &Plan, budget: &Budget| {
        let laps = parallel::map(fields.iter(), |field| run_lap(field, plan, scope, budget))?;
        Ok(Winner { plan: plan.clone(), laps })
    };
    race_plans(hypersurface, &ROUTES, attempt, budget)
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
        plan: &Plan,
        scope: Scope,
        budget: &Budget,
    ) -> Result<Factorisation> {
        let hypersurface = plan.hypersurface.clone();
        let (route, factors) = match self {
            Self::Finished { route, factors } => (route, factors),
            Self::Presented(presentation) => (
                presentation.route,
                find_factors(field, &hypersurface, &presentation, scope, budget)?,
            ),
        };
        Ok(Factorisation { plan: Plan { route, hypersurface }, factors })
    }
}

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
        let Image { shape: sizes, polynomials } = lift(self, budget)?;
        let mut polynomials = polynomials.into_iter().map(Polynomial::from_iter);
        Ok(sizes.into_iter().map(|size| polynomials.by_ref().take(size).collect()).collect())
    }
}

impl Computation for SupportIdeals<'_> {
    type Shape = Vec<usize>;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Vec<usize>, F::Elem>> {
        let roots = with_roots(field, self.wanted.iter().map(|factor| &factor.root));
        let annihilator = self.plan.annihilator(field, Near::RootsOf(&roots), budget)?;
        let generators = &self.plan.with_tjurina_ideal(field, annihilator);
        let module = Module { field, hypersurface: &self.plan.hypersurface, generators, budget };
        let mut image = Image { shape: Vec::new(), polynomials: Vec::new() };
        for (done, Factor { root, exceeds, .. }) in (0..).zip(&self.wanted) {
            budget.report("finding the supports' equations", done, Some(self.wanted.len() as u64));
            let supports = module.first_supports(&fraction(field, root), exceeds + 1)?;
            let ideal = supports.into_iter().nth(*exceeds as usize).ok_or_else(|| {
                Error::internal("a root of the b-function is missing at another prime")
            })?;
            image.shape.push(ideal.len());
            image.polynomials.extend(ideal);
        }
        Ok(image)
    }
}
