//! `annihilator`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::syntax::{DecimalPolynomial, Printed, Subject};
use crate::tasks::declare::StandsFor::Powers;
use crate::tasks::declare::{Purpose, request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{FunctionProblem, Scale, Symbols, check_function};
use crate::tasks::fields::factors::FactorsProblem;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::fields::texts::{PolynomialList, SubjectFields};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Annihilator {
        #[shared] common: Common,
        /// The polynomial. A list is the `factors`.
        #[field(Function, "Polynomial", stands_for = Powers)]
        f: Option<String>,
        /// In place of `f`: polynomials f1, ..., fp, for the annihilator of f1^s1 ... fp^sp.
        #[field(Factors, "Factors", help = "Take even one polynomial for a list of factors")]
        factors: Option<PolynomialList>,
        /// A hint: positive weights for which `f` is homogeneous, or nearly. They can change the time
        /// taken, and are found by themselves otherwise.
        #[field(Weights, "Weights", purpose = Purpose::Setting)]
        weights: Option<Vec<u32>>,
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Problem {
    Function(FunctionProblem),
    Factors(FactorsProblem),
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    generators: Vec<DecimalPolynomial>,
}

result! {
    pub struct AnnihilatorResult {
        /// The reduced, monic Gröbner basis in `degrevlex` on the variables, their derivatives, and s or
        /// s1, ..., sp. `dx` is the derivative in `x`, and stands to the right of the variables.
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
    const GALLERY: &[(&str, &str)] = &[
        ("The Whitney umbrella", r#"{"f": "x^2 - y^2*z"}"#),
        ("A cusp and a line", r#"{"factors": ["x^2 + y^3", "y"]}"#),
    ];
    const TAKES_ANY_SINGULARITY: bool = true;

    type Problem = Problem;
    type Answer = Answer;
    type Output = AnnihilatorResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let Self { common, f, factors, weights } = self;
        let fields = SubjectFields::FunctionOrFactors { f, factors };
        let weights = weights.as_deref();
        match reader.read(common, fields, None)?.subject {
            Subject::Polynomial(f) => {
                check_function(&f, common)?;
                FunctionProblem::new(&f, Scale::DoesNotCount, weights, common)
                    .map(Problem::Function)
            }
            Subject::List(factors) => {
                FactorsProblem::new(&factors, weights, common).map(Problem::Factors)
            }
        }
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let hypersurface = match problem {
            Problem::Function(function) => function.load(budget)?,
            Problem::Factors(factors) => factors.load(budget)?,
        };
        let Verified { value, verification } = hypersurface.annihilator(proof, budget)?;
        Ok(Verified { value: Answer { generators: to_decimal(&value, budget)? }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<AnnihilatorResult> {
        let symbols = match &self.factors {
            Some(factors) => Symbols::with_exponents(self.common.variables(), factors.count()),
            None => Symbols::with_s(self.common.variables()),
        };
        let generators = symbols.printer(&self.common).polynomials(&answer.generators);
        Ok(AnnihilatorResult { generators, symbols: symbols.replaced, verification })
    }
}
