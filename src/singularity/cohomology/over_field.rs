//! The same answers over a number field or a prime field.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::computation::{LocalIdeal, Origin, Question, dual_over, not_isolated, on_curve};
use super::isolation::{CURVE_SEARCH_PACE, is_plainly_not_isolated};
use super::solve::{Solution, solve};
use crate::algebra::coefficients::{Coefficients, GenericPoint, OverField, Place, specialised};
use crate::algebra::fields::field::{Field, PrimeField};
use crate::algebra::groebner::is_origin_isolated;
use crate::algebra::lifting::Image;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::verification::{Proof, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::race;

/// As `solve`. The polynomials are written as `algebra::coefficients` says, the solution's too.
pub fn solve_over(
    coefficients: &Coefficients,
    generators: &[Polynomial],
    order: &Order,
    question: Question,
    proof: Proof,
    budget: &Budget,
) -> Result<Solution> {
    let variables = order.variables();
    if *coefficients == Coefficients::Rationals {
        return solve(&LocalIdeal::new(variables, generators), order, question, proof, budget);
    }
    let polynomials = [generators, question.to_reduce()].concat();
    let computation =
        Reading { generators: generators.len(), order, question, is_isolated: false.into() };
    let verifier = Verifier::new(proof);
    let sweep = |budget: &Budget| {
        coefficients.compute(&computation, variables, &polynomials, &verifier, budget)
    };
    let find_curve = |work, budget: &Budget| {
        if computation.is_isolated.load(Relaxed) {
            return Ok(None);
        }
        let is_isolated = budget
            .within(work, |budget| is_isolated(coefficients, variables, generators, budget))?;
        computation.is_isolated.fetch_or(is_isolated == Some(true), Relaxed);
        Ok((is_isolated == Some(false)).then(on_curve))
    };
    let Image { shape, polynomials } = race(budget, CURVE_SEARCH_PACE, sweep, find_curve)?;
    let Origin::Isolated { corners } = shape else { return Err(not_isolated()) };
    let standard_monomials =
        Staircase { variables, corners: &corners }.monomials_from_one(order, budget)?;
    Ok(Solution { corners, standard_monomials, polynomials, verification: verifier.verification() })
}

/// The saturation test: exactly modulo the characteristic, and else at two random places.
fn is_isolated(
    coefficients: &Coefficients,
    variables: usize,
    generators: &[Polynomial],
    budget: &Budget,
) -> Result<bool> {
    fn test<F: Field>(
        field: &F,
        values: &[F::Elem],
        variables: usize,
        generators: &[Polynomial],
        budget: &Budget,
    ) -> Result<bool> {
        let image = |g: &Polynomial| specialised(field, g.terms(), variables, values, budget);
        let images: Vec<_> = generators.iter().map(image).collect::<Result<_>>()?;
        is_origin_isolated(field, variables, &images, budget)
    }
    if let Coefficients::Modulo(prime) = *coefficients {
        return test(&PrimeField::new(prime), &[], variables, generators, budget);
    }
    let point = GenericPoint::from(coefficients.number_field().unwrap_or_default());
    let at_a_place = || {
        let Place { field, coordinates } = point.random_place(budget)?;
        test(&field, &coordinates, variables, generators, budget)
    };
    Ok(at_a_place()? || at_a_place()?)
}

/// Reads the answer off the dual space. It gets the generators, and then the polynomials to reduce.
struct Reading<'a> {
    generators: usize,
    order: &'a Order,
    question: Question<'a>,
    is_isolated: AtomicBool,
}

impl OverField for Reading<'_> {
    type Shape = Origin;

    fn run<F: Field>(
        &self,
        field: &F,
        mut generators: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Image<Origin, F::Elem>> {
        let to_reduce = generators.split_off(self.generators);
        generators.retain(|generator| !generator.is_empty());
        if is_plainly_not_isolated(self.order.variables(), &generators) {
            return Ok(on_curve());
        }
        let Some(dual) = dual_over(field, generators, self.order, budget)? else {
            return Ok(on_curve());
        };
        self.is_isolated.store(true, Relaxed);
        let polynomials = self.question.read_off(field, &dual, &to_reduce, budget)?;
        Ok(Image { shape: Origin::Isolated { corners: dual.corners() }, polynomials })
    }
}
