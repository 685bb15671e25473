//! What stands behind an answer.

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

/// What a proof that was not asked for may take, and the answer before it: a few milliseconds.
const FREE_PROOF_WORK: u64 = 1_000_000;
/// Two primes that disagree so often point to a number too complicated to recover from one prime.
pub const MODULAR_ATTEMPTS: usize = 3;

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

/// Runs `exact` if a proof is asked for, or if it and the work since `start` are both small.
pub fn try_exactly<T>(
    proof: Proof,
    start: u64,
    budget: &Budget,
    exact: impl FnOnce(&Budget) -> Result<T>,
) -> Result<Option<T>> {
    if proof == Proof::Required {
        exact(budget).map(Some)
    } else if budget.work_done() - start < FREE_PROOF_WORK {
        budget.within(FREE_PROOF_WORK, exact)
    } else {
        Ok(None)
    }
}

/// The exact answer if a proof is asked for or it takes less than `exact_work`, and else the lifted one.
pub fn exact_or_lifted<C: Computation>(
    computation: &C,
    proof: Proof,
    exact_work: u64,
    budget: &Budget,
) -> Result<(Image<C::Shape, Rational>, Verification)> {
    let exact = |budget: &Budget| computation.run(&Rationals, budget);
    Ok(
        match if proof == Proof::Required {
            Some(exact(budget)?)
        } else {
            budget.within(exact_work, exact)?
        } {
            Some(image) => (image, Verification::Proved),
            None => (lift(computation, budget)?, Verification::Modular),
        },
    )
}

/// An answer that holds only small numbers: exact, or else the same modulo two random primes.
pub fn settle<T: PartialEq + Send>(
    proof: Proof,
    budget: &Budget,
    modular: impl Fn(&SmallField, &Budget) -> Result<T> + Sync,
    exact: impl Fn(&Budget) -> Result<T>,
) -> Result<(T, Verification)> {
    let start = budget.work_done();
    for _ in 0..if proof == Proof::Required { 0 } else { MODULAR_ATTEMPTS } {
        let mut both = parallel::map(0..2, |_| modular(&SmallField::random(), budget))?;
        if let Some(answer) = both.pop().filter(|second| *second == both[0]) {
            let proved = try_exactly(Proof::IfCheap, start, budget, &exact)?;
            return Ok(proved
                .map_or((answer, Verification::Modular), |answer| (answer, Verification::Proved)));
        }
    }
    Ok((exact(budget)?, Verification::Proved))
}
