//! Recognises an origin that is not an isolated zero, where the sweep would never end.

use rug::Integer;

use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Ring, groebner_basis, is_origin_isolated, is_origin_off_curves};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::image;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::Pace;

/// How the search for a curve races the sweep.
pub const CURVE_SEARCH_PACE: Pace =
    Pace { head_start: 24_000_000, first_allowance: 12_000_000, lead: 1 };

/// Once the zeros are known to hold a curve, the search for one through the origin gets so many times
/// its allowance.
const SUSPICION: u64 = 8;

/// The head terms are counted whenever the degree has grown by this share, and for this share of the
/// work so far. So counting never costs more than the sweep that it watches.
const WATCH_SHARE: u64 = 8;
const LEAST_WATCH_WORK: u64 = 1 << 14;

/// Whether the generators' monomials alone show a curve of zeros through the origin.
pub fn is_plainly_not_isolated<C>(variables: usize, generators: &[Terms<C>]) -> bool {
    let all = || generators.iter().flat_map(|generator| monomials(generator));
    let has_unit = all().any(Monomial::is_one);
    let contains_axis = |i| !all().any(|monomial| monomial.is_power_of(i));
    !has_unit && (generators.len() < variables || (0..variables).any(contains_axis))
}

/// The saturation test, modulo two random primes. The sweep's own bound always decides in the end,
/// but can be far off, so this races it.
pub struct CurveSearch<'a> {
    variables: usize,
    generators: &'a [Terms<Integer>],
    field: SmallField,
    /// The global basis in that field, once it is known.
    basis: Option<Vec<Terms<u32>>>,
    is_ruled_out: bool,
}

impl<'a> CurveSearch<'a> {
    pub fn new(variables: usize, generators: &'a [Terms<Integer>]) -> Self {
        Self {
            variables,
            generators,
            field: SmallField::random(),
            basis: None,
            is_ruled_out: false,
        }
    }

    pub fn is_found_within(&mut self, work: u64, budget: &Budget) -> Result<bool> {
        if self.is_ruled_out {
            return Ok(false);
        }
        let Self { variables, generators, field, .. } = *self;
        let images =
            |field| generators.iter().map(|terms| image(&field, terms)).collect::<Vec<_>>();
        if self.basis.is_none() {
            let ring = Ring::degrevlex(variables);
            let basis = |budget: &Budget| groebner_basis(&field, &ring, &images(field), budget);
            self.basis = budget.within(work, basis)?;
        }
        let Some(basis) = &self.basis else { return Ok(false) };
        let test = |budget: &Budget| is_origin_off_curves(&field, variables, basis, budget);
        let Some(is_isolated) = budget.within(work.saturating_mul(SUSPICION), test)? else {
            return Ok(false);
        };
        let second = SmallField::random();
        self.is_ruled_out =
            is_isolated || is_origin_isolated(&second, variables, &images(second), budget)?;
        Ok(!self.is_ruled_out)
    }
}

/// Watches a sweep whose staircase is still infinite.
pub struct IsolationWatch {
    /// An isolated zero has no higher multiplicity, by Bézout's theorem.
    bound: u64,
    next_degree: u64,
}

impl IsolationWatch {
    pub fn new<C>(variables: usize, generators: &[Terms<C>]) -> Self {
        let degree = |terms: &Terms<C>| monomials(terms).map(Monomial::degree).max();
        let mut degrees: Vec<u64> = generators.iter().filter_map(degree).collect();
        degrees.sort_unstable();
        let bound = degrees.iter().rev().take(variables).fold(1, |p, &d| d.saturating_mul(p));
        Self { bound, next_degree: 0 }
    }

    /// Whether it is now certain that the staircase stays infinite. It is final below `degree`.
    pub fn proves_infinite(
        &mut self,
        staircase: &Staircase,
        order: &Order,
        degree: u64,
        budget: &Budget,
    ) -> Result<bool> {
        if degree < self.next_degree {
            return Ok(false);
        }
        self.next_degree = degree + degree / WATCH_SHARE;
        let mut heads = 0;
        budget.within(budget.work_done() / WATCH_SHARE + LEAST_WATCH_WORK, |budget| {
            staircase.visit_below(order.weights(), degree, budget, &mut |_| {
                heads += 1;
                heads <= self.bound
            })
        })?;
        Ok(heads > self.bound)
    }
}
