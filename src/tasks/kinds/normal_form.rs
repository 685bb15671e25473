//! `normal-form`

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::Question;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::AnyField;
use crate::tasks::fields::common::{Common, required};
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::{load, store, to_decimal};
use crate::tasks::fields::texts::{OtherField, PolynomialList};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct NormalForm {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: LocalOrder,
        /// The polynomials to reduce, in the same coordinates as `f` or `generators`.
        #[field(Polynomials, "To reduce")]
        #[schema(required = true, nullable = false)]
        reduce: Option<PolynomialList>,
    }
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

result! {
    pub struct NormalFormResult {
        /// The dimension of the local ring modulo the ideal.
        #[field(Count, "Multiplicity")]
        multiplicity: usize,
        /// For each polynomial, the one combination of standard monomials that is congruent to it.
        #[field(Polynomials, "Normal forms")]
        normal_forms: Vec<Printed>,
        /// For each polynomial, whether it is in the ideal of the local ring.
        #[field(Truths, "Members")]
        members: Vec<bool>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for NormalForm {
    const NAME: &str = "normal-form";
    const TITLE: &str = "Normal forms";
    const QUESTION: &str = "Is another polynomial in its ideal? Normal forms";
    const SUMMARY: &str = "Normal forms modulo an ideal of the local ring, and membership in it";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^7 + x*y^5", "reduce": ["x*y^5", "x^3*y"]}"#;
    const GALLERY: &[(&str, &str)] = &[(
        "Is f in its Jacobian ideal?",
        r#"{"f": "x^3 + y^7 + x*y^5", "reduce": ["x^3 + y^7 + x*y^5", "x^4"]}"#,
    )];

    type Problem = Problem;
    type Answer = Answer;
    type Output = NormalFormResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        self.field.declare(reader);
        let reduce = OtherField::List("reduce", required("reduce", &mut self.reduce)?);
        let read = self.ideal.read(&mut self.common, Some(reduce), reader)?;
        let order = self.order.resolve(&self.common, reader)?;
        let ideal = LocalProblem::new(&read.generators, order, self.field.settle(reader))?;
        Ok(Problem { ideal, reduce: store(&read.others) })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let reduce = load(&problem.reduce)?;
        let solution = problem.ideal.solve(Question::NormalForms(&reduce), proof, budget)?;
        let value = Answer {
            multiplicity: solution.standard_monomials.len(),
            normal_forms: to_decimal(&solution.polynomials, budget)?,
        };
        Ok(Verified { value, verification: solution.verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<NormalFormResult> {
        Ok(NormalFormResult {
            multiplicity: answer.multiplicity,
            normal_forms: self.field.printer(&self.common).polynomials(&answer.normal_forms),
            members: answer.normal_forms.iter().map(DecimalPolynomial::is_zero).collect(),
            verification,
        })
    }
}
