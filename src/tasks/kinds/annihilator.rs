//! `annihilator`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::annihilator;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, to_decimal};
use crate::tasks::fields::d_module::{Function, FunctionProblem, Symbols};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Annihilator {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    function: Function,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    generators: Vec<DecimalPolynomial>,
}

#[derive(Serialize, ToSchema)]
pub struct AnnihilatorResult {
    /// The reduced, monic Gröbner basis in `degrevlex` on the variables, their derivatives, and s.
    /// `dx` is the derivative in `x`, and stands to the right of the variables.
    generators: Vec<Printed>,
    /// The replacement for each of `s`, `dx`, ... that is a variable's name.
    symbols: BTreeMap<String, String>,
    verification: Verification,
}

impl Task for Annihilator {
    const NAME: &str = "annihilator";
    const SUMMARY: &str = "The differential operators that annihilate f^s";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^3"}"#;

    type Problem = FunctionProblem;
    type Answer = Answer;
    type Output = AnnihilatorResult;

    fn understand(&mut self) -> Result<FunctionProblem> {
        Ok(self.function.read(&mut self.common, false)?.0)
    }

    fn run(
        problem: FunctionProblem,
        proof: Proof,
        budget: &Budget,
    ) -> Result<(Answer, Verification)> {
        let (generators, verification) = annihilator(&problem.load(budget)?.1, proof, budget)?;
        Ok((Answer { generators: to_decimal(&generators, budget)? }, verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> AnnihilatorResult {
        let symbols = Symbols::new(self.common.variables(), true);
        let generators = symbols.printer(&self.common).polynomials(&answer.generators);
        AnnihilatorResult { generators, symbols: symbols.replaced, verification }
    }
}
