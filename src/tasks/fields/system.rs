//! What the jobs on systems with finitely many zeros share.

use serde::{Deserialize, Serialize};

use super::common::Common;
use super::reader::{Reader, require_variables};
use super::stored::{canonical_generators, load, load_point, store, to_decimal};
use super::texts::{OtherField, PolynomialList, SubjectFields};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::zero_dimensional;
use crate::syntax::{DecimalPolynomial, Printed, Printer, Subject};
use crate::tasks::declare::{request, result};

request! {
    /// Polynomials with finitely many common zeros.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct System {
        /// The polynomials.
        #[field(Generators, "Ideal given by")]
        generators: Option<PolynomialList>,
        /// In place of `generators`, it stands for its partial derivatives. A list is the `generators`.
        #[field(Jacobian, "Polynomial", flag = "jacobian",
                help = "Take the polynomial's partial derivatives for the generators")]
        f: Option<String>,
        /// Rational coordinates that pick one component. Only that zero then has to be isolated.
        #[field(Point, "Point", unset = "all the zeros")]
        point: Option<Vec<String>>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct SystemProblem {
    variables: usize,
    generators: Vec<DecimalPolynomial>,
    point: Option<Vec<String>>,
}

/// What an answer depends on.
#[derive(Clone, Copy)]
pub enum Generators {
    /// Only the ideal.
    OfIdeal,
    /// Their scale and sequence too. There must be one for each variable.
    RegularSequence,
}

pub struct ReadSystem {
    pub problem: SystemProblem,
    /// Those of the further field that was read with it.
    pub others: Vec<Polynomial>,
}

impl System {
    pub fn read(
        &mut self,
        common: &mut Common,
        taken_as: Generators,
        other_field: Option<OtherField>,
        reader: &mut Reader,
    ) -> Result<ReadSystem> {
        let fields = SubjectFields::FunctionOrGenerators {
            f: &mut self.f,
            generators: &mut self.generators,
        };
        let polynomials =
            reader.read_with_point(common, fields, other_field, &mut self.point)?.given;
        require_variables(common)?;
        let variables = common.variables().len();
        let generators = match polynomials.subject {
            Subject::Polynomial(f) => f.gradient(variables),
            Subject::List(generators) => generators,
        };
        let generators = match taken_as {
            Generators::OfIdeal => canonical_generators(&generators, &reader.coefficients()),
            Generators::RegularSequence if generators.len() == variables => generators,
            Generators::RegularSequence => {
                let why = format!(
                    "there must be one for each variable ({}), but there are {}",
                    common.variables().join(", "),
                    generators.len()
                );
                return Err(Error::invalid_field("generators", why));
            }
        };
        let problem =
            SystemProblem { variables, generators: store(&generators), point: self.point.clone() };
        Ok(ReadSystem { problem, others: polynomials.others })
    }
}

impl SystemProblem {
    pub fn solve<T>(&self, solve: impl FnOnce(zero_dimensional::System) -> Result<T>) -> Result<T> {
        let point = self.point.as_deref().map(load_point).transpose()?;
        let generators = &load(&self.generators)?;
        let variables = self.variables;
        solve(zero_dimensional::System { generators, variables, point: point.as_deref() })
    }
}

#[derive(Serialize, Deserialize)]
pub struct StoredZeros {
    prime: Vec<DecimalPolynomial>,
    points: usize,
    multiplicity: usize,
}

result! {
    /// A set of conjugate zeros.
    pub struct Zeros {
        /// Their maximal ideal over Q, as its reduced, monic basis in `degrevlex`.
        #[field(Polynomials, "Prime")]
        prime: Vec<Printed>,
        /// How many they are.
        #[field(Count, "Points")]
        points: usize,
        /// Of each.
        #[field(Count, "Multiplicity")]
        multiplicity: usize,
    }
}

impl StoredZeros {
    pub fn new(zeros: &zero_dimensional::Zeros, budget: &Budget) -> Result<Self> {
        Ok(Self {
            prime: to_decimal(zeros.prime.basis(), budget)?,
            points: zeros.points,
            multiplicity: zeros.multiplicity,
        })
    }

    pub fn print(&self, printer: &Printer) -> Zeros {
        Zeros {
            prime: printer.polynomials(&self.prime),
            points: self.points,
            multiplicity: self.multiplicity,
        }
    }
}
