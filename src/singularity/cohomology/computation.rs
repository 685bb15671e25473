//! A question about an ideal of the local ring, answered over any field and lifted to Q.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rug::{Integer, Rational};

use super::dual::{Dual, Relation};
use super::isolation::{CURVE_SEARCH_PACE, CurveSearch, is_plainly_not_isolated};
use super::reorder::reorder;
use super::sweep::sweep;
use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::fields::field::Field;
use crate::algebra::fields::opaque::{Opaque, hide_terms, reveal_terms};
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::staircase::{Staircase, summits_of};
use crate::algebra::polynomials::terms::image;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::race::race;

/// An ideal of the local ring at the origin.
pub struct LocalIdeal {
    pub(super) variables: usize,
    pub(super) generators: Vec<Terms<Integer>>,
}

impl LocalIdeal {
    pub fn new(variables: usize, generators: &[Polynomial]) -> Self {
        let generators = generators.iter().filter(|generator| !generator.is_zero());
        Self { variables, generators: generators.map(Polynomial::integral).collect() }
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

impl<'a> Question<'a> {
    pub(super) fn to_reduce(self) -> &'a [Polynomial] {
        if let Self::NormalForms(polynomials) = self { polynomials } else { &[] }
    }

    /// `to_reduce` holds the images of the question's polynomials.
    pub(super) fn read_off<F: Field>(
        self,
        field: &F,
        dual: &Dual<F::Elem>,
        to_reduce: &[Terms<F::Elem>],
        budget: &Budget,
    ) -> Result<Vec<Terms<F::Elem>>> {
        let standard = dual.standard_monomials(budget)?;
        budget.report("reading off the answer", 0, None);
        match self {
            Self::Staircase => Ok(Vec::new()),
            Self::Basis => Ok(dual.basis(field)),
            Self::Classes => dual.classes(field, &standard, budget),
            Self::SummitClasses => dual.classes(field, &summits_of(&standard, budget)?, budget),
            Self::NormalForms(_) => {
                to_reduce.iter().map(|h| dual.normal_form(field, h, budget)).collect()
            }
        }
    }
}

/// A `Solution` that is not yet verified.
pub struct Answer {
    pub corners: Vec<Monomial>,
    pub standard_monomials: Vec<Monomial>,
    pub polynomials: Vec<Terms<Rational>>,
}

/// The dual space in any order, or `None` if the origin is not isolated.
pub fn dual_over<F: Field>(
    field: &F,
    generators: Vec<Terms<F::Elem>>,
    order: &Order,
    budget: &Budget,
) -> Result<Option<Dual<F::Elem>>> {
    if order.is_local() && order.is_graded() {
        return sweep(field, generators, order, budget);
    }
    let dual = sweep(field, generators, &Order::dual_deglex(order.variables()), budget)?;
    dual.map(|dual| reorder(field, &dual, order, budget)).transpose()
}

/// `dual_over`, from one copy of its code for all extensions.
pub fn dual_over_extension<F: Field>(
    field: &Extension<F>,
    generators: Vec<Terms<Element<F>>>,
    order: &Order,
    budget: &Budget,
) -> Result<Option<Dual<Element<F>>>> {
    let generators = generators.into_iter().map(hide_terms).collect();
    let dual = dual_over(&Opaque::new(field), generators, order, budget)?;
    Ok(dual.map(|Dual { order, relations, weights, top_degree }| {
        let reveal = |Relation { corner, tail }| Relation { corner, tail: reveal_terms(tail) };
        Dual { order, relations: relations.into_iter().map(reveal).collect(), weights, top_degree }
    }))
}

#[derive(Debug, PartialEq)]
pub enum Origin {
    Isolated { corners: Vec<Monomial> },
    OnCurve,
}

pub fn on_curve<C>() -> Image<Origin, C> {
    Image { shape: Origin::OnCurve, polynomials: Vec::new() }
}

pub fn not_isolated() -> Error {
    let detail = "the point is not isolated: the ideal's zeros include a curve through it, \
                  so the multiplicity is infinite";
    Error::new(ErrorCode::NotIsolated, detail)
}

pub struct LocalComputation<'a> {
    pub ideal: &'a LocalIdeal,
    pub order: &'a Order,
    pub question: Question<'a>,
    /// Set once a sweep has ended, after which no curve need be looked for.
    is_isolated: AtomicBool,
}

impl Computation for LocalComputation<'_> {
    type Shape = Origin;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Origin, F::Elem>> {
        let generators = self.ideal.generators.iter().map(|terms| image(field, terms)).collect();
        let Some(dual) = dual_over(field, generators, self.order, budget)? else {
            return Ok(on_curve());
        };
        self.is_isolated.store(true, Relaxed);
        // Denominators are put back after lifting, so that no prime has to avoid them.
        let to_reduce = self.question.to_reduce().iter().map(|h| image(field, &h.integral()));
        let polynomials =
            self.question.read_off(field, &dual, &to_reduce.collect::<Vec<_>>(), budget)?;
        Ok(Image { shape: Origin::Isolated { corners: dual.corners() }, polynomials })
    }
}

impl<'a> LocalComputation<'a> {
    pub fn new(ideal: &'a LocalIdeal, order: &'a Order, question: Question<'a>) -> Self {
        debug_assert_eq!(ideal.variables, order.variables());
        debug_assert!(
            order.is_local() || matches!(question, Question::Basis | Question::Staircase)
        );
        Self { ideal, order, question, is_isolated: AtomicBool::new(false) }
    }

    pub fn lift(&self, budget: &Budget) -> Result<Answer> {
        let Image { shape, mut polynomials } = self.lift_or_find_curve(budget)?;
        let Origin::Isolated { corners } = shape else { return Err(not_isolated()) };
        if let Question::NormalForms(originals) = self.question {
            for (normal_form, original) in polynomials.iter_mut().zip(originals) {
                let (_, denominator) = clear_denominators(original.terms());
                normal_form.iter_mut().for_each(|(_, coefficient)| *coefficient /= &denominator);
            }
        }
        let staircase = Staircase { variables: self.ideal.variables, corners: &corners };
        let standard_monomials = staircase.monomials_from_one(self.order, budget)?;
        Ok(Answer { corners, standard_monomials, polynomials })
    }

    fn lift_or_find_curve(&self, budget: &Budget) -> Result<Image<Origin, Rational>> {
        let LocalIdeal { variables, generators } = self.ideal;
        if is_plainly_not_isolated(*variables, generators) {
            return Ok(on_curve());
        }
        let mut search = CurveSearch::new(*variables, generators);
        let find_curve = |work, budget: &Budget| {
            let is_found =
                !self.is_isolated.load(Relaxed) && search.is_found_within(work, budget)?;
            Ok(is_found.then(on_curve))
        };
        race(budget, CURVE_SEARCH_PACE, |budget| lift(self, budget), find_curve)
    }
}
