//! `b-function`

use std::collections::BTreeMap;

use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::algebra::coefficients::Coefficients;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::translated;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verification, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::{Reach, b_function_over_numbers};
use crate::singularity::brieskorn::AlgebraicGerm;
use crate::singularity::multiplier::{self, b_function_of_ideal, b_function_of_ideal_over_numbers};
use crate::syntax::Printed;
use crate::tasks::declare::Purpose::{Manner, Setting};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::{CharacteristicZero, StoredField};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{
    BFunctionOf, FunctionProblem, Root, Scale, StoredEquation, Symbols, store_roots,
};
use crate::tasks::fields::function_or_ideal::{FunctionOrIdeal, IdealProblem};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::{load, load_point};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct BFunction {
        #[shared] common: Common,
        #[shared] field: CharacteristicZero,
        #[shared] subject: FunctionOrIdeal,
        /// A hint: positive weights for which `f` is homogeneous, or nearly. They can change the time
        /// taken, and are found by themselves otherwise.
        #[field(Weights, "Weights", purpose = Setting)]
        weights: Option<Vec<u32>>,
        /// Coordinates, for the local b-function there.
        #[field(Point, "Point", unset = "none, so global")]
        point: Option<Vec<String>>,
        /// Whether to give the operator of the functional equation.
        #[field(Switch, "With its operator", purpose = Manner)]
        #[serde(default)]
        operator: bool,
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Subject {
    Function(FunctionProblem),
    Ideal(IdealProblem),
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    #[serde(flatten)]
    subject: Subject,
    point: Option<Vec<String>>,
    operator: bool,
    /// Over a number field, the subject has been centred and the point is the origin.
    #[serde(default, skip_serializing_if = "StoredField::is_rationals")]
    field: StoredField,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    roots: Vec<Root>,
    #[serde(rename = "operator_and_denominator")]
    equation: Option<StoredEquation>,
}

result! {
    pub struct BFunctionResult {
        #[shared] b: BFunctionOf,
        /// P with P f^(s+1) = `denominator` b(s) f^s, in the input's coordinates. Its variables are the
        /// input's, their derivatives, and s. It has been applied, and the equation checked exactly.
        #[field(Operator, "Operator")]
        #[serde(skip_serializing_if = "Option::is_none")]
        operator: Option<Printed>,
        /// It does not vanish at the point, and is 1 for the global b-function.
        #[field(Polynomial, "Denominator")]
        #[serde(skip_serializing_if = "Option::is_none")]
        denominator: Option<Printed>,
        /// The replacement for each of `s`, `dx`, ... that is a variable's name.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for BFunction {
    const NAME: &str = "b-function";
    const TITLE: &str = "b-function";
    const QUESTION: &str = "Its b-function (Bernstein–Sato polynomial)";
    const SUMMARY: &str =
        "The Bernstein-Sato polynomial of a function or an ideal, global or at a point";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^3", "operator": true}"#;
    const GALLERY: &[(&str, &str)] =
        &[("The cusp", Self::EXAMPLE), ("Three axes", r#"{"generators": ["x*y", "y*z", "x*z"]}"#)];
    const TAKES_ANY_SINGULARITY: bool = true;

    type Problem = Problem;
    type Answer = Answer;
    type Output = BFunctionResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        self.field.declare(reader);
        let read = self.subject.read(&mut self.common, &mut self.point, reader)?;
        let field = self.field.settle(reader);
        field.refuse_over_numbers("operator", self.operator)?;
        field.refuse_over_numbers("prove", self.common.prove)?;
        let (polynomials, point) = match read.centred {
            Some(centred) if !field.is_rationals() => {
                (centred, Some(vec!["0".into(); self.common.variables().len()]))
            }
            _ => (read.given, self.point.clone()),
        };
        let scale = if self.operator { Scale::Counts } else { Scale::DoesNotCount };
        let subject = match polynomials.subject.polynomials() {
            [f] => {
                let weights = self.weights.as_deref();
                Subject::Function(FunctionProblem::new(f, scale, weights, &self.common)?)
            }
            _ if self.operator || self.weights.is_some() => {
                let name = if self.operator { "operator" } else { "weights" };
                return Err(Error::invalid_field(name, "it goes with one polynomial, not several"));
            }
            generators => Subject::Ideal(IdealProblem::new(generators, &self.common)),
        };
        Ok(Problem { subject, point, operator: self.operator, field })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let point = problem.point.as_deref().map(load_point).transpose()?;
        let point = point.as_deref();
        let coefficients = problem.field.load()?;
        let roots = match problem.subject {
            Subject::Function(function) if problem.operator => {
                return with_operator(function, point, proof, budget);
            }
            Subject::Function(function) => {
                of_function(function, point, &coefficients, proof, budget)
            }
            Subject::Ideal(ideal) => of_ideal(&ideal, point, &coefficients, proof, budget),
        };
        let Verified { value: roots, verification } = roots?;
        Ok(Verified { value: Answer { roots: store_roots(&roots), equation: None }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<BFunctionResult> {
        // An operator goes with Q alone, so its printer never has the numbers among its names.
        let symbols = Symbols::with_s(&[self.common.variables(), &self.field.names()].concat());
        let equation = answer.equation.as_ref();
        Ok(BFunctionResult {
            operator: equation
                .map(|found| symbols.printer(&self.common).polynomial(&found.operator)),
            denominator: equation.map(|found| self.common.printer().polynomial(&found.denominator)),
            b: BFunctionOf::new(answer.roots, &symbols, self.common.format)?,
            symbols: symbols.replaced,
            verification,
        })
    }
}

/// For a subject that is centred on the point, if there is one.
fn reach(point: Option<&[Rational]>) -> Reach {
    if point.is_some() { Reach::Origin } else { Reach::Global }
}

fn of_function(
    function: FunctionProblem,
    point: Option<&[Rational]>,
    coefficients: &Coefficients,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Roots>> {
    let Coefficients::Numbers(numbers) = coefficients else {
        return function.load(budget)?.b_function(point, proof, budget);
    };
    let f = &function.f.to_polynomial()?;
    let germ = AlgebraicGerm { f, variables: function.variables, numbers };
    let verifier = Verifier::new(proof);
    let roots = b_function_over_numbers(&germ, reach(point), &verifier, budget)?;
    Ok(verifier.conclude(roots))
}

/// Over Q.
fn with_operator(
    function: FunctionProblem,
    point: Option<&[Rational]>,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Answer>> {
    let Verified { value: found, verification } =
        function.load(budget)?.functional_equation(point, proof, budget)?;
    let equation = Some(StoredEquation::new(&found.operator, &found.denominator));
    Ok(Verified { value: Answer { roots: store_roots(&found.roots), equation }, verification })
}

fn of_ideal(
    ideal: &IdealProblem,
    point: Option<&[Rational]>,
    coefficients: &Coefficients,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Roots>> {
    let centred = |g: &Polynomial| translated(g, point.unwrap_or_default(), budget);
    let subject = multiplier::Subject {
        generators: load(&ideal.generators)?.iter().map(centred).collect::<Result<_>>()?,
        variables: ideal.variables,
        reach: reach(point),
    };
    let Coefficients::Numbers(numbers) = coefficients else {
        return b_function_of_ideal(&subject, proof, budget);
    };
    let verifier = Verifier::new(proof);
    Ok(verifier.conclude(b_function_of_ideal_over_numbers(&subject, numbers, &verifier, budget)?))
}
