//! `cohomology`

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::Question;
use crate::syntax::{DecimalPolynomial, Printed, Printer};
use crate::tasks::fields::common::{Common, to_decimal};
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::{Task, Verification};

/// With `polynomial`, `x^a*y^b` stands for the class [1/(x^(a+1) y^(b+1))]. `cech` writes the
/// fraction out; as `terms`, its exponents are negative.
#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Notation {
    #[default]
    Polynomial,
    Cech,
}

impl Notation {
    pub fn printer(self, printer: Printer) -> Printer {
        match self {
            Self::Polynomial => printer,
            Self::Cech => printer.in_cech_notation(),
        }
    }
}

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Cohomology {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    ideal: IdealAtPoint,
    #[serde(flatten)]
    order: LocalOrder,
    #[serde(default)]
    notation: Notation,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    classes: Vec<DecimalPolynomial>,
    lower_terms: Vec<Monomial>,
    corners: Vec<Monomial>,
}

/// Every list descends in the order, from 1.
#[derive(Serialize, ToSchema)]
pub struct CohomologyResult {
    /// The number of classes in the basis.
    multiplicity: usize,
    /// The reduced, monic classes, each with its head term first. The head terms are the standard
    /// monomials.
    basis: Vec<Printed>,
    /// The classes that are one term (the papers' MList).
    monomial_classes: Vec<Printed>,
    /// The rest (SList).
    other_classes: Vec<Printed>,
    /// The head terms of `other_classes` (TList).
    head_terms: Vec<Printed>,
    /// Their other terms (LList).
    lower_terms: Vec<Printed>,
    /// The least monomials that are no class's head term (FList): the standard basis's leading terms.
    corners: Vec<Printed>,
    verification: Verification,
}

impl Task for Cohomology {
    const NAME: &str = "cohomology";
    const SUMMARY: &str = "The basis of the algebraic local cohomology classes that an ideal kills";
    const EXAMPLE: &str = r#"{"f": "x^3 + x*y^3"}"#;

    type Problem = LocalProblem;
    type Answer = Answer;
    type Output = CohomologyResult;

    fn understand(&mut self) -> Result<LocalProblem> {
        let (generators, _) = self.ideal.read(&mut self.common, None)?;
        Ok(LocalProblem::new(&generators, self.order.resolve(&self.common)?))
    }

    fn run(problem: LocalProblem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let solution = problem.solve(Question::Classes, proof, budget)?;
        let lower: BTreeSet<&Monomial> =
            solution.polynomials.iter().flat_map(|class| &class[1..]).map(|term| &term.0).collect();
        let mut lower_terms: Vec<Monomial> = lower.into_iter().cloned().collect();
        problem.order.sort_from_one(&mut lower_terms, |monomial| monomial);
        let classes = to_decimal(&solution.polynomials, budget)?;
        Ok((Answer { classes, lower_terms, corners: solution.corners }, solution.verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> CohomologyResult {
        let printer = self.notation.printer(self.common.printer());
        let basis = printer.polynomials(&answer.classes);
        let (monomial, others): (Vec<_>, Vec<_>) =
            answer.classes.into_iter().partition(|class| class.monomials().len() == 1);
        CohomologyResult {
            multiplicity: basis.len(),
            basis,
            monomial_classes: printer.polynomials(&monomial),
            other_classes: printer.polynomials(&others),
            head_terms: printer
                .monomials(others.iter().filter_map(|class| class.monomials().next())),
            lower_terms: printer.monomials(&answer.lower_terms),
            corners: printer.monomials(&answer.corners),
            verification,
        }
    }
}
