//! `b-function-stratification`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::syntax::Printed;
use crate::tasks::declare::Purpose::Manner;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{
    BFunctionOf, Function, FunctionProblem, Root, Scale, StoredEquation, Symbols, store_roots,
};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct BFunctionStratification {
        #[shared] common: Common,
        #[shared] function: Function,
        /// Whether to give operators of the functional equation on each stratum.
        #[field(Switch, "With operators", purpose = Manner)]
        #[serde(default)]
        operator: bool,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    #[serde(flatten)]
    function: FunctionProblem,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    operator: bool,
}

#[derive(Serialize, Deserialize)]
struct StratumWithRoots {
    set: StoredStratum,
    roots: Vec<Root>,
    /// Empty unless they were asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    operators: Vec<StoredEquation>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    global: Vec<Root>,
    strata: Vec<StratumWithRoots>,
}

result! {
    /// A functional equation, which holds where its denominator does not vanish.
    pub struct LocalOperator {
        /// P with P f^(s+1) = `denominator` b(s) f^s, for the stratum's b. It has been applied, and the
        /// equation checked exactly.
        #[field(Operator, "Operator")]
        operator: Printed,
        #[field(Polynomial, "Denominator")]
        denominator: Printed,
    }
}

result! {
    pub struct BFunctionStratum {
        #[shared] set: StratumSet,
        #[shared] b: BFunctionOf,
        /// With `operator`. Their denominators have no common zero on the stratum.
        #[field(Parts, "Operators", each = "Equation", fields = LocalOperator::fields())]
        #[serde(skip_serializing_if = "Option::is_none")]
        operators: Option<Vec<LocalOperator>>,
    }
}

result! {
    pub struct BFunctionStratificationResult {
        #[field(Part, "Global", fields = BFunctionOf::fields())]
        global: BFunctionOf,
        /// One for each local b-function, the deepest first. They are disjoint, and cover the space.
        #[field(Parts, "Strata", each = "Stratum", fields = BFunctionStratum::fields())]
        strata: Vec<BFunctionStratum>,
        /// The replacement for `s`, and with operators for `dx`, ..., if that is a variable's name.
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
    const GALLERY: &[(&str, &str)] = &[
        ("Oaku's surface", r#"{"f": "x^3 - y^2*z^2"}"#),
        ("The umbrella, with operators", r#"{"f": "x^2 - y^2*z", "operator": true}"#),
    ];
    const TAKES_ANY_SINGULARITY: bool = true;

    type Problem = Problem;
    type Answer = Answer;
    type Output = BFunctionStratificationResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let read = self.function.read(&mut self.common, reader)?;
        let scale = if self.operator { Scale::Counts } else { Scale::DoesNotCount };
        let function = self.function.problem(&read, scale, &self.common)?;
        Ok(Problem { function, operator: self.operator })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let hypersurface = problem.function.load(budget)?;
        let Verified { value: found, verification } = match problem.operator {
            true => hypersurface.stratification_with_operators(proof, budget)?,
            false => hypersurface.stratification(proof, budget)?,
        };
        let mut strata = Vec::new();
        for stratum in &found.strata {
            let operators = stratum
                .operators
                .iter()
                .map(|equation| StoredEquation::new(&equation.operator, &equation.denominator));
            strata.push(StratumWithRoots {
                set: StoredStratum::new(&stratum.set)?,
                roots: store_roots(&stratum.roots),
                operators: operators.collect(),
            });
        }
        Ok(Verified { value: Answer { global: store_roots(&found.global), strata }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<Self::Output> {
        let printer = self.common.printer();
        let symbols = Symbols::with_s(self.common.variables());
        let in_weyl_algebra = symbols.printer(&self.common);
        let operator = |stored: &StoredEquation| LocalOperator {
            operator: in_weyl_algebra.polynomial(&stored.operator),
            denominator: printer.polynomial(&stored.denominator),
        };
        let stratum = |StratumWithRoots { set, roots, operators }| {
            Ok(BFunctionStratum {
                set: set.print(&printer)?,
                b: BFunctionOf::new(roots, &symbols, self.common.format)?,
                operators: self.operator.then(|| operators.iter().map(operator).collect()),
            })
        };
        let global = BFunctionOf::new(answer.global, &symbols, self.common.format)?;
        let strata = answer.strata.into_iter().map(stratum).collect::<Result<_>>()?;
        let mut symbols = symbols.replaced;
        symbols.retain(|usual, _| self.operator || usual == "s");
        Ok(BFunctionStratificationResult { global, strata, symbols, verification })
    }
}
