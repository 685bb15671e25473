//! `standard-basis`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::Question;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, to_decimal};
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct StandardBasis {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    ideal: IdealAtPoint,
    #[serde(flatten)]
    order: LocalOrder,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub basis: Vec<DecimalPolynomial>,
    pub standard_monomials: Vec<Monomial>,
}

#[derive(Serialize, ToSchema)]
pub struct StandardBasisResult {
    /// The dimension of the local ring modulo the ideal.
    multiplicity: usize,
    /// Reduced and monic, so unique. Elements and terms both descend in the order.
    basis: Vec<Printed>,
    /// The monomials that no leading term divides, descending from 1.
    standard_monomials: Vec<Printed>,
    verification: Verification,
}

impl Task for StandardBasis {
    const NAME: &str = "standard-basis";
    const SUMMARY: &str = "The reduced standard basis of an ideal in the local ring at a point";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^7 + x*y^5"}"#;

    type Problem = LocalProblem;
    type Answer = Answer;
    type Output = StandardBasisResult;

    fn understand(&mut self) -> Result<LocalProblem> {
        let (generators, _) = self.ideal.read(&mut self.common, None)?;
        Ok(LocalProblem::new(&generators, self.order.resolve(&self.common)?))
    }

    fn run(problem: LocalProblem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let solution = problem.solve(Question::Basis, proof, budget)?;
        let basis = to_decimal(&solution.polynomials, budget)?;
        Ok((
            Answer { basis, standard_monomials: solution.standard_monomials },
            solution.verification,
        ))
    }

    fn print(&self, answer: Answer, verification: Verification) -> StandardBasisResult {
        let printer = self.common.printer();
        StandardBasisResult {
            multiplicity: answer.standard_monomials.len(),
            basis: printer.polynomials(&answer.basis),
            standard_monomials: printer.monomials(&answer.standard_monomials),
            verification,
        }
    }
}
