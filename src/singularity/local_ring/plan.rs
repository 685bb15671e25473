//! The first pass, which holds all that is slow to find out and has no coefficients in its answer.

use super::graded::{self, Found, Trace};
use super::lazard;
use super::membership::is_member;
use crate::algebra::coefficients::OverField;
use crate::algebra::fields::field::Field;
use crate::algebra::lifting::Image;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::{dual_over, is_plainly_not_isolated};

/// The work before the sweep of local cohomology first tries, and how that grows from try to try.
const FIRST_SWEEP: u64 = 1 << 16;
const SWEEP_GROWTH: u64 = 4;

/// A computation gets the generators, and then the polynomials that may be members.
pub struct Question<'a> {
    pub order: &'a Order,
    pub generators: usize,
}

#[derive(Debug, PartialEq)]
pub enum Plan {
    /// Or no zero at all. Local cohomology then answers everything.
    Isolated,
    NotIsolated {
        by_degree: Trace,
        route: Route,
        members: Vec<bool>,
    },
}

/// The way to the basis in the order that was asked for.
#[derive(Debug, PartialEq)]
pub enum Route {
    /// It is the order by degree.
    Same,
    Weighted(Trace),
    Homogenised(Vec<Monomial>),
}

impl Question<'_> {
    /// The tangent cone needs an order that compares total degrees first.
    pub fn order_by_degree(&self) -> Order {
        if self.order.weights().iter().all(|&weight| weight == 1) {
            return self.order.clone();
        }
        Order::local(vec![1; self.order.variables()], TieBreak::RevLex)
    }

    /// The generators that are not zero, and the rest.
    pub fn split<E>(&self, mut polynomials: Vec<Terms<E>>) -> [Vec<Terms<E>>; 2] {
        let candidates = polynomials.split_off(self.generators);
        polynomials.retain(|generator| !generator.is_empty());
        [polynomials, candidates]
    }

    fn route<F: Field>(
        &self,
        field: &F,
        generators: &[Terms<F::Elem>],
        budget: &Budget,
    ) -> Result<Route> {
        if *self.order == self.order_by_degree() {
            return Ok(Route::Same);
        }
        if !self.order.is_graded() {
            return lazard::search(field, generators, self.order, budget).map(Route::Homogenised);
        }
        let found = graded::search(field, generators, self.order, &mut |_| Ok(false), budget)?;
        let found = found.ok_or_else(|| Error::internal("two orders give two dimensions"))?;
        Ok(Route::Weighted(found.trace))
    }
}

impl OverField for Question<'_> {
    type Shape = Plan;

    fn run<F: Field>(
        &self,
        field: &F,
        polynomials: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Image<Plan, F::Elem>> {
        let [generators, candidates] = self.split(polynomials);
        let order = self.order_by_degree();
        let Some(Found { trace, basis }) = search_or_sweep(field, &generators, &order, budget)?
        else {
            return Ok(Image { shape: Plan::Isolated, polynomials: Vec::new() });
        };
        let route = self.route(field, &generators, budget)?;
        let mut members = Vec::new();
        for (done, candidate) in (0..).zip(&candidates) {
            budget.report("testing membership", done, Some(candidates.len() as u64));
            members.push(is_member(field, candidate, &generators, &basis, &order, budget)?);
        }
        let shape = Plan::NotIsolated { by_degree: trace, route, members };
        Ok(Image { shape, polynomials: Vec::new() })
    }
}

/// The search carries whole polynomials, and the sweep does not, so it sees an isolated zero sooner.
fn search_or_sweep<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    order: &Order,
    budget: &Budget,
) -> Result<Option<Found<F::Elem>>> {
    let mut may_be_isolated = !is_plainly_not_isolated(order.variables(), generators);
    let mut next_sweep = FIRST_SWEEP;
    let mut is_isolated = |work: u64| {
        if !may_be_isolated || work < next_sweep {
            return Ok(false);
        }
        next_sweep = SWEEP_GROWTH * work;
        let sweep = |budget: &Budget| dual_over(field, generators.to_vec(), order, budget);
        let dual = budget.within(work, sweep)?;
        may_be_isolated = !matches!(dual, Some(None));
        Ok(dual.flatten().is_some())
    };
    graded::search(field, generators, order, &mut is_isolated, budget)
}
