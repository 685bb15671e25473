//! Answers over Q: lifted from the modular computation, and proved where that is asked for or cheap.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::{Integer, Rational};

use super::certificate::{are_killed, are_orthogonal, heads_cover};
use super::dual::Dual;
use super::isolation::{CurveSearch, IsolationWatch, is_plainly_not_isolated};
use super::reorder::reorder;
use super::sweep::sweep;
use crate::algebra::fields::field::Field;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::staircase::{Staircase, summits_of};
use crate::algebra::polynomials::terms::image;
use crate::algebra::verification::Proof;
use crate::algebra::verification::{Verification, try_exactly};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::race::{Pace, race};

pub const CURVE_SEARCH_PACE: Pace =
    Pace { head_start: 24_000_000, first_allowance: 12_000_000, lead: 1 };

/// An ideal of the local ring at the origin.
pub struct LocalIdeal {
    variables: usize,
    generators: Vec<Terms<Integer>>,
}

impl LocalIdeal {
    pub fn new(variables: usize, generators: &[Polynomial]) -> Self {
        let generators = generators.iter().filter(|generator| !generator.is_zero());
        Self {
            variables,
            generators: generators.map(|g| clear_denominators(g.terms()).0).collect(),
        }
    }
}

/// Which polynomials are wanted besides the staircase. Only `Basis` suits a global order.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    Staircase,
    /// The reduced standard or Gröbner basis, outwards from 1.
    Basis,
    /// The reduced classes, in the sequence of the standard monomials.
    Classes,
    /// The classes whose heads divide no other head. They generate the rest.
    SummitClasses,
    NormalForms(&'a [Polynomial]),
}

pub struct Solution {
    /// Outwards from 1, like the standard monomials.
    pub corners: Vec<Monomial>,
    pub standard_monomials: Vec<Monomial>,
    /// Each with its leading or head term first.
    pub polynomials: Vec<Terms<Rational>>,
    pub verification: Verification,
}

pub(super) struct LocalComputation<'a> {
    pub ideal: &'a LocalIdeal,
    pub order: &'a Order,
    pub question: Question<'a>,
    /// Set once a sweep has ended, after which no curve need be looked for.
    is_isolated: AtomicBool,
}

pub fn solve(
    ideal: &LocalIdeal,
    order: &Order,
    question: Question,
    proof: Proof,
    budget: &Budget,
) -> Result<Solution> {
    let work_before = budget.work_done();
    let computation = LocalComputation::new(ideal, order, question);
    let mut solution = computation.solve(budget)?;
    let proved =
        try_exactly(proof, work_before, budget, |budget| computation.certify(&solution, budget))?;
    match proved {
        Some(true) => solution.verification = Verification::Proved,
        Some(false) => return Err(Error::internal("the modular answer failed its exact check")),
        None => {}
    }
    Ok(solution)
}

/// The dual space in any order, or `None` if the origin is not isolated.
pub fn dual_over<F: Field>(
    field: &F,
    generators: Vec<Terms<F::Elem>>,
    order: &Order,
    budget: &Budget,
) -> Result<Option<Dual<F::Elem>>> {
    let watch = IsolationWatch::new(order.variables(), &generators);
    if order.is_local() && order.is_graded() {
        return sweep(field, generators, order, watch, budget);
    }
    let dual = sweep(field, generators, &Order::dual_deglex(order.variables()), watch, budget)?;
    dual.map(|dual| reorder(field, &dual, order, budget)).transpose()
}

impl Computation for LocalComputation<'_> {
    /// The corners, or `None` if the origin is not isolated.
    type Shape = Option<Vec<Monomial>>;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Self::Shape, F::Elem>> {
        let images =
            self.ideal.generators.iter().map(|generator| image(field, generator)).collect();
        let Some(dual) = dual_over(field, images, self.order, budget)? else {
            return Ok(Image { shape: None, polynomials: Vec::new() });
        };
        self.is_isolated.store(true, Relaxed);
        let corners = dual.corners();
        let standard = self.standard_monomials(&corners, budget)?;
        budget.report("reading off the answer", 0, None);
        let polynomials = match self.question {
            Question::Staircase => Vec::new(),
            Question::Basis => dual.basis(field),
            Question::Classes => dual.classes(field, &standard, budget)?,
            Question::SummitClasses => {
                dual.classes(field, &summits_of(&standard, budget)?, budget)?
            }
            // Denominators are put back after lifting, so that no prime has to avoid them.
            Question::NormalForms(polynomials) => polynomials
                .iter()
                .map(|h| {
                    dual.normal_form(field, &image(field, &clear_denominators(h.terms()).0), budget)
                })
                .collect::<Result<_>>()?,
        };
        Ok(Image { shape: Some(corners), polynomials })
    }
}

impl<'a> LocalComputation<'a> {
    pub fn new(ideal: &'a LocalIdeal, order: &'a Order, question: Question<'a>) -> Self {
        Self { ideal, order, question, is_isolated: AtomicBool::new(false) }
    }

    fn standard_monomials(&self, corners: &[Monomial], budget: &Budget) -> Result<Vec<Monomial>> {
        let mut monomials =
            Staircase { variables: self.ideal.variables, corners }.monomials(budget)?;
        self.order.sort_from_one(&mut monomials, |monomial| monomial);
        Ok(monomials)
    }

    pub(super) fn solve(&self, budget: &Budget) -> Result<Solution> {
        let not_isolated = || {
            let detail = "the point is not isolated: the ideal's zeros include a curve through it, \
                          so the multiplicity is infinite";
            Error::new(ErrorCode::NotIsolated, detail)
        };
        if is_plainly_not_isolated(self.ideal.variables, &self.ideal.generators) {
            return Err(not_isolated());
        }
        let mut curve = CurveSearch::new(self.ideal.variables, &self.ideal.generators);
        let Image { shape, mut polynomials } = race(
            budget,
            CURVE_SEARCH_PACE,
            |budget| lift(self, budget),
            |work, budget| {
                let is_found =
                    !self.is_isolated.load(Relaxed) && curve.is_found_within(work, budget)?;
                Ok(is_found.then(|| Image { shape: None, polynomials: Vec::new() }))
            },
        )?;
        let corners = shape.ok_or_else(not_isolated)?;
        if let Question::NormalForms(originals) = self.question {
            for (normal_form, original) in polynomials.iter_mut().zip(originals) {
                let denominator = Rational::from(clear_denominators(original.terms()).1);
                normal_form.iter_mut().for_each(|(_, coefficient)| *coefficient /= &denominator);
            }
        }
        let standard_monomials = self.standard_monomials(&corners, budget)?;
        Ok(Solution {
            corners,
            standard_monomials,
            polynomials,
            verification: Verification::Modular,
        })
    }

    /// Checks the solution exactly. All that it takes from the modular runs is the upper bound on
    /// the multiplicity.
    pub(super) fn certify(&self, solution: &Solution, budget: &Budget) -> Result<bool> {
        let Solution { corners, standard_monomials, polynomials, .. } = solution;
        let is_standard = |(monomial, _): &(Monomial, Rational)| {
            !corners.iter().any(|corner| divides(corner, monomial))
        };
        let leads_are = |leads: &[Monomial]| {
            polynomials
                .iter()
                .map(|terms| terms.first().filter(|t| t.1 == 1).map(|t| &t.0))
                .eq(leads.iter().map(Some))
        };
        let dual_deglex = Order::dual_deglex(self.ideal.variables);
        let order = if self.order.is_local() { self.order } else { &dual_deglex };

        let members: Vec<Terms<Rational>> = match self.question {
            Question::Staircase | Question::SummitClasses => Vec::new(),
            Question::Classes => {
                budget.report("checking the certificate", 0, None);
                let is_reduced = |class: &Terms<Rational>| {
                    !class[1..].iter().any(is_standard)
                        && heads_cover(std::slice::from_ref(class), &[], order)
                };
                return Ok(leads_are(standard_monomials)
                    && polynomials.iter().all(is_reduced)
                    && are_killed(polynomials, &self.ideal.generators, budget)?);
            }
            Question::Basis => {
                let is_reduced = |element: &Terms<Rational>| {
                    let lead = self.order.key(&element[0].0);
                    element[1..]
                        .iter()
                        .all(|term| is_standard(term) && self.order.key(&term.0) < lead)
                };
                if !leads_are(corners) || !polynomials.iter().all(is_reduced) {
                    return Ok(false);
                }
                polynomials.clone()
            }
            Question::NormalForms(originals) => {
                if !polynomials.iter().flatten().all(is_standard) {
                    return Ok(false);
                }
                let difference = |(original, normal_form): (&Polynomial, &Terms<Rational>)| {
                    let negated = normal_form.iter().map(|(m, c)| (m.clone(), Rational::from(-c)));
                    original
                        .terms()
                        .iter()
                        .cloned()
                        .chain(negated)
                        .collect::<Polynomial>()
                        .into_terms()
                };
                originals.iter().zip(polynomials).map(difference).collect()
            }
        };

        let question = Question::SummitClasses;
        let witness = LocalComputation::new(self.ideal, order, question).solve(budget)?;
        let (classes, heads) = (&witness.polynomials, &witness.standard_monomials);
        budget.report("checking the certificate", 0, None);
        Ok(heads.len() == standard_monomials.len()
            && (heads == standard_monomials || !self.order.is_local())
            && heads_cover(classes, heads, order)
            && are_killed(classes, &self.ideal.generators, budget)?
            && are_orthogonal(&members, classes, heads, budget)?)
    }
}
