//! What the jobs on systems with finitely many zeros share.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::zero_dimensional::{Component, Question, components};
use crate::syntax::{DecimalPolynomial, Printed, Printer};
use crate::tasks::Verification;
use crate::tasks::fields::common::{Common, Texts, load, load_point, store, to_decimal};
use crate::tasks::fields::local::{IdealOf, canonical_generators, f_or_generators};

/// Polynomials with finitely many common zeros.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct System {
    generators: Option<Vec<String>>,
    /// In place of `generators`, it stands for its partial derivatives.
    f: Option<String>,
    /// Rational coordinates that pick one component. Only that zero then has to be isolated.
    point: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
pub struct SystemProblem {
    variables: usize,
    generators: Vec<DecimalPolynomial>,
    point: Option<Vec<String>>,
}

impl System {
    /// With `is_sequence`, there must be one generator for each variable, and their scale and
    /// sequence count. The `other` polynomials are returned too.
    pub fn read(
        &mut self,
        common: &mut Common,
        is_sequence: bool,
        other: Option<Texts>,
    ) -> Result<(SystemProblem, Vec<Polynomial>)> {
        let (has_f, (count, texts)) =
            (self.f.is_some(), f_or_generators(&mut self.f, &mut self.generators)?);
        let mut reading = common.read(std::iter::once(texts).chain(other))?;
        common.require_variables()?;
        common.check_point(&mut self.point, &mut reading)?;
        let (variables, mut generators) = (common.variables().len(), reading.polynomials);
        let others = generators.split_off(count);
        if has_f {
            generators = IdealOf::Jacobian.generators(&generators[0], variables);
        }
        if !is_sequence {
            generators = canonical_generators(&generators);
        } else if generators.len() != variables {
            let why = format!(
                "there must be one for each variable ({}), but there are {count}",
                common.variables().join(", ")
            );
            return Err(Error::invalid_field("generators", why));
        }
        Ok((
            SystemProblem { variables, generators: store(&generators), point: self.point.clone() },
            others,
        ))
    }
}

impl SystemProblem {
    pub fn solve(
        &self,
        question: Question,
        proof: Proof,
        budget: &Budget,
    ) -> Result<(Vec<Component>, Verification)> {
        let point = self.point.as_deref().map(load_point).transpose()?;
        components(
            &load(&self.generators)?,
            self.variables,
            point.as_deref(),
            question,
            proof,
            budget,
        )
    }
}

#[derive(Serialize, Deserialize)]
pub struct StoredZeros {
    prime: Vec<DecimalPolynomial>,
    points: usize,
    multiplicity: usize,
}

/// A set of conjugate zeros.
#[derive(Serialize, ToSchema)]
pub struct Zeros {
    /// Their maximal ideal over Q, as its reduced, monic basis in `degrevlex`.
    prime: Vec<Printed>,
    /// How many they are.
    points: usize,
    /// Of each.
    multiplicity: usize,
}

impl StoredZeros {
    pub fn new(Component { prime, counts, .. }: &Component, budget: &Budget) -> Result<Self> {
        Ok(Self {
            prime: to_decimal(prime.basis(), budget)?,
            points: counts.points,
            multiplicity: counts.multiplicities[0],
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
