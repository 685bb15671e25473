//! `b-function-stratification`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{
    BFunctionOf, Function, FunctionProblem, Root, Scale, Symbols, store_roots,
};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct BFunctionStratification {
        #[shared] common: Common,
        #[shared] function: Function,
    }
}

#[derive(Serialize, Deserialize)]
struct StratumWithRoots {
    set: StoredStratum,
    roots: Vec<Root>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    global: Vec<Root>,
    strata: Vec<StratumWithRoots>,
}

result! {
    pub struct BFunctionStratum {
        #[shared] set: StratumSet,
        #[shared] b: BFunctionOf,
    }
}

result! {
    pub struct BFunctionStratificationResult {
        #[field(Part, "Global", fields = BFunctionOf::fields())]
        global: BFunctionOf,
        /// One for each local b-function, the deepest first. They are disjoint, and cover the space.
        #[field(Parts, "Strata", each = "Stratum", fields = BFunctionStratum::fields())]
        strata: Vec<BFunctionStratum>,
        /// The replacement for `s`, if that is a variable's name.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for BFunctionStratification {
    const NAME: &str = "b-function-stratification";
    const TITLE: &str = "Stratification by b-function";
    const QUESTION: &str = "Its local b-function at every point";
    const SUMMARY: &str = "The local Bernstein-Sato polynomial at every point of the space";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^2*z"}"#;
    const GALLERY: &[(&str, &str)] = &[("Oaku's surface", r#"{"f": "x^3 - y^2*z^2"}"#)];
    const TAKES_ANY_SINGULARITY: bool = true;

    type Problem = FunctionProblem;
    type Answer = Answer;
    type Output = BFunctionStratificationResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<FunctionProblem> {
        let read = self.function.read(&mut self.common, reader)?;
        self.function.problem(&read, Scale::DoesNotCount, &self.common)
    }

    fn run(problem: FunctionProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let Verified { value: found, verification } =
            problem.load(budget)?.stratification(proof, budget)?;
        let mut strata = Vec::new();
        for stratum in &found.strata {
            let roots = store_roots(&stratum.roots);
            strata.push(StratumWithRoots { set: StoredStratum::new(&stratum.set)?, roots });
        }
        Ok(Verified { value: Answer { global: store_roots(&found.global), strata }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Self::Output {
        let printer = self.common.printer();
        let stratum = |StratumWithRoots { set, roots }| BFunctionStratum {
            set: set.print(&printer),
            b: BFunctionOf::new(roots, &self.common),
        };
        let mut symbols = Symbols::with_s(self.common.variables()).replaced;
        symbols.retain(|usual, _| usual == "s");
        BFunctionStratificationResult {
            global: BFunctionOf::new(answer.global, &self.common),
            strata: answer.strata.into_iter().map(stratum).collect(),
            symbols,
            verification,
        }
    }
}
