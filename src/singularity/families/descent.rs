//! Follows the exceptions down from the whole space of parameters.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rand::prelude::*;
use rug::Rational;

use super::lattice::by_lattice;
use super::members::{Generic, Members};
use super::periods::Periods;
use super::triviality::exceptions_to_triviality;
use super::weyl::by_weyl_algebra;
use crate::algebra::coefficients::NumberField;
use crate::algebra::ideals::{Ideal, PolynomialRing, maximal_varieties};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::roots::Roots;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::singularity::bfunction::{Hypersurface, Reach, b_function_over_numbers};
use crate::singularity::brieskorn::AlgebraicGerm;

/// So many points of a variety are tried before an irrational one is accepted.
const RATIONAL_ATTEMPTS: i32 = 8;
/// About what a term of a variety's equations takes.
const TERM_BYTES: usize = 256;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The assumptions exclude these parameters.
    Excluded,
    Zero,
    /// Of the local b-function, descending.
    Roots(Roots),
}

pub struct Variety {
    pub prime: Ideal,
    pub dimension: usize,
    /// It holds at every point that is on none of the exceptions.
    pub verdict: Verdict,
    /// The numbers of later varieties.
    pub exceptions: Vec<usize>,
}

/// By descending dimension.
pub struct Varieties {
    pub all: Vec<Variety>,
    /// The numbers of the components of the whole range.
    pub components: Vec<usize>,
}

pub struct Descent<'a> {
    /// In the variables, with coefficients in the `ring` of the parameters.
    pub f: Terms<Polynomial>,
    pub variables: usize,
    /// Their common zeros are not wanted.
    pub excluded: Vec<Polynomial>,
    pub ring: &'a PolynomialRing<'a>,
    pub budget: &'a Budget,
}

struct Solved {
    verdict: Verdict,
    exceptions: Vec<Ideal>,
    /// They may serve the exceptions too.
    periods: Option<Periods>,
}

impl From<Generic> for Solved {
    fn from(Generic { roots, exceptions }: Generic) -> Self {
        Self { verdict: Verdict::Roots(roots), exceptions, periods: None }
    }
}

impl Solved {
    fn everywhere(verdict: Verdict) -> Self {
        Self { verdict, exceptions: Vec::new(), periods: None }
    }
}

/// A variety that has been met.
struct Waiting {
    /// The numbers of the varieties that it is an exception of.
    above: Vec<usize>,
    /// Those of a larger variety, if they hold on this one.
    periods: Option<Periods>,
}

/// The highest dimension first.
type Queue = BTreeMap<Reverse<usize>, BTreeMap<Ideal, Waiting>>;

impl Descent<'_> {
    /// From the components of the range. The descent's own budget is quiet, so it reports to `progress`.
    pub fn through(&self, components: Vec<Ideal>, progress: &Budget) -> Result<Varieties> {
        let mut queue = Queue::new();
        for prime in &components {
            self.enqueue(&mut queue, prime.clone())?;
        }
        let mut found = Varieties { all: Vec::new(), components: Vec::new() };
        let mut memory = self.budget.reservation();
        while let Some((Reverse(dimension), level)) = queue.pop_first() {
            progress.report("solving varieties of parameters", found.all.len() as u64, None);
            let solve =
                |(prime, waiting): (&Ideal, &Waiting)| self.solve(prime, waiting.periods.as_ref());
            let answers = parallel::map(level.iter(), solve)?;
            for ((prime, waiting), solved) in level.into_iter().zip(answers) {
                let number = found.all.len();
                for above in waiting.above {
                    found.all[above].exceptions.push(number);
                }
                found.components.extend(components.contains(&prime).then_some(number));
                self.enqueue_exceptions(&mut queue, &solved, number)?;
                let terms: usize = prime.basis().iter().map(Vec::len).sum();
                memory.grow(TERM_BYTES * (1 + terms))?;
                let verdict = solved.verdict;
                found.all.push(Variety { prime, dimension, verdict, exceptions: Vec::new() });
            }
        }
        Ok(found)
    }

    fn enqueue<'q>(&self, queue: &'q mut Queue, prime: Ideal) -> Result<&'q mut Waiting> {
        let dimension = self.ring.free_variables(&prime)?.dimension();
        let level = queue.entry(Reverse(dimension)).or_default();
        Ok(level.entry(prime).or_insert(Waiting { above: Vec::new(), periods: None }))
    }

    fn enqueue_exceptions(&self, queue: &mut Queue, solved: &Solved, number: usize) -> Result<()> {
        for prime in &solved.exceptions {
            let waiting = self.enqueue(queue, prime.clone())?;
            waiting.above.push(number);
            if let (None, Some(periods)) = (&waiting.periods, &solved.periods)
                && periods.hold_on(prime, self.ring)?
            {
                waiting.periods = Some(periods.clone());
            }
        }
        Ok(())
    }

    fn solve(&self, prime: &Ideal, inherited: Option<&Periods>) -> Result<Solved> {
        let ring = self.ring;
        let excluded = ring.components_within(prime, &self.excluded)?;
        if excluded.contains(prime) {
            return Ok(Solved::everywhere(Verdict::Excluded));
        }
        let mut solved = match inherited {
            Some(periods) => self.by_periods(periods.clone(), prime)?,
            None => self.by_general_member(prime)?,
        };
        solved.exceptions = maximal_varieties(ring, [solved.exceptions, excluded].concat())?;
        debug_assert!(!solved.exceptions.contains(prime));
        Ok(solved)
    }

    fn by_periods(&self, mut periods: Periods, prime: &Ideal) -> Result<Solved> {
        let generic = periods.generic_on(prime, self.ring)?;
        Ok(Solved { periods: Some(periods), ..generic.into() })
    }

    fn by_general_member(&self, prime: &Ideal) -> Result<Solved> {
        let members = Members::new(&self.f, self.variables, prime, self.ring, self.budget)?;
        if members.terms.is_empty() {
            return Ok(Solved::everywhere(Verdict::Zero));
        }
        if let Some(generic) = members.if_not_singular()? {
            return Ok(generic.into());
        }
        if let Some(f) = members.only_member() {
            return Ok(Solved::everywhere(self.of_polynomial(f, members.variables)?));
        }
        let place = members.random_place()?;
        if let Some(periods) = Periods::new(&members, &place)? {
            self.by_periods(periods, prime)
        } else if members.is_isolated_at(&place)? {
            Ok(by_lattice(&members)?.into())
        } else {
            self.where_not_isolated(&members)
        }
    }

    fn where_not_isolated(&self, members: &Members) -> Result<Solved> {
        let Members { ring, prime, variables, budget, .. } = *members;
        if ring.dimension(prime)? > Some(0) {
            if let Some(exceptions) = exceptions_to_triviality(members)? {
                let verdict = self.by_general_member(&self.point_of(prime, &exceptions)?)?.verdict;
                return Ok(Solved { verdict, exceptions, periods: None });
            }
        } else if ring.verifier().proof() == Proof::IfCheap {
            let numbers =
                NumberField { generators: ring.variables(), relations: prime.generators() };
            let germ = AlgebraicGerm { f: &members.polynomial(), variables, numbers: &numbers };
            let roots = b_function_over_numbers(&germ, Reach::Origin, ring.verifier(), budget)?;
            return Ok(Solved::everywhere(Verdict::Roots(roots)));
        }
        Ok(by_weyl_algebra(members)?.into())
    }

    fn of_polynomial(&self, f: Polynomial, variables: usize) -> Result<Verdict> {
        let verifier = self.ring.verifier();
        let origin = vec![Rational::new(); variables];
        let hypersurface = Hypersurface::new(f, variables, None, self.budget)?;
        let found = hypersurface.b_function(Some(&origin), verifier.proof(), self.budget)?;
        verifier.include(found.verification);
        Ok(Verdict::Roots(found.value))
    }

    /// The maximal ideal of a point on the variety that is on none of the exceptions.
    fn point_of(&self, prime: &Ideal, exceptions: &[Ideal]) -> Result<Ideal> {
        let ring = self.ring;
        let free = ring.simplest_free_variables(prime)?;
        let mut random = StdRng::seed_from_u64(0);
        let mut attempt = 0;
        loop {
            attempt += 1;
            let mut fixed = |parameter| {
                let value = Rational::from(random.random_range(-attempt..=attempt));
                ring.variable(parameter).minus(&ring.one().scaled(&value))
            };
            let fibre = ring.sum(prime, &free.free().map(&mut fixed).collect::<Vec<_>>())?;
            for point in ring.minimal_primes(&fibre)? {
                if ring.dimension(&point)? == Some(0)
                    && (attempt > RATIONAL_ATTEMPTS || ring.rational_point(&point).is_some())
                    && !ring.lies_in_any(&point, exceptions)?
                {
                    return Ok(point);
                }
            }
        }
    }
}
