//! `residue`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::zero_dimensional::Question;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, Texts, required};
use crate::tasks::fields::system::{StoredZeros, System, SystemProblem, Zeros};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Residue {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    system: System,
    #[schema(required = true, nullable = false)]
    numerator: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    system: SystemProblem,
    numerator: DecimalPolynomial,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    components: Vec<(StoredZeros, DecimalPolynomial)>,
    total: String,
}

#[derive(Serialize, ToSchema)]
pub struct LocalResidue {
    #[serde(flatten)]
    zeros: Zeros,
    /// Reduced modulo the prime. Its value at each of the points is the residue there.
    residue: Printed,
}

#[derive(Serialize, ToSchema)]
pub struct ResidueResult {
    /// By descending multiplicity.
    components: Vec<LocalResidue>,
    /// The sum over all the components' points, a rational.
    total: String,
    verification: Verification,
}

impl Task for Residue {
    const NAME: &str = "residue";
    const SUMMARY: &str = "The local Grothendieck residues of numerator/(f1...fn), and their total";
    const EXAMPLE: &str = r#"{"generators": ["(x^2 + 1)^2", "y^2 - x"], "numerator": "x^3*y + y"}"#;

    type Problem = Problem;
    type Answer = Answer;
    type Output = ResidueResult;

    fn understand(&mut self) -> Result<Problem> {
        let numerator = Texts::One("numerator", required("numerator", &mut self.numerator)?);
        let (system, numerator) = self.system.read(&mut self.common, true, Some(numerator))?;
        Ok(Problem { system, numerator: DecimalPolynomial::new(numerator[0].terms()) })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let (found, verification) = problem.system.solve(
            Question::Residue(&problem.numerator.to_polynomial()?),
            proof,
            budget,
        )?;
        let total: Polynomial = found.iter().flat_map(|part| part.polynomials[1].clone()).collect();
        let components = found.iter().map(|part| {
            Ok((StoredZeros::new(part, budget)?, DecimalPolynomial::new(&part.polynomials[0])))
        });
        let total = total.as_constant().unwrap_or_default().to_string();
        Ok((Answer { components: components.collect::<Result<_>>()?, total }, verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> ResidueResult {
        let printer = self.common.printer();
        let component = |(zeros, residue): &(StoredZeros, _)| LocalResidue {
            zeros: zeros.print(&printer),
            residue: printer.polynomial(residue),
        };
        ResidueResult {
            components: answer.components.iter().map(component).collect(),
            total: answer.total,
            verification,
        }
    }
}
