//! `local-ring`

use serde::{Deserialize, Serialize};

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::local_ring::local_ring;
use crate::syntax::{DecimalPolynomial, Format, Printed, Printer};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::AnyField;
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem};
use crate::tasks::fields::orders::LocalOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::{load, store, to_decimal};
use crate::tasks::fields::texts::{OtherField, PolynomialList};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct LocalRing {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: LocalOrder,
        /// Polynomials to test for membership, in the same coordinates as `f` or `generators`.
        #[field(Polynomials, "To test for membership", unset = "none")]
        reduce: Option<PolynomialList>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    ideal: LocalProblem,
    reduce: Vec<DecimalPolynomial>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    dimension: Option<usize>,
    multiplicity: u64,
    hilbert_numerator: Vec<i64>,
    standard_basis: Vec<DecimalPolynomial>,
    tangent_cone: Vec<DecimalPolynomial>,
    members: Vec<bool>,
}

result! {
    pub struct LocalRingResult {
        /// Of the local ring modulo the ideal; null if the point is no zero of the ideal.
        #[field(Count, "Dimension")]
        dimension: Option<usize>,
        /// Hilbert and Samuel's, which in dimension 0 is the length.
        #[field(Count, "Multiplicity")]
        multiplicity: u64,
        /// The sum of dim(m^k / m^(k+1)) t^k, as a fraction in lowest terms. Weights play no part.
        #[field(Series, "Hilbert series")]
        hilbert_series: String,
        /// Its numerator's coefficients, from the constant one. The denominator is (1-t)^dimension.
        #[field(Counts, "Hilbert numerator", prominence = Extra)]
        hilbert_numerator: Vec<i64>,
        /// Minimal and monic, and in dimension 0 reduced. Elements and terms both descend in the order.
        #[field(Polynomials, "Standard basis")]
        standard_basis: Vec<Printed>,
        /// The ideal of initial forms, by its reduced and monic basis in `degrevlex`, ascending.
        #[field(Polynomials, "Tangent cone")]
        tangent_cone: Vec<Printed>,
        /// For each polynomial of `reduce`, whether it is in the ideal of the local ring.
        #[field(Truths, "Members")]
        members: Option<Vec<bool>>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for LocalRing {
    const NAME: &str = "local-ring";
    const TITLE: &str = "Local ring";
    const QUESTION: &str = "The dimension, multiplicity and tangent cone of its ideal at a point";
    const SUMMARY: &str =
        "Standard basis, tangent cone and multiplicity of an ideal of any dimension";
    const EXAMPLE: &str = r#"{"generators": ["x^2 + y^3", "x*z"], "reduce": ["y^3*z", "y^2*z"]}"#;
    const GALLERY: &[(&str, &str)] = &[(
        "The curve (t⁴, t⁵, t¹¹)",
        r#"{"generators": ["x^4 - y*z", "y^3 - x*z", "z^2 - x^3*y^2"]}"#,
    )];

    type Problem = Problem;
    type Answer = Answer;
    type Output = LocalRingResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        self.field.declare(reader);
        let reduce = self.reduce.as_mut().map(|list| OtherField::List("reduce", list));
        let read = self.ideal.read(&mut self.common, reduce, reader)?;
        let order = self.order.resolve(&self.common, reader)?;
        let ideal = LocalProblem::new(&read.generators, order, self.field.settle(reader))?;
        let coefficients = reader.coefficients();
        let reduce: Vec<_> = read.others.iter().map(|h| coefficients.up_to_scale(h)).collect();
        Ok(Problem { ideal, reduce: store(&reduce) })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let Problem { ideal, reduce } = problem;
        let (coefficients, generators) = ideal.load()?;
        let Verified { value: ring, verification } =
            local_ring(&coefficients, &generators, &load(&reduce)?, &ideal.order, proof, budget)?;
        let series = &ring.hilbert_series;
        let too_large = || Error::too_large("the Hilbert series needs more than 63 bits");
        let numerator = series.numerator.iter().map(|c| c.to_i64().ok_or_else(too_large));
        let value = Answer {
            dimension: series.dimension,
            multiplicity: series.multiplicity().to_i64().ok_or_else(too_large)? as u64,
            hilbert_numerator: numerator.collect::<Result<_>>()?,
            standard_basis: to_decimal(&ring.standard_basis, budget)?,
            tangent_cone: to_decimal(&ring.tangent_cone, budget)?,
            members: ring.members,
        };
        Ok(Verified { value, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<LocalRingResult> {
        let printer = self.field.printer(&self.common);
        Ok(LocalRingResult {
            dimension: answer.dimension,
            multiplicity: answer.multiplicity,
            hilbert_series: answer.hilbert_series(self.common.format),
            hilbert_numerator: answer.hilbert_numerator,
            standard_basis: printer.polynomials(&answer.standard_basis),
            tangent_cone: printer.polynomials(&answer.tangent_cone),
            members: self.reduce.is_some().then_some(answer.members),
            verification,
        })
    }
}

impl Answer {
    fn hilbert_series(&self, format: Format) -> String {
        let terms = (0..).zip(&self.hilbert_numerator).filter(|(_, c)| **c != 0);
        let terms: Vec<_> = terms.map(|(k, &c)| (Monomial::power(1, 0, k), c.into())).collect();
        let pole = self.dimension.unwrap_or(0);
        Printer::new(&["t".into()], format).series(&DecimalPolynomial::new(&terms), pole)
    }
}
