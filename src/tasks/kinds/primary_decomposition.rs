//! `primary-decomposition`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::zero_dimensional::Question;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, to_decimal};
use crate::tasks::fields::system::{StoredZeros, System, SystemProblem, Zeros};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct PrimaryDecomposition {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    system: System,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    components: Vec<(StoredZeros, Vec<DecimalPolynomial>)>,
}

#[derive(Serialize, ToSchema)]
pub struct PrimaryComponent {
    #[serde(flatten)]
    zeros: Zeros,
    /// The reduced, monic basis in `degrevlex`.
    primary: Vec<Printed>,
}

#[derive(Serialize, ToSchema)]
pub struct PrimaryDecompositionResult {
    /// By descending multiplicity.
    components: Vec<PrimaryComponent>,
    verification: Verification,
}

impl Task for PrimaryDecomposition {
    const NAME: &str = "primary-decomposition";
    const SUMMARY: &str = "The primary decomposition over Q of an ideal with finitely many zeros";
    const EXAMPLE: &str = r#"{"generators": ["(x^2 - 2)^2", "y^2 - 2"]}"#;

    type Problem = SystemProblem;
    type Answer = Answer;
    type Output = PrimaryDecompositionResult;

    fn understand(&mut self) -> Result<SystemProblem> {
        Ok(self.system.read(&mut self.common, false, None)?.0)
    }

    fn run(
        problem: SystemProblem,
        proof: Proof,
        budget: &Budget,
    ) -> Result<(Answer, Verification)> {
        let (found, verification) = problem.solve(Question::Primary, proof, budget)?;
        let components = found.iter().map(|part| {
            Ok((StoredZeros::new(part, budget)?, to_decimal(&part.polynomials, budget)?))
        });
        Ok((Answer { components: components.collect::<Result<_>>()? }, verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> Self::Output {
        let printer = self.common.printer();
        let component = |(zeros, primary): &(StoredZeros, Vec<_>)| PrimaryComponent {
            zeros: zeros.print(&printer),
            primary: printer.polynomials(primary),
        };
        PrimaryDecompositionResult {
            components: answer.components.iter().map(component).collect(),
            verification,
        }
    }
}
