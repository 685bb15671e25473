//! `annihilator`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{Function, FunctionProblem, Scale, Symbols};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Annihilator {
        #[shared] common: Common,
        #[shared] function: Function,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    generators: Vec<DecimalPolynomial>,
}

result! {
    pub struct AnnihilatorResult {
        /// The reduced, monic Gröbner basis in `degrevlex` on the variables, their derivatives, and s.
        /// `dx` is the derivative in `x`, and stands to the right of the variables.
        #[field(Operators, "Generators")]
        generators: Vec<Printed>,
        /// The replacement for each of `s`, `dx`, ... that is a variable's name.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Annihilator {
    const NAME: &str = "annihilator";
    const TITLE: &str = "Annihilator";
    const QUESTION: &str = "The differential operators that annihilate fˢ";
    const SUMMARY: &str = "The differential operators that annihilate f^s";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^3"}"#;
    const GALLERY: &[(&str, &str)] = &[("The Whitney umbrella", r#"{"f": "x^2 - y^2*z"}"#)];
    const TAKES_ANY_SINGULARITY: bool = true;

    type Problem = FunctionProblem;
    type Answer = Answer;
    type Output = AnnihilatorResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<FunctionProblem> {
        let read = self.function.read(&mut self.common, reader)?;
        self.function.problem(&read, Scale::DoesNotCount, &self.common)
    }

    fn run(problem: FunctionProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let Verified { value, verification } = problem.load(budget)?.annihilator(proof, budget)?;
        Ok(Verified { value: Answer { generators: to_decimal(&value, budget)? }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> AnnihilatorResult {
        let symbols = Symbols::with_s(self.common.variables());
        let generators = symbols.printer(&self.common).polynomials(&answer.generators);
        AnnihilatorResult { generators, symbols: symbols.replaced, verification }
    }
}
