//! `invariants`

use serde::{Deserialize, Serialize};

use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::{LocalIdeal, Question, solve};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{Germ, GermProblem, IdealOf};
use crate::tasks::fields::reader::Reader;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Invariants {
        #[shared] common: Common,
        #[shared] germ: Germ,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    tjurina_number: usize,
    /// That of f - f(p). Answers stored under result version 1 lack it.
    tjurina_number_of_level: Option<usize>,
    order: u64,
    hilbert_function: Vec<usize>,
}

result! {
    pub struct InvariantsResult {
        #[field(Count, "Milnor number")]
        milnor_number: usize,
        /// 0 where `f` does not vanish.
        #[field(Count, "Tjurina number")]
        tjurina_number: usize,
        /// Whether f - f(p) is quasi-homogeneous in some coordinates. By K. Saito's theorem, that is when
        /// its Milnor and Tjurina numbers are equal.
        #[field(Truth, "Quasi-homogeneous")]
        quasi_homogeneous: bool,
        /// The lowest degree of a term of `f` at the point.
        #[field(Count, "Order")]
        order: u64,
        /// The corank of the Hessian at a critical point; 0 elsewhere.
        #[field(Count, "Corank")]
        corank: usize,
        /// The dimension of m^k/m^(k+1) in the Milnor algebra, for k = 0, 1, ... while it is not 0.
        #[field(Counts, "Hilbert function")]
        hilbert_function: Vec<usize>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Invariants {
    const NAME: &str = "invariants";
    const TITLE: &str = "Invariants";
    const QUESTION: &str = "How singular is it? Milnor and Tjurina numbers";
    const SUMMARY: &str = "The Milnor and Tjurina numbers, order, corank and Hilbert function";
    const EXAMPLE: &str = r#"{"f": "x^4 + y^5 + x^2*y^3"}"#;
    const GALLERY: &[(&str, &str)] = &[("Arnold's W₁₂", r#"{"f": "x^4 - y^5 + x^2*y^3"}"#)];

    type Problem = GermProblem;
    type Answer = Answer;
    type Output = InvariantsResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<GermProblem> {
        self.germ.read(&mut self.common, reader)
    }

    fn run(problem: GermProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let variables = problem.variables;
        let f = problem.f.to_polynomial()?;
        let level: Polynomial =
            f.terms().iter().filter(|(monomial, _)| !monomial.is_one()).cloned().collect();
        let staircase = |ideal: IdealOf| {
            let ideal = LocalIdeal::new(variables, &ideal.generators(&level, variables));
            solve(&ideal, &Order::dual_deglex(variables), Question::Staircase, proof, budget)
        };
        let milnor = staircase(IdealOf::Jacobian)?;
        let tjurina = staircase(IdealOf::Tjurina)?;
        let tjurina_number = tjurina.standard_monomials.len();
        let by_degree = milnor.standard_monomials.chunk_by(|a, b| a.degree() == b.degree());
        let value = Answer {
            tjurina_number: if level == f { tjurina_number } else { 0 },
            tjurina_number_of_level: Some(tjurina_number),
            order: f.order().unwrap_or(0),
            hilbert_function: by_degree.map(<[_]>::len).collect(),
        };
        Ok(Verified { value, verification: milnor.verification.min(tjurina.verification) })
    }

    fn print(&self, answer: Answer, verification: Verification) -> InvariantsResult {
        let milnor_number = answer.hilbert_function.iter().sum();
        let tjurina_number_of_level =
            answer.tjurina_number_of_level.unwrap_or(answer.tjurina_number);
        InvariantsResult {
            milnor_number,
            tjurina_number: answer.tjurina_number,
            quasi_homogeneous: milnor_number == tjurina_number_of_level,
            order: answer.order,
            corank: answer.hilbert_function.get(1).copied().unwrap_or(0),
            hilbert_function: answer.hilbert_function,
            verification,
        }
    }
}
