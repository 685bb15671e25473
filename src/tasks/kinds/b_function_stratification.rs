//! `b-function-stratification`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::stratification;
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{
    BFunctionOf, Function, FunctionProblem, Root, Symbols, store_roots,
};
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct BFunctionStratification {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    function: Function,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    global: Vec<Root>,
    strata: Vec<(StoredStratum, Vec<Root>)>,
}

#[derive(Serialize, ToSchema)]
pub struct BFunctionStratum {
    #[serde(flatten)]
    set: StratumSet,
    #[serde(flatten)]
    b: BFunctionOf,
}

#[derive(Serialize, ToSchema)]
pub struct BFunctionStratificationResult {
    global: BFunctionOf,
    /// One for each local b-function, the deepest first. They are disjoint, and cover the space.
    strata: Vec<BFunctionStratum>,
    /// The replacement for `s`, if that is a variable's name.
    symbols: BTreeMap<String, String>,
    verification: Verification,
}

impl Task for BFunctionStratification {
    const NAME: &str = "b-function-stratification";
    const SUMMARY: &str = "The local Bernstein-Sato polynomial at every point of the space";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^2*z"}"#;

    type Problem = FunctionProblem;
    type Answer = Answer;
    type Output = BFunctionStratificationResult;

    fn understand(&mut self) -> Result<FunctionProblem> {
        Ok(self.function.read(&mut self.common, false)?.0)
    }

    fn run(
        problem: FunctionProblem,
        proof: Proof,
        budget: &Budget,
    ) -> Result<(Answer, Verification)> {
        let (f, setting) = problem.load(budget)?;
        let found = stratification(&f, &setting, proof, budget)?;
        let strata = found
            .strata
            .iter()
            .map(|(set, roots)| Ok((StoredStratum::new(set, setting.n)?, store_roots(roots))));
        Ok((
            Answer { global: store_roots(&found.global), strata: strata.collect::<Result<_>>()? },
            found.verification,
        ))
    }

    fn print(&self, answer: Answer, verification: Verification) -> Self::Output {
        let printer = self.common.printer();
        let stratum = |(set, roots): (StoredStratum, _)| BFunctionStratum {
            set: set.print(&printer),
            b: BFunctionOf::new(roots, &self.common),
        };
        let mut symbols = Symbols::new(self.common.variables(), true).replaced;
        symbols.retain(|usual, _| usual == "s");
        BFunctionStratificationResult {
            global: BFunctionOf::new(answer.global, &self.common),
            strata: answer.strata.into_iter().map(stratum).collect(),
            symbols,
            verification,
        }
    }
}
