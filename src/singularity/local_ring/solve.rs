//! The second pass, which follows the plan to the polynomials, and the answer from both.

use rug::Rational;

use super::hilbert::HilbertSeries;
use super::plan::{Plan, Question, Route};
use super::{graded, lazard};
use crate::algebra::coefficients::{Coefficients, OverField};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Ring, groebner_basis};
use crate::algebra::lifting::Image;
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::verification::{Proof, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::dual_over;

/// The polynomials are written as `algebra::coefficients` says.
pub struct LocalRing {
    /// That of the tangent cone.
    pub hilbert_series: HilbertSeries,
    /// Minimal and monic, and reduced if the dimension is 0. Elements and terms descend.
    pub standard_basis: Vec<Terms<Rational>>,
    /// The reduced basis in `degrevlex`, ascending.
    pub tangent_cone: Vec<Terms<Rational>>,
    pub members: Vec<bool>,
}

/// The local ring at the origin modulo the generators, and which of the candidates are zero in it.
pub fn local_ring(
    coefficients: &Coefficients,
    generators: &[Polynomial],
    candidates: &[Polynomial],
    order: &Order,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<LocalRing>> {
    let variables = order.variables();
    let polynomials = [generators, candidates].concat();
    let question = Question { order, generators: generators.len() };
    let verifier = Verifier::new(proof);
    let plan = coefficients.decide(&question, variables, &polynomials, &verifier, budget)?;
    let execution = Execution { question, plan };
    let Image { shape, polynomials: mut standard_basis } =
        coefficients.compute(&execution, variables, &polynomials, &verifier, budget)?;
    let tangent_cone = standard_basis.split_off(shape.corners.len());
    if !shape.agrees_with(&execution.plan) {
        return Err(Error::internal("the standard basis is not the one that was planned"));
    }
    Ok(verifier.conclude(LocalRing {
        hilbert_series: HilbertSeries::new(variables, &shape.corners_by_degree, budget)?,
        standard_basis,
        tangent_cone,
        members: shape.members,
    }))
}

/// Its polynomials are the standard basis, and then the tangent cone.
struct Execution<'a> {
    question: Question<'a>,
    plan: Plan,
}

#[derive(PartialEq)]
struct Shape {
    corners: Vec<Monomial>,
    corners_by_degree: Vec<Monomial>,
    members: Vec<bool>,
}

impl Shape {
    fn agrees_with(&self, plan: &Plan) -> bool {
        let Plan::NotIsolated { by_degree, route, .. } = plan else { return true };
        let corners = match route {
            Route::Same => &by_degree.corners,
            Route::Weighted(trace) => &trace.corners,
            Route::Homogenised(corners) => corners,
        };
        self.corners == *corners && self.corners_by_degree == by_degree.corners
    }
}

struct Bases<E> {
    by_degree: Vec<Terms<E>>,
    /// In the order that was asked for, if that is another.
    other: Option<Vec<Terms<E>>>,
    members: Vec<bool>,
}

impl Execution<'_> {
    fn bases<F: Field>(
        &self,
        field: &F,
        polynomials: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Bases<F::Elem>> {
        let [generators, candidates] = &self.question.split(polynomials);
        let Plan::NotIsolated { by_degree, route, members } = &self.plan else {
            return self.bases_if_isolated(field, generators, candidates, budget);
        };
        let order = self.question.order;
        let other = match route {
            Route::Same => None,
            Route::Weighted(trace) => {
                Some(graded::retrace(field, generators, order, trace, budget)?)
            }
            Route::Homogenised(corners) => {
                Some(lazard::retrace(field, generators, order, corners, budget)?)
            }
        };
        let order = self.question.order_by_degree();
        let by_degree = graded::retrace(field, generators, &order, by_degree, budget)?;
        Ok(Bases { by_degree, other, members: members.clone() })
    }

    fn bases_if_isolated<F: Field>(
        &self,
        field: &F,
        generators: &[Terms<F::Elem>],
        candidates: &[Terms<F::Elem>],
        budget: &Budget,
    ) -> Result<Bases<F::Elem>> {
        let dual_in = |order: &Order| {
            let dual = dual_over(field, generators.to_vec(), order, budget)?;
            dual.ok_or_else(|| Error::internal("two primes give two dimensions"))
        };
        let dual = dual_in(&self.question.order_by_degree())?;
        let mut members = Vec::new();
        for candidate in candidates {
            members.push(dual.normal_form(field, candidate, budget)?.is_empty());
        }
        let other = Some(self.question.order).filter(|&order| *order != dual.order);
        let other = other.map(dual_in).transpose()?.map(|dual| dual.basis(field));
        Ok(Bases { by_degree: dual.basis(field), other, members })
    }

    /// The initial forms of a standard basis generate the tangent cone's ideal.
    fn tangent_cone<F: Field>(
        &self,
        field: &F,
        basis: &[Terms<F::Elem>],
        budget: &Budget,
    ) -> Result<Vec<Terms<F::Elem>>> {
        let initial_form = |element: &Terms<F::Elem>| -> Terms<F::Elem> {
            let degree = element.leading_monomial().degree();
            element
                .iter()
                .take_while(|(monomial, _)| monomial.degree() == degree)
                .cloned()
                .collect()
        };
        let mut forms: Vec<_> = basis.iter().map(initial_form).collect();
        let variables = self.question.order.variables();
        if self.question.order_by_degree() != Order::local(vec![1; variables], TieBreak::RevLex) {
            return groebner_basis(field, &Ring::degrevlex(variables), &forms, budget);
        }
        // In each degree that order is `degrevlex`, and the initial forms are reduced.
        Order::degrevlex(variables).sort_from_one(&mut forms, |form| form.leading_monomial());
        Ok(forms)
    }
}

impl OverField for Execution<'_> {
    type Shape = Shape;

    fn run<F: Field>(
        &self,
        field: &F,
        polynomials: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Image<Shape, F::Elem>> {
        let leads = |basis: &[Terms<F::Elem>]| {
            basis.iter().map(|element| element.leading_monomial().clone()).collect()
        };
        let Bases { by_degree, other, members } = self.bases(field, polynomials, budget)?;
        let cone = self.tangent_cone(field, &by_degree, budget)?;
        let corners_by_degree = leads(&by_degree);
        let mut polynomials = other.unwrap_or(by_degree);
        let shape = Shape { corners: leads(&polynomials), corners_by_degree, members };
        polynomials.extend(cone);
        Ok(Image { shape, polynomials })
    }
}
