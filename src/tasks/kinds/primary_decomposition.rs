//! `primary-decomposition`

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::zero_dimensional::primary_decomposition;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::fields::system::{Generators, StoredZeros, System, SystemProblem, Zeros};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct PrimaryDecomposition {
        #[shared] common: Common,
        #[shared] system: System,
    }
}

#[derive(Serialize, Deserialize)]
struct StoredComponent {
    zeros: StoredZeros,
    primary: Vec<DecimalPolynomial>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    components: Vec<StoredComponent>,
}

result! {
    pub struct PrimaryComponent {
        #[shared] zeros: Zeros,
        /// The reduced, monic basis in `degrevlex`.
        #[field(Polynomials, "Primary")]
        primary: Vec<Printed>,
    }
}

result! {
    pub struct PrimaryDecompositionResult {
        /// By descending multiplicity.
        #[field(Parts, "Components", each = "Component", fields = PrimaryComponent::fields())]
        components: Vec<PrimaryComponent>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for PrimaryDecomposition {
    const NAME: &str = "primary-decomposition";
    const TITLE: &str = "Primary decomposition";
    const QUESTION: &str = "The common zeros of a system, with multiplicities";
    const SUMMARY: &str = "The primary decomposition over Q of an ideal with finitely many zeros";
    const EXAMPLE: &str = r#"{"generators": ["(x^2 - 2)^2", "y^2 - 2"]}"#;
    const GALLERY: &[(&str, &str)] = &[(
        "A rose and a circle",
        r#"{"generators": ["(x^2 + y^2)^2 + 3*x^2*y - y^3", "x^2 + y^2 - 1"]}"#,
    )];

    type Problem = SystemProblem;
    type Answer = Answer;
    type Output = PrimaryDecompositionResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<SystemProblem> {
        Ok(self.system.read(&mut self.common, Generators::OfIdeal, None, reader)?.problem)
    }

    fn run(problem: SystemProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let Verified { value: found, verification } =
            problem.solve(|system| primary_decomposition(system, proof, budget))?;
        let mut components = Vec::new();
        for part in &found {
            components.push(StoredComponent {
                zeros: StoredZeros::new(&part.zeros, budget)?,
                primary: to_decimal(&part.primary, budget)?,
            });
        }
        Ok(Verified { value: Answer { components }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<Self::Output> {
        let printer = self.common.printer();
        let component = |stored: &StoredComponent| PrimaryComponent {
            zeros: stored.zeros.print(&printer),
            primary: printer.polynomials(&stored.primary),
        };
        Ok(PrimaryDecompositionResult {
            components: answer.components.iter().map(component).collect(),
            verification,
        })
    }
}
