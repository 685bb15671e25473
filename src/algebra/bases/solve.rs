//! Races F4 in the order that is asked for against a change of order.

use rug::Rational;

use super::conversion::converted_basis;
use super::orders::ring_of;
use crate::algebra::coefficients::{Coefficients, OverField};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::groebner_basis;
use crate::algebra::lifting::Image;
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::verification::{Proof, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::{Pace, race};

/// F4 alone wins where the generators are nearly a basis already, or suit the weights.
const DIRECT_PACE: Pace = Pace { head_start: 4_000_000, first_allowance: 4_000_000, lead: 4 };

/// Monic, with elements ascending and terms descending.
pub struct ReducedBasis {
    /// In the ring's own variables.
    pub leading_monomials: Vec<Monomial>,
    /// They are written as `algebra::coefficients` says.
    pub elements: Vec<Terms<Rational>>,
}

#[derive(Clone, Copy)]
enum Method {
    Direct,
    Conversion,
}

struct InOrder<'a> {
    order: &'a Order,
    method: Method,
}

impl OverField for InOrder<'_> {
    type Shape = Vec<Monomial>;

    const LEARNS_FIRST: bool = true;

    fn run<F: Field>(
        &self,
        field: &F,
        generators: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Image<Vec<Monomial>, F::Elem>> {
        let polynomials = match self.method {
            Method::Direct => groebner_basis(field, &ring_of(self.order), &generators, budget)?,
            Method::Conversion => converted_basis(field, &generators, self.order, budget)?,
        };
        let shape = polynomials.iter().map(|element| element.leading_monomial().clone()).collect();
        Ok(Image { shape, polynomials })
    }
}

pub fn reduced_basis(
    coefficients: &Coefficients,
    generators: &[Polynomial],
    order: &Order,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<ReducedBasis>> {
    let variables = order.variables();
    let by = |method: Method, budget: &Budget| {
        let verifier = Verifier::new(proof);
        let computation = InOrder { order, method };
        let Image { shape, polynomials } =
            coefficients.compute(&computation, variables, generators, &verifier, budget)?;
        Ok(verifier.conclude(ReducedBasis { leading_monomials: shape, elements: polynomials }))
    };
    let is_homogeneous = |generator: &Polynomial| {
        generator
            .terms()
            .windows(2)
            .all(|pair| order.degree(&pair[0].0) == order.degree(&pair[1].0))
    };
    let suits_f4 = order.tie_break() == TieBreak::RevLex && generators.iter().all(is_homogeneous);
    if suits_f4 || *order == Order::degrevlex(variables) {
        return by(Method::Direct, budget);
    }
    let direct = |work, budget: &Budget| budget.within(work, |budget| by(Method::Direct, budget));
    race(budget, DIRECT_PACE, |budget| by(Method::Conversion, budget), direct)
}
