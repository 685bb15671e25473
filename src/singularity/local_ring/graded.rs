//! A minimal standard basis in a graded order: the search for it, and the quick way there again.

use super::completion::Completion;
use super::criterion::{koszul_syzygies, useless_rows};
use super::syzygies::{Syzygies, module_for};
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// For each degree without a new element, the syzygies get as much work again as the division, up
/// to this many times.
const MAX_SYZYGY_SHARE: u64 = 8;

/// What a search has found out, which is the same modulo almost all primes.
#[derive(Debug, PartialEq)]
pub struct Trace {
    /// The leading monomials, descending.
    pub corners: Vec<Monomial>,
    /// The rows that give the elements, ascending.
    rows: Vec<u32>,
}

pub struct Found<E> {
    pub trace: Trace,
    pub basis: Vec<Terms<E>>,
}

/// What a test for useless rows has to go on.
#[derive(Clone, Copy)]
struct Evidence {
    syzygies: usize,
    newest_row: Option<u32>,
}

impl Evidence {
    fn of<F: Field>(completion: &Completion<F>) -> Self {
        Self {
            syzygies: completion.syzygies.as_ref().map_or(0, Vec::len),
            newest_row: completion.open.keys().next_back().copied(),
        }
    }

    fn adds_to(self, earlier: Self) -> bool {
        self.syzygies != earlier.syzygies || self.newest_row > earlier.newest_row
    }
}

/// `None` if the origin is an isolated zero or no zero. After each degree, `is_isolated` is told the
/// work so far, and may know that sooner. No generator may be zero.
pub fn search<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    order: &Order,
    is_isolated: &mut dyn FnMut(u64) -> Result<bool>,
    budget: &Budget,
) -> Result<Option<Found<F::Elem>>> {
    let variables = order.variables();
    // Each of the three counts its own work.
    let [dividing, testing, relating] = [(); 3].map(|()| budget.part(u64::MAX));
    let module = module_for(variables, generators);
    let mut syzygies = Syzygies::new(field, &module, generators, &[], &relating)?;
    let mut completion = Completion::of_ideal(field, order, generators, &dividing)?;
    completion.syzygies = Some(koszul_syzygies(field, generators, budget)?);
    let mut barren_degrees = 0;
    let mut tested = None;
    while let Some(degree) = completion.next_degree() {
        budget.report("finding a standard basis, by degree", degree, None);
        let elements = completion.elements();
        completion.step(degree)?;
        if completion.elements() != elements {
            barren_degrees = 0;
            if (Staircase { variables, corners: &completion.corners() }).is_finite() {
                return Ok(None);
            }
        } else if !completion.open.is_empty() {
            while let found = syzygies.more(barren_degrees * dividing.work_done())?
                && !found.is_empty()
            {
                completion.syzygies.get_or_insert_default().extend(found);
            }
            barren_degrees = MAX_SYZYGY_SHARE.min(barren_degrees + 1);
        }

        // The tests take no more work than the rest, and none is repeated with nothing new.
        let work = dividing.work_done() + relating.work_done();
        let evidence = Evidence::of(&completion);
        let is_news = tested.is_none_or(|earlier| evidence.adds_to(earlier));
        if is_news && barren_degrees > 0 && testing.work_done() <= work {
            tested = Some(evidence);
            for row in useless_rows(field, order, &completion, &testing)? {
                completion.close(row);
            }
        }
        if is_isolated(work)? {
            return Ok(None);
        }
    }
    let mut rows = completion.fruitful.clone();
    rows.sort_unstable();
    let trace = Trace { corners: completion.corners(), rows };
    Ok(Some(Found { trace, basis: completion.basis() }))
}

/// The basis that the search found, by dividing only the rows that gave an element.
pub fn retrace<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    order: &Order,
    trace: &Trace,
    budget: &Budget,
) -> Result<Vec<Terms<F::Elem>>> {
    let last_degree = trace.corners.last().map(|corner| order.degree(corner));
    let mut completion = Completion::of_ideal(field, order, generators, budget)?;
    completion.trace = Some(&trace.rows);
    while let Some(degree) = completion.next_degree().filter(|&next| Some(next) <= last_degree) {
        completion.step(degree)?;
    }
    Ok(completion.basis())
}
