//! `standard-basis`

use serde::Deserialize;

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::syntax::Printed;
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::AnyField;
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem, StoredBasis};
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct StandardBasis {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: LocalOrder,
    }
}

result! {
    pub struct StandardBasisResult {
        /// The dimension of the local ring modulo the ideal.
        #[field(Count, "Multiplicity")]
        multiplicity: usize,
        /// Reduced and monic, so unique. Elements and terms both descend in the order.
        #[field(Polynomials, "Basis")]
        basis: Vec<Printed>,
        /// The monomials that no leading term divides, descending from 1.
        #[field(Polynomials, "Standard monomials", prominence = Extra)]
        standard_monomials: Vec<Printed>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for StandardBasis {
    const NAME: &str = "standard-basis";
    const TITLE: &str = "Standard basis";
    const QUESTION: &str = "A standard basis of its ideal at a point";
    const SUMMARY: &str = "The reduced standard basis of an ideal in the local ring at a point";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^7 + x*y^5"}"#;
    const GALLERY: &[(&str, &str)] = &[("Arnold's E₁₂", Self::EXAMPLE)];

    type Problem = LocalProblem;
    type Answer = StoredBasis;
    type Output = StandardBasisResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<LocalProblem> {
        self.field.declare(reader);
        let ideal = self.ideal.read(&mut self.common, None, reader)?;
        let order = self.order.resolve(&self.common, reader)?;
        LocalProblem::new(&ideal.generators, order, self.field.settle(reader))
    }

    fn run(problem: LocalProblem, proof: Proof, budget: &Budget) -> Result<Verified<StoredBasis>> {
        problem.basis(proof, budget)
    }

    fn print(
        &self,
        answer: StoredBasis,
        verification: Verification,
    ) -> Result<StandardBasisResult> {
        let printer = self.field.printer(&self.common);
        Ok(StandardBasisResult {
            multiplicity: answer.standard_monomials.len(),
            basis: printer.polynomials(&answer.basis),
            standard_monomials: printer.monomials(&answer.standard_monomials),
            verification,
        })
    }
}
