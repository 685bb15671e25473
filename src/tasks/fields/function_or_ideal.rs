//! The fields that give a polynomial, or else an ideal, to a job that takes powers of it.

use serde::{Deserialize, Serialize};

use super::common::Common;
use super::d_module::zero_function;
use super::reader::{Reader, WithPoint, require_variables};
use super::stored::{canonical_generators, store};
use super::texts::{PolynomialList, SubjectFields};
use crate::algebra::coefficients::Coefficients;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result};
use crate::syntax::DecimalPolynomial;
use crate::tasks::declare::StandsFor::Powers;
use crate::tasks::declare::request;

request! {
    /// A polynomial or an ideal that is not zero: give `f`, or else `generators`.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct FunctionOrIdeal {
        /// The polynomial. A list is the `generators`.
        #[field(Function, "Polynomial", stands_for = Powers)]
        f: Option<String>,
        /// In place of `f`, those of an ideal.
        #[field(Generators, "Ideal given by", help = "Take even a single polynomial for a generator")]
        generators: Option<PolynomialList>,
    }
}

impl FunctionOrIdeal {
    pub fn read(
        &mut self,
        common: &mut Common,
        point: &mut Option<Vec<String>>,
        reader: &mut Reader,
    ) -> Result<WithPoint> {
        let fields = SubjectFields::FunctionOrGenerators {
            f: &mut self.f,
            generators: &mut self.generators,
        };
        let read = reader.read_with_point(common, fields, None, point)?;
        if read.given.subject.polynomials().iter().all(Polynomial::is_zero) {
            return Err(match self.f {
                Some(_) => zero_function(),
                None => Error::invalid_field("generators", "they are all zero"),
            });
        }
        require_variables(common)?;
        Ok(read)
    }
}

#[derive(Serialize, Deserialize)]
pub struct IdealProblem {
    pub variables: usize,
    /// There is one at least, and none is zero.
    pub generators: Vec<DecimalPolynomial>,
}

impl IdealProblem {
    pub fn new(generators: &[Polynomial], common: &Common) -> Self {
        let generators = store(&canonical_generators(generators, &Coefficients::Rationals));
        Self { variables: common.variables().len(), generators }
    }
}
