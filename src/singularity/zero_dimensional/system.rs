//! A system of polynomials, and its sets of conjugate zeros.

use rug::Rational;

use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::translated;
use crate::algebra::sorting::sort_by_key;
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::parallel;
use crate::singularity::cohomology::{self, LocalIdeal, Question};

/// Below this much work, exact arithmetic is about as quick as lifting.
const EXACT_WORK: u64 = 5_000_000;

#[derive(Clone, Copy)]
pub struct System<'a> {
    pub generators: &'a [Polynomial],
    pub variables: usize,
    /// Picks one zero. Only that then has to be isolated.
    pub point: Option<&'a [Rational]>,
}

/// A set of conjugate zeros.
pub struct Zeros {
    /// Their maximal ideal over Q.
    pub prime: Ideal,
    /// How many they are.
    pub points: usize,
    /// Of each.
    pub multiplicity: usize,
}

/// The size of a set of conjugate zeros, as a computation at their prime finds it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Size {
    pub points: usize,
    pub multiplicity: usize,
}

impl Zeros {
    pub(super) fn new(prime: Ideal, Size { points, multiplicity }: Size) -> Self {
        Self { prime, points, multiplicity }
    }
}

/// The system near the zeros of one prime.
pub(super) struct AtPrime<'a> {
    pub system: System<'a>,
    pub prime: Ideal,
    is_simple: bool,
    ring: &'a PolynomialRing<'a>,
    budget: &'a Budget,
}

struct Primes {
    primes: Vec<Ideal>,
    /// Whether a count has shown that every zero has the multiplicity 1.
    are_simple: bool,
}

impl AtPrime<'_> {
    /// If the zeros are known to be simple.
    pub fn simple_size(&self) -> Result<Option<Size>> {
        let points = self.ring.degree(&self.prime)? as usize;
        Ok(self.is_simple.then_some(Size { points, multiplicity: 1 }))
    }

    pub fn solve<C: Computation>(&self, computation: &C) -> Result<Image<C::Shape, Rational>> {
        self.ring.verifier().exact_or_lifted(computation, EXACT_WORK, self.budget)
    }
}

impl System<'_> {
    /// An answer for each prime over Q, or for the point alone, by descending multiplicity.
    pub(super) fn at_each_prime<T: Send>(
        self,
        answer: impl Fn(AtPrime) -> Result<T> + Sync,
        zeros_of: fn(&T) -> &Zeros,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Verified<Vec<T>>> {
        let ring = &PolynomialRing::new(vec![1; self.variables], proof, budget);
        let Primes { primes, are_simple } = match self.point {
            Some(point) => {
                let primes = Vec::from_iter(self.prime_of_point(point, ring, budget)?);
                Primes { primes, are_simple: false }
            }
            None => self.all_primes(ring, budget)?,
        };
        let at = |prime| AtPrime { system: self, prime, is_simple: are_simple, ring, budget };
        let mut answers = parallel::map(primes.into_iter(), |prime| answer(at(prime)))?;
        sort_by_key(&mut answers, |answer| {
            let Zeros { multiplicity, points, .. } = *zeros_of(answer);
            (std::cmp::Reverse(multiplicity), points)
        });
        Ok(ring.verifier().conclude(answers))
    }

    fn all_primes(self, ring: &PolynomialRing, budget: &Budget) -> Result<Primes> {
        budget.report("finding the zeros", 0, None);
        let ideal = ring.ideal(self.generators)?;
        if let Some(dimension @ 1..) = ring.dimension(&ideal)? {
            let detail = format!(
                "the generators have infinitely many common zeros, in a set of dimension \
                 {dimension}; `point` picks an isolated one"
            );
            return Err(Error::new(ErrorCode::NotZeroDimensional, detail));
        }
        let primes = ring.minimal_primes(&ideal)?;
        let points: u64 = primes.iter().map(|prime| ring.degree(prime)).sum::<Result<_>>()?;
        Ok(Primes { are_simple: points == ring.degree(&ideal)?, primes })
    }

    /// `None` if the point is no zero, and an error if it is not an isolated one.
    fn prime_of_point(
        self,
        point: &[Rational],
        ring: &PolynomialRing,
        budget: &Budget,
    ) -> Result<Option<Ideal>> {
        let centred = self.generators.iter().map(|generator| translated(generator, point, budget));
        let local = LocalIdeal::new(self.variables, &centred.collect::<Result<Vec<_>>>()?);
        let order = Order::dual_deglex(self.variables);
        let found = cohomology::solve(&local, &order, Question::Staircase, Proof::IfCheap, budget)?;
        (!found.standard_monomials.is_empty()).then(|| ring.ideal_of_point(point)).transpose()
    }
}
