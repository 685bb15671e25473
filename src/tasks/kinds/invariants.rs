//! `invariants`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::order::Order;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::{LocalIdeal, Question, solve};
use crate::syntax::DecimalPolynomial;
use crate::tasks::fields::common::{Common, Texts, required};
use crate::tasks::fields::local::{IdealOf, read_centred};
use crate::tasks::{Task, Verification};

/// A function at a point.
#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Germ {
    #[schema(required = true, nullable = false)]
    f: Option<String>,
    /// Rational coordinates; by default the origin.
    point: Option<Vec<String>>,
}

/// A primitive polynomial, at the origin.
#[derive(Serialize, Deserialize)]
pub struct GermProblem {
    pub variables: usize,
    pub f: DecimalPolynomial,
}

impl Germ {
    pub fn read(&mut self, common: &mut Common) -> Result<GermProblem> {
        let f =
            read_centred(common, [Texts::One("f", required("f", &mut self.f)?)], &mut self.point)?;
        let f = DecimalPolynomial::new(f[0].primitive().terms());
        Ok(GermProblem { variables: common.variables().len(), f })
    }
}

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Invariants {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    germ: Germ,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    tjurina_number: usize,
    order: u64,
    hilbert_function: Vec<usize>,
}

#[derive(Serialize, ToSchema)]
pub struct InvariantsResult {
    milnor_number: usize,
    /// 0 where `f` does not vanish.
    tjurina_number: usize,
    /// Whether the two are equal, which by Saito's theorem makes `f` quasi-homogeneous in some
    /// coordinates.
    quasi_homogeneous: bool,
    /// The lowest degree of a term of `f` at the point.
    order: u64,
    /// The corank of the Hessian at a critical point; 0 elsewhere.
    corank: usize,
    /// The dimension of m^k/m^(k+1) in the Milnor algebra, for k = 0, 1, ... while it is not 0.
    hilbert_function: Vec<usize>,
    verification: Verification,
}

impl Task for Invariants {
    const NAME: &str = "invariants";
    const SUMMARY: &str = "The Milnor and Tjurina numbers, order, corank and Hilbert function";
    const EXAMPLE: &str = r#"{"f": "x^4 + y^5 + x^2*y^3"}"#;

    type Problem = GermProblem;
    type Answer = Answer;
    type Output = InvariantsResult;

    fn understand(&mut self) -> Result<GermProblem> {
        self.germ.read(&mut self.common)
    }

    fn run(problem: GermProblem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let (f, variables) = (problem.f.to_polynomial()?, problem.variables);
        let staircase = |ideal: IdealOf| {
            let ideal = LocalIdeal::new(variables, &ideal.generators(&f, variables));
            solve(&ideal, &Order::dual_deglex(variables), Question::Staircase, proof, budget)
        };
        let (milnor, tjurina) = (staircase(IdealOf::Jacobian)?, staircase(IdealOf::Tjurina)?);
        let by_degree = milnor.standard_monomials.chunk_by(|a, b| a.degree() == b.degree());
        let answer = Answer {
            tjurina_number: tjurina.standard_monomials.len(),
            order: f.order().unwrap_or(0),
            hilbert_function: by_degree.map(<[_]>::len).collect(),
        };
        Ok((answer, milnor.verification.min(tjurina.verification)))
    }

    fn print(&self, answer: Answer, verification: Verification) -> InvariantsResult {
        let milnor_number = answer.hilbert_function.iter().sum();
        InvariantsResult {
            milnor_number,
            tjurina_number: answer.tjurina_number,
            quasi_homogeneous: milnor_number == answer.tjurina_number,
            order: answer.order,
            corank: answer.hilbert_function.get(1).copied().unwrap_or(0),
            hilbert_function: answer.hilbert_function,
            verification,
        }
    }
}
