//! Three ways to the ideal J = Ann f^s + (f, df) of D[s], whose part in s alone is b(s)/(s+1).
//! Each is far the fastest on some inputs, so they race.

use super::content::{Candidates, Near, find_candidates, saturate_by_s};
use super::elimination::eliminate_dt;
use super::exponents::saturate_by_exponents;
use super::hypersurface::Hypersurface;
use super::initial_ideal::InitialIdeal;
use super::syzygies::{Grading, annihilators_up_to};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::Generators;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::roots::FieldRoot;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::race::{Pace, race};

const PACE: Pace = Pace { head_start: 500_000, first_allowance: 4_000_000, lead: 4 };
/// Beyond this much work the favourite is nearly always the winner, and its rivals get only their
/// allowance divided by so much.
const EVEN_RACE_WORK: u64 = 20_000_000;
const LATE_HANDICAP: u64 = 4;
/// How many times the work of each later rival the first one gets.
const FIRST_RIVALS_SHARE: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    /// From the annihilators up to this order, or a higher one if that is not enough.
    Syzygies {
        order: u32,
        grading: Grading,
    },
    InitialIdeal,
    Elimination,
}

impl Route {
    pub const SYZYGIES: Self = Self::Syzygies { order: 1, grading: Grading::Weighted };
}

/// A route, and the hypersurface with its variables in some sequence.
#[derive(Clone)]
pub struct Plan {
    pub route: Route,
    pub hypersurface: Hypersurface,
}

/// D[s]/J by generators of J, which are right near the candidates for the roots.
pub struct Presentation<E> {
    /// With the order that proved enough.
    pub route: Route,
    pub generators: Vec<Terms<E>>,
    pub candidates: Candidates<E>,
    /// Further factors of the reduced b-function, known to occur at the origin and nowhere else.
    pub known_at_origin: Vec<FieldRoot<E>>,
}

impl<E> Presentation<E> {
    fn new(route: Route, generators: Vec<Terms<E>>, candidates: Candidates<E>) -> Self {
        Self { route, generators, candidates, known_at_origin: Vec::new() }
    }
}

impl Plan {
    /// Each route, in either sequence of the variables.
    pub fn all(hypersurface: &Hypersurface, routes: &[Route]) -> Vec<Self> {
        let mut plans = Vec::new();
        for hypersurface in [hypersurface.clone(), hypersurface.reversed()] {
            let plan = |&route| Self { route, hypersurface: hypersurface.clone() };
            plans.extend(routes.iter().map(plan));
        }
        plans
    }

    pub fn present<F: Field>(&self, field: &F, budget: &Budget) -> Result<Presentation<F::Elem>> {
        budget.report("finding the annihilator", 0, None);
        match self.route {
            Route::Syzygies { order, grading } => {
                self.present_by_syzygies(field, order, grading, budget)
            }
            Route::InitialIdeal => self.present_by_initial_ideal(field, budget),
            Route::Elimination => {
                let annihilator = eliminate_dt(field, &self.hypersurface, budget)?;
                self.with_candidates(field, self.with_tjurina_ideal(field, annihilator), budget)
            }
        }
    }

    fn present_by_syzygies<F: Field>(
        &self,
        field: &F,
        mut order: u32,
        grading: Grading,
        budget: &Budget,
    ) -> Result<Presentation<F::Elem>> {
        let hypersurface = &self.hypersurface;
        loop {
            let part = annihilators_up_to(field, hypersurface, order, grading, budget)?;
            // The candidates for a part of the annihilator include those for the whole.
            let generators = self.with_tjurina_ideal(field, part.clone());
            if let Some(candidates) = find_candidates(field, hypersurface, &generators, budget)? {
                budget.report("completing the annihilator", 0, None);
                let near = Near::Candidates(&candidates);
                let annihilator = saturate_by_s(field, hypersurface, part, near, budget)?;
                let generators = self.with_tjurina_ideal(field, annihilator);
                return Ok(Presentation::new(
                    Route::Syzygies { order, grading },
                    generators,
                    candidates,
                ));
            }
            order += 1;
            budget.report("finding the annihilator", 0, None);
        }
    }

    fn present_by_initial_ideal<F: Field>(
        &self,
        field: &F,
        budget: &Budget,
    ) -> Result<Presentation<F::Elem>> {
        let start = budget.work_done();
        let ideal = InitialIdeal::new(field, &self.hypersurface, budget)?;
        let generators = self.with_tjurina_ideal(field, ideal.in_terms_of_s());
        // Where it is cheap, the b-function itself saves testing false roots and multiplicities.
        let as_much_again = budget.work_done() - start;
        match budget.within(as_much_again, |budget| ideal.reduced_b_function(budget))? {
            Some(multiple) => {
                let candidates = Candidates { multiple, at_origin: Vec::new() };
                Ok(Presentation::new(self.route, generators, candidates))
            }
            None => self.with_candidates(field, generators, budget),
        }
    }

    /// The generators must be those of all of J.
    fn with_candidates<F: Field>(
        &self,
        field: &F,
        generators: Generators<F>,
        budget: &Budget,
    ) -> Result<Presentation<F::Elem>> {
        let candidates = find_candidates(field, &self.hypersurface, &generators, budget)?
            .ok_or_else(|| Error::internal("the b-function's ideal has no polynomial in s"))?;
        Ok(Presentation::new(self.route, generators, candidates))
    }

    pub fn with_tjurina_ideal<F: Field>(
        &self,
        field: &F,
        mut annihilator: Generators<F>,
    ) -> Generators<F> {
        annihilator.extend(self.hypersurface.tjurina_ideal(field));
        annihilator
    }

    /// Generators of Ann f^s; by the initial ideal, of Ann f^s + (f).
    ///
    /// Let A be a part of the annihilator that has all first-order operators, and for which A + (f)
    /// holds a polynomial in s. Then Ann/A is killed by a power of f, and so by a product of that
    /// polynomial's shifts. So Ann is the saturation of A by polynomials in s. The route's order must
    /// be one for which this holds, as `present` finds it.
    pub fn annihilator<F: Field>(
        &self,
        field: &F,
        near: Near<F::Elem>,
        budget: &Budget,
    ) -> Result<Generators<F>> {
        let hypersurface = &self.hypersurface;
        match self.route {
            Route::Syzygies { order, grading } => {
                let part = annihilators_up_to(field, hypersurface, order, grading, budget)?;
                match hypersurface.has_one_exponent() {
                    true => saturate_by_s(field, hypersurface, part, near, budget),
                    false => saturate_by_exponents(field, hypersurface, &part, budget),
                }
            }
            Route::InitialIdeal => {
                Ok(InitialIdeal::new(field, hypersurface, budget)?.in_terms_of_s())
            }
            Route::Elimination => eliminate_dt(field, hypersurface, budget),
        }
    }
}

/// The first result of `attempt` on any of the entrants. The first of them is the favourite.
pub fn race_among<E: Sync, T: Send>(
    entrants: &[E],
    attempt: impl Fn(&E, &Budget) -> Result<T> + Sync,
    budget: &Budget,
) -> Result<T> {
    let (favourite, rivals) = entrants.split_first().expect("there is an entrant");
    let try_rivals = |allowance: u64, budget: &Budget| {
        let first_work = allowance.min(EVEN_RACE_WORK).max(allowance / LATE_HANDICAP);
        for (number, rival) in rivals.iter().enumerate() {
            let work = if number == 0 { first_work } else { first_work / FIRST_RIVALS_SHARE };
            if let Some(result) = budget.within(work, |budget| attempt(rival, budget))? {
                return Ok(Some(result));
            }
        }
        Ok(None)
    };
    race(budget, PACE, |budget| attempt(favourite, budget), try_rivals)
}
