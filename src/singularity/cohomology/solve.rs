//! Answers over Q: lifted from the modular computation, and proved where that is asked for or cheap.

use rug::Rational;

use super::certificate::is_certified;
use super::computation::{Answer, LocalComputation, LocalIdeal, Question};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::verification::{Proof, Verification, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub struct Solution {
    /// Outwards from 1, like the standard monomials.
    pub corners: Vec<Monomial>,
    pub standard_monomials: Vec<Monomial>,
    /// Each with its leading or head term first.
    pub polynomials: Vec<Terms<Rational>>,
    pub verification: Verification,
}

/// Fails with `not_isolated` if the origin is not an isolated zero.
pub fn solve(
    ideal: &LocalIdeal,
    order: &Order,
    question: Question,
    proof: Proof,
    budget: &Budget,
) -> Result<Solution> {
    let computation = LocalComputation::new(ideal, order, question);
    let verifier = Verifier::new(proof);
    let Answer { corners, standard_monomials, polynomials } = verifier.certified(
        budget,
        |budget| computation.lift(budget),
        |answer, budget| is_certified(&computation, answer, budget),
    )?;
    Ok(Solution { corners, standard_monomials, polynomials, verification: verifier.verification() })
}
