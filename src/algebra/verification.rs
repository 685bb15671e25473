//! What stands behind an answer. Only a `Verifier` decides between `modular` and `proved`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;

/// What a proof that was not asked for may take, and the answer before it: a few milliseconds.
const FREE_PROOF_WORK: u64 = 1_000_000;
/// Two primes that disagree so often point to a number too complicated to recover from one prime.
const MODULAR_ATTEMPTS: usize = 3;

/// How sure an answer is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Verification {
    /// Found modulo primes, and confirmed by a whole run at a fresh random prime.
    Modular,
    /// Exact over the rationals, or checked by an exact certificate.
    Proved,
}

/// Whether an answer has to be proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// However long it takes.
    Required,
    /// Only where it takes a few milliseconds.
    IfCheap,
}

impl Proof {
    /// What a request's `prove` asks for.
    pub fn asked(prove: bool) -> Self {
        if prove { Self::Required } else { Self::IfCheap }
    }
}

/// A value, and how sure it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Verified<T> {
    pub value: T,
    pub verification: Verification,
}

/// Runs the steps of one computation, exactly or modulo primes, and remembers which it was. The
/// answer is proved until a step rests on primes alone.
pub struct Verifier {
    proof: Proof,
    rests_on_primes: AtomicBool,
}

impl Verifier {
    pub fn new(proof: Proof) -> Self {
        Self { proof, rests_on_primes: AtomicBool::new(false) }
    }

    pub fn proof(&self) -> Proof {
        self.proof
    }

    /// Of all the steps so far.
    pub fn verification(&self) -> Verification {
        if self.rests_on_primes.load(Relaxed) {
            Verification::Modular
        } else {
            Verification::Proved
        }
    }

    pub fn conclude<T>(&self, value: T) -> Verified<T> {
        Verified { value, verification: self.verification() }
    }

    /// Counts steps that another verifier ran.
    pub fn include(&self, verification: Verification) {
        self.rests_on_primes.fetch_or(verification == Verification::Modular, Relaxed);
    }

    fn accept_modular<T>(&self, value: T) -> T {
        debug_assert_eq!(self.proof, Proof::IfCheap);
        self.include(Verification::Modular);
        value
    }

    /// Runs `exact` to its end if a proof is required, and else for at most `work`.
    fn attempt<T>(
        &self,
        work: u64,
        budget: &Budget,
        exact: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.proof {
            Proof::Required => exact(budget).map(Some),
            Proof::IfCheap if work == 0 => Ok(None),
            Proof::IfCheap => budget.within(work, exact),
        }
    }

    /// The exact answer if a proof is required or it takes less than `exact_work`, and else the
    /// lifted one.
    pub fn exact_or_lifted<C: Computation>(
        &self,
        computation: &C,
        exact_work: u64,
        budget: &Budget,
    ) -> Result<Image<C::Shape, Rational>> {
        let exact = |budget: &Budget| computation.run(&Rationals, budget);
        self.exact_or_else(exact_work, budget, exact, |budget| lift(computation, budget))
    }

    /// The same, for any two ways to one answer.
    pub fn exact_or_else<T>(
        &self,
        exact_work: u64,
        budget: &Budget,
        exact: impl FnOnce(&Budget) -> Result<T>,
        modular: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<T> {
        match self.attempt(exact_work, budget, exact)? {
            Some(answer) => Ok(answer),
            None => Ok(self.accept_modular(modular(budget)?)),
        }
    }

    /// The modular answer, with its certificate checked if that is required or both are cheap.
    pub fn certified<T>(
        &self,
        budget: &Budget,
        modular: impl FnOnce(&Budget) -> Result<T>,
        is_certified: impl FnOnce(&T, &Budget) -> Result<bool>,
    ) -> Result<T> {
        let start = budget.work_done();
        let answer = modular(budget)?;
        let work = free_proof_work(budget.work_done() - start);
        match self.attempt(work, budget, |budget| is_certified(&answer, budget))? {
            Some(true) => Ok(answer),
            Some(false) => Err(Error::internal("the modular answer failed its exact check")),
            None => Ok(self.accept_modular(answer)),
        }
    }

    /// An answer that holds only small numbers. `modular` gives what two random primes agree on, if
    /// they do. `exact` takes over if a proof is required, both are cheap, or they keep disagreeing.
    pub fn agreed_or_exact<T>(
        &self,
        budget: &Budget,
        mut modular: impl FnMut(&Budget) -> Result<Option<T>>,
        exact: impl Fn(Option<&T>, &Budget) -> Result<T>,
    ) -> Result<T> {
        let start = budget.work_done();
        if self.proof == Proof::IfCheap {
            for _ in 0..MODULAR_ATTEMPTS {
                let Some(answer) = modular(budget)? else { continue };
                let work = free_proof_work(budget.work_done() - start);
                let proved = self.attempt(work, budget, |budget| exact(Some(&answer), budget))?;
                return Ok(proved.unwrap_or_else(|| self.accept_modular(answer)));
            }
        }
        exact(None, budget)
    }

    /// What two random primes agree on, for a step that has no exact form. It is `None` if a proof
    /// is required, or they keep disagreeing.
    pub fn agreed<T>(&self, mut modular: impl FnMut() -> Result<Option<T>>) -> Result<Option<T>> {
        if self.proof == Proof::IfCheap {
            for _ in 0..MODULAR_ATTEMPTS {
                if let Some(answer) = modular()? {
                    return Ok(Some(self.accept_modular(answer)));
                }
            }
        }
        Ok(None)
    }
}

/// What a proof that was not asked for may take, after so much modular work.
pub fn free_proof_work(modular_work: u64) -> u64 {
    if modular_work < FREE_PROOF_WORK { FREE_PROOF_WORK } else { 0 }
}

/// The answer of a random run, if a second run gives the same.
pub fn same_twice<T: PartialEq>(run: impl Fn() -> Result<T>) -> Result<Option<T>> {
    let first = run()?;
    Ok((first == run()?).then_some(first))
}

/// `same_twice`, on two cores if one is idle.
pub fn same_side_by_side<T: PartialEq + Send>(
    run: impl Fn() -> Result<T> + Sync,
) -> Result<Option<T>> {
    let (first, second) = parallel::join(&run, &run);
    let first = first?;
    Ok((first == second?).then_some(first))
}

/// The answer at two random primes, if it is the same.
pub fn at_two_primes<T: PartialEq + Send>(
    run: impl Fn(&SmallField) -> Result<T> + Sync,
) -> Result<Option<T>> {
    same_side_by_side(|| run(&SmallField::random()))
}
