//! `cohomology`

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::Question;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::AnyField;
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::notation::ClassNotation;
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Cohomology {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: LocalOrder,
        #[shared] notation: ClassNotation,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    classes: Vec<DecimalPolynomial>,
    lower_terms: Vec<Monomial>,
    corners: Vec<Monomial>,
}

result! {
    /// Every list descends in the order, from 1. MList, SList, TList, LList and FList are the names in
    /// Tajima, Nakamura and Nabeshima's algorithm.
    pub struct CohomologyResult {
        /// The number of classes in the basis.
        #[field(Count, "Multiplicity")]
        multiplicity: usize,
        /// The reduced, monic classes, each with its head term first. The head terms are the standard
        /// monomials.
        #[field(Polynomials, "Basis")]
        basis: Vec<Printed>,
        /// The classes that are one term (MList).
        #[field(Polynomials, "Monomial classes", prominence = Extra)]
        monomial_classes: Vec<Printed>,
        /// The rest (SList).
        #[field(Polynomials, "Other classes", prominence = Extra)]
        other_classes: Vec<Printed>,
        /// The head terms of `other_classes` (TList).
        #[field(Polynomials, "Head terms")]
        head_terms: Vec<Printed>,
        /// Their other terms (LList).
        #[field(Polynomials, "Lower terms")]
        lower_terms: Vec<Printed>,
        /// The least monomials that are no class's head term (FList): the standard basis's leading terms.
        #[field(Polynomials, "Corners")]
        corners: Vec<Printed>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Cohomology {
    const NAME: &str = "cohomology";
    const TITLE: &str = "Local cohomology";
    const QUESTION: &str = "The local cohomology classes that its ideal kills";
    const SUMMARY: &str = "The basis of the algebraic local cohomology classes that an ideal kills";
    const EXAMPLE: &str = r#"{"f": "x^3 + x*y^3"}"#;
    const GALLERY: &[(&str, &str)] = &[
        ("The papers' running example", r#"{"f": "x^3 + y^6 + x^2*y^2"}"#),
        ("Arnold's Q₁₀", r#"{"f": "x^2*z + y^3 + z^4 + y*z^3"}"#),
    ];

    type Problem = LocalProblem;
    type Answer = Answer;
    type Output = CohomologyResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<LocalProblem> {
        self.field.declare(reader);
        let ideal = self.ideal.read(&mut self.common, None, reader)?;
        let order = self.order.resolve(&self.common, reader)?;
        LocalProblem::new(&ideal.generators, order, self.field.settle(reader))
    }

    fn run(problem: LocalProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let solution = problem.solve(Question::Classes, proof, budget)?;
        // Over a number field, a class has a term for each term of each coefficient.
        let variables = problem.order.variables();
        let mut lower = BTreeSet::new();
        for class in &solution.polynomials {
            let mut monomials = class.iter().map(|(monomial, _)| monomial.resized(variables));
            let head = monomials.next();
            lower.extend(monomials.filter(|monomial| Some(monomial) != head.as_ref()));
        }
        let mut lower_terms: Vec<Monomial> = lower.into_iter().collect();
        problem.order.sort_from_one(&mut lower_terms, |monomial| monomial);
        let classes = to_decimal(&solution.polynomials, budget)?;
        let value = Answer { classes, lower_terms, corners: solution.corners };
        Ok(Verified { value, verification: solution.verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<CohomologyResult> {
        let printer = self.notation.apply(self.field.printer(&self.common));
        let basis = printer.polynomials(&answer.classes);
        let (monomial, others): (Vec<_>, Vec<_>) =
            answer.classes.into_iter().partition(|class| class.monomials().len() == 1);
        let head_terms = others.iter().filter_map(|class| class.monomials().next());
        Ok(CohomologyResult {
            multiplicity: basis.len(),
            basis,
            monomial_classes: printer.polynomials(&monomial),
            other_classes: printer.polynomials(&others),
            head_terms: printer.monomials(head_terms),
            lower_terms: printer.monomials(&answer.lower_terms),
            corners: printer.monomials(&answer.corners),
            verification,
        })
    }
}
