//! `normal-form`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::Question;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, Texts, load, required, store, to_decimal};
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct NormalForm {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    ideal: IdealAtPoint,
    #[serde(flatten)]
    order: LocalOrder,
    /// The polynomials to reduce, in the same coordinates as `f` or `generators`.
    #[schema(required = true, nullable = false)]
    reduce: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    ideal: LocalProblem,
    reduce: Vec<DecimalPolynomial>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    multiplicity: usize,
    normal_forms: Vec<DecimalPolynomial>,
}

#[derive(Serialize, ToSchema)]
pub struct NormalFormResult {
    /// The dimension of the local ring modulo the ideal.
    multiplicity: usize,
    /// For each polynomial, the one combination of standard monomials that is congruent to it.
    normal_forms: Vec<Printed>,
    /// For each polynomial, whether it is in the ideal of the local ring.
    members: Vec<bool>,
    verification: Verification,
}

impl Task for NormalForm {
    const NAME: &str = "normal-form";
    const SUMMARY: &str = "Normal forms modulo an ideal of the local ring, and membership in it";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^7 + x*y^5", "reduce": ["x*y^5", "x^3*y"]}"#;

    type Problem = Problem;
    type Answer = Answer;
    type Output = NormalFormResult;

    fn understand(&mut self) -> Result<Problem> {
        let reduce = Texts::List("reduce", required("reduce", &mut self.reduce)?);
        let (generators, reduce) = self.ideal.read(&mut self.common, Some(reduce))?;
        let ideal = LocalProblem::new(&generators, self.order.resolve(&self.common)?);
        Ok(Problem { ideal, reduce: store(&reduce) })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let solution =
            problem.ideal.solve(Question::NormalForms(&load(&problem.reduce)?), proof, budget)?;
        let normal_forms = to_decimal(&solution.polynomials, budget)?;
        let multiplicity = solution.standard_monomials.len();
        Ok((Answer { multiplicity, normal_forms }, solution.verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> NormalFormResult {
        NormalFormResult {
            multiplicity: answer.multiplicity,
            normal_forms: self.common.printer().polynomials(&answer.normal_forms),
            members: answer.normal_forms.iter().map(|form| form.monomials().len() == 0).collect(),
            verification,
        }
    }
}
