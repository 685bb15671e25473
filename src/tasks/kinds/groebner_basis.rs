//! `groebner-basis`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::bases::{ReducedBasis, reduced_basis};
use crate::algebra::groebner::IndependentSet;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::AnyField;
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{IdealAtPoint, LocalProblem, StoredBasis};
use crate::tasks::fields::orders::GlobalOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::task::Task;

/// A whole ideal's standard monomials are listed only up to so many.
const MAX_STANDARD_MONOMIALS: u64 = 10_000;

/// `point` is the primary component at an isolated zero, and `global` the whole ideal.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Scope {
    #[default]
    Point,
    Global,
}

impl Scope {
    fn is_point(&self) -> bool {
        *self == Self::Point
    }
}

request! {
    #[derive(Default, Deserialize)]
    pub struct GroebnerBasis {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: GlobalOrder,
        /// The primary component at the point, or the whole ideal, of any dimension and with no `point`.
        #[field(Choice, "Scope",
                choices = &[("point", "the component at the point"), ("global", "the whole ideal")])]
        scope: Option<Scope>,
    }
}

/// At a point, it is stored as earlier releases stored it.
#[derive(Serialize, Deserialize)]
pub struct Problem {
    #[serde(flatten)]
    ideal: LocalProblem,
    #[serde(default, skip_serializing_if = "Scope::is_point")]
    scope: Scope,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    basis: Vec<DecimalPolynomial>,
    standard_monomials: Option<Vec<Monomial>>,
    /// These two are for a whole ideal.
    #[serde(skip_serializing_if = "Option::is_none")]
    multiplicity: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<usize>,
}

result! {
    pub struct GroebnerBasisResult {
        /// With the `global` scope, the dimension of the ideal's zeros, if it has any.
        #[field(Count, "Dimension")]
        #[serde(skip_serializing_if = "Option::is_none")]
        dimension: Option<usize>,
        /// The dimension, as a vector space, of the polynomial ring modulo the primary component or
        /// the whole ideal. It is null only for a whole ideal of positive dimension.
        #[field(Count, "Multiplicity")]
        multiplicity: Option<u64>,
        /// Reduced and monic, so unique. Elements ascend in the order, and their terms descend.
        #[field(Polynomials, "Basis")]
        basis: Vec<Printed>,
        /// The monomials that no leading term divides, ascending from 1. It is null only for a whole
        /// ideal that has more than 10000.
        #[field(Polynomials, "Standard monomials", prominence = Extra)]
        standard_monomials: Option<Vec<Printed>>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for GroebnerBasis {
    const NAME: &str = "groebner-basis";
    const TITLE: &str = "Gröbner basis";
    const QUESTION: &str = "A Gröbner basis of its ideal, whole or at a point";
    const SUMMARY: &str = "The reduced Gröbner basis of an ideal, or of its component at a point";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^6 + x^2*y^2", "order": "deglex"}"#;
    const GALLERY: &[(&str, &str)] = &[
        ("Arnold's W₂₅", r#"{"f": "x^4 + x*y^7 + x^2*y^5", "order": "deglex"}"#),
        (
            "The twisted cubic",
            r#"{"generators": ["x - t", "y - t^2", "z - t^3"], "variables": ["t", "x", "y", "z"], "scope": "global", "order": "lex"}"#,
        ),
    ];

    type Problem = Problem;
    type Answer = Answer;
    type Output = GroebnerBasisResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        self.field.declare(reader);
        let is_unplaced = self.scope.is_none() && !self.ideal.has_point();
        let scope = *self.scope.get_or_insert_default();
        let generators = match scope {
            Scope::Point => self.ideal.read(&mut self.common, None, reader)?.generators,
            Scope::Global if self.ideal.has_point() => {
                return Err(Error::invalid_field(
                    "point",
                    "with `scope: global` there is no point",
                ));
            }
            Scope::Global => self.ideal.read_whole(&mut self.common, reader)?,
        };
        if is_unplaced && (self.ideal.is_given_by_generators() || reader.has_global_ring()) {
            reader.note(
                "This job is about the component at the origin. For the whole ideal, add `scope: global`.",
            );
        }
        let order = self.order.resolve(&self.common, reader)?;
        let ideal = LocalProblem::new(&generators, order, self.field.settle(reader))?;
        Ok(Problem { ideal, scope })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        if problem.scope == Scope::Global {
            return whole_basis(&problem.ideal, proof, budget);
        }
        let Verified { value, verification } = problem.ideal.basis(proof, budget)?;
        let StoredBasis { basis, standard_monomials } = value;
        let standard_monomials = Some(standard_monomials);
        let value = Answer { basis, standard_monomials, multiplicity: None, dimension: None };
        Ok(Verified { value, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<GroebnerBasisResult> {
        let printer = self.field.printer(&self.common);
        let standard = answer.standard_monomials.as_ref();
        Ok(GroebnerBasisResult {
            dimension: answer.dimension,
            multiplicity: answer.multiplicity.or(standard.map(|list| list.len() as u64)),
            basis: printer.polynomials(&answer.basis),
            standard_monomials: standard.map(|list| printer.monomials(list)),
            verification,
        })
    }
}

fn whole_basis(ideal: &LocalProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
    let order = &ideal.order;
    let (coefficients, generators) = ideal.load()?;
    let Verified { value: ReducedBasis { leading_monomials, elements }, verification } =
        reduced_basis(&coefficients, &generators, order, proof, budget)?;
    let variables = order.variables();
    let free = IndependentSet::largest(variables, &Vec::from_iter(&leading_monomials), budget)?;
    let staircase = Staircase { variables, corners: &leading_monomials };
    let multiplicity = staircase.is_finite().then(|| staircase.size(budget)).transpose()?;
    if multiplicity > Some(i64::MAX as u64) {
        return Err(Error::too_large("the multiplicity needs more than 63 bits"));
    }
    let listed = multiplicity.filter(|&count| count <= MAX_STANDARD_MONOMIALS);
    let value = Answer {
        basis: to_decimal(&elements, budget)?,
        standard_monomials: listed
            .map(|_| staircase.monomials_from_one(order, budget))
            .transpose()?,
        multiplicity,
        dimension: free.map(|set| set.dimension()),
    };
    Ok(Verified { value, verification })
}
