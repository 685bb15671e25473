//! `groebner-basis`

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
use crate::tasks::fields::orders::GlobalOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct GroebnerBasis {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: GlobalOrder,
    }
}

result! {
    pub struct GroebnerBasisResult {
        /// The dimension of the polynomial ring modulo the primary component.
        #[field(Count, "Multiplicity")]
        multiplicity: usize,
        /// Reduced and monic, so unique. Elements ascend in the order, and their terms descend.
        #[field(Polynomials, "Basis")]
        basis: Vec<Printed>,
        /// The monomials that no leading term divides, ascending from 1.
        #[field(Polynomials, "Standard monomials", prominence = Extra)]
        standard_monomials: Vec<Printed>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for GroebnerBasis {
    const NAME: &str = "groebner-basis";
    const TITLE: &str = "Gröbner basis";
    const QUESTION: &str = "A Gröbner basis of the primary component at a point";
    const SUMMARY: &str = "The reduced Gröbner basis of an ideal's primary component at a point";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^6 + x^2*y^2", "order": "deglex"}"#;
    const GALLERY: &[(&str, &str)] =
        &[("Arnold's W₂₅", r#"{"f": "x^4 + x*y^7 + x^2*y^5", "order": "deglex"}"#)];

    type Problem = LocalProblem;
    type Answer = StoredBasis;
    type Output = GroebnerBasisResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<LocalProblem> {
        self.field.declare(reader);
        let ideal = self.ideal.read(&mut self.common, None, reader)?;
        let order = self.order.resolve(&self.common, reader)?;
        LocalProblem::new(&ideal.generators, order, self.field.settle(reader))
    }

    fn run(problem: LocalProblem, proof: Proof, budget: &Budget) -> Result<Verified<StoredBasis>> {
        problem.basis(proof, budget)
    }

    fn print(&self, answer: StoredBasis, verification: Verification) -> GroebnerBasisResult {
        let printer = self.field.printer(&self.common);
        GroebnerBasisResult {
            multiplicity: answer.standard_monomials.len(),
            basis: printer.polynomials(&answer.basis),
            standard_monomials: printer.monomials(&answer.standard_monomials),
            verification,
        }
    }
}
