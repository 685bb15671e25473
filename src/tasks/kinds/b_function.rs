//! `b-function`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::{b_function, functional_equation};
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, load_point};
use crate::tasks::fields::d_module::{
    BFunctionOf, Function, FunctionProblem, Root, Symbols, store_roots,
};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct BFunction {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    function: Function,
    /// Rational coordinates, for the local b-function there. Without them, the global one.
    point: Option<Vec<String>>,
    /// Whether to give the operator of the functional equation.
    #[serde(default)]
    operator: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    function: FunctionProblem,
    point: Option<Vec<String>>,
    operator: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    roots: Vec<Root>,
    operator_and_denominator: Option<[DecimalPolynomial; 2]>,
}

#[derive(Serialize, ToSchema)]
pub struct BFunctionResult {
    #[serde(flatten)]
    b: BFunctionOf,
    /// P with P f^(s+1) = `denominator` b(s) f^s, in the input's coordinates. Its variables are the
    /// input's, their derivatives, and s. It has been applied, and the equation checked exactly.
    #[serde(skip_serializing_if = "Option::is_none")]
    operator: Option<Printed>,
    /// It does not vanish at the point, and is 1 for the global b-function.
    #[serde(skip_serializing_if = "Option::is_none")]
    denominator: Option<Printed>,
    /// The replacement for each of `s`, `dx`, ... that is a variable's name.
    symbols: BTreeMap<String, String>,
    verification: Verification,
}

impl Task for BFunction {
    const NAME: &str = "b-function";
    const SUMMARY: &str = "The Bernstein-Sato polynomial, global or at a point";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^3", "operator": true}"#;

    type Problem = Problem;
    type Answer = Answer;
    type Output = BFunctionResult;

    fn understand(&mut self) -> Result<Problem> {
        let (function, mut reading) = self.function.read(&mut self.common, self.operator)?;
        self.common.check_point(&mut self.point, &mut reading)?;
        Ok(Problem { function, point: self.point.clone(), operator: self.operator })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let (f, setting) = problem.function.load(budget)?;
        let point = problem.point.as_deref().map(load_point).transpose()?;
        let (roots, verification) = b_function(&f, &setting, point.as_deref(), proof, budget)?;
        let mut answer = Answer { roots: store_roots(&roots), operator_and_denominator: None };
        if problem.operator {
            let equation = functional_equation(&f, &setting, point.as_deref(), &roots, budget)?;
            answer.operator_and_denominator = Some(
                [&equation.operator, &equation.denominator].map(DecimalPolynomial::descending),
            );
        }
        Ok((answer, verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> BFunctionResult {
        let (symbols, equation) =
            (Symbols::new(self.common.variables(), true), answer.operator_and_denominator.as_ref());
        BFunctionResult {
            operator: equation
                .map(|[operator, _]| symbols.printer(&self.common).polynomial(operator)),
            denominator: equation
                .map(|[_, denominator]| self.common.printer().polynomial(denominator)),
            b: BFunctionOf::new(answer.roots, &self.common),
            symbols: symbols.replaced,
            verification,
        }
    }
}
