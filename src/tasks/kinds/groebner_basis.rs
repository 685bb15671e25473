//! `groebner-basis`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::syntax::Printed;
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::orders::GlobalOrder;
use crate::tasks::kinds::standard_basis::{Answer, StandardBasis};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct GroebnerBasis {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    ideal: IdealAtPoint,
    #[serde(flatten)]
    order: GlobalOrder,
}

#[derive(Serialize, ToSchema)]
pub struct GroebnerBasisResult {
    /// The dimension of the polynomial ring modulo the primary component.
    multiplicity: usize,
    /// Reduced and monic, so unique. Elements ascend in the order, and their terms descend.
    basis: Vec<Printed>,
    /// The monomials that no leading term divides, ascending from 1.
    standard_monomials: Vec<Printed>,
    verification: Verification,
}

impl Task for GroebnerBasis {
    const NAME: &str = "groebner-basis";
    const SUMMARY: &str = "The reduced Gröbner basis of an ideal's primary component at a point";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^6 + x^2*y^2", "order": "deglex"}"#;

    type Problem = LocalProblem;
    type Answer = Answer;
    type Output = GroebnerBasisResult;

    fn understand(&mut self) -> Result<LocalProblem> {
        let (generators, _) = self.ideal.read(&mut self.common, None)?;
        Ok(LocalProblem::new(&generators, self.order.resolve(&self.common)?))
    }

    fn run(problem: LocalProblem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        StandardBasis::run(problem, proof, budget)
    }

    fn print(&self, answer: Answer, verification: Verification) -> GroebnerBasisResult {
        let printer = self.common.printer();
        GroebnerBasisResult {
            multiplicity: answer.standard_monomials.len(),
            basis: printer.polynomials(&answer.basis),
            standard_monomials: printer.monomials(&answer.standard_monomials),
            verification,
        }
    }
}
