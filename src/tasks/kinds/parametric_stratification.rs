//! `parametric-stratification`

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::fields::rational_functions::Fraction;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::parametric::{Family, Formulas, stratify};
use crate::syntax::{DecimalPolynomial, ParametricPolynomial, Printed, Printer};
use crate::tasks::fields::common::{Common, Texts, load, required, store};
use crate::tasks::fields::local::{IdealAtPoint, canonical_generators};
use crate::tasks::fields::orders::AnyOrder;
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::kinds::cohomology::Notation;
use crate::tasks::{Task, Verification};

/// The parameters range over V(`equations`) less V(`excluded`).
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct Assumptions {
    equations: Vec<String>,
    /// Their common zeros are removed. To ask that a and b both be non-zero, give `["a*b"]`.
    excluded: Vec<String>,
}

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct ParametricStratification {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    ideal: IdealAtPoint,
    /// They range over the complex numbers, and may occur in any coefficient.
    #[schema(required = true, nullable = false)]
    parameters: Option<Vec<String>>,
    #[serde(flatten)]
    order: AnyOrder,
    assume: Option<Assumptions>,
    /// Polynomials to reduce. Strata are cut so that membership is constant on each.
    reduce: Option<Vec<String>>,
    #[serde(default)]
    notation: Notation,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    generators: Vec<DecimalPolynomial>,
    reduce: Vec<DecimalPolynomial>,
    order: Order,
    parameters: usize,
    equations: Vec<DecimalPolynomial>,
    excluded: Vec<DecimalPolynomial>,
}

#[derive(Serialize, Deserialize)]
struct StoredFormulas {
    multiplicity: usize,
    basis: Vec<ParametricPolynomial>,
    classes: Vec<ParametricPolynomial>,
    normal_forms: Vec<ParametricPolynomial>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    strata: Vec<(StoredStratum, Option<StoredFormulas>)>,
    by_multiplicity: Vec<(Option<usize>, StoredStratum)>,
}

/// No denominator vanishes on the stratum, so substituting any of its points gives the reduced
/// answer for that member of the family. As `terms`, a coefficient is the text of its fraction.
#[derive(Serialize, ToSchema)]
pub struct ParametricStratum {
    #[serde(flatten)]
    level: LevelSet,
    /// In a local order.
    #[serde(skip_serializing_if = "Option::is_none")]
    cohomology_basis: Option<Vec<Printed>>,
    /// In a local order.
    #[serde(skip_serializing_if = "Option::is_none")]
    standard_basis: Option<Vec<Printed>>,
    /// Of the primary component, in a global order.
    #[serde(skip_serializing_if = "Option::is_none")]
    groebner_basis: Option<Vec<Printed>>,
    /// With `reduce`.
    #[serde(skip_serializing_if = "Option::is_none")]
    normal_forms: Option<Vec<Printed>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    members: Option<Vec<bool>>,
}

/// A set of parameters with one multiplicity.
#[derive(Serialize, ToSchema)]
pub struct LevelSet {
    #[serde(flatten)]
    set: StratumSet,
    isolated: bool,
    /// If the point is isolated.
    #[serde(skip_serializing_if = "Option::is_none")]
    multiplicity: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub struct ParametricStratificationResult {
    /// The generic one first. They are not empty, are disjoint, and cover the parameters' range.
    strata: Vec<ParametricStratum>,
    /// The mu-constant or tau-constant sets, ascending.
    by_multiplicity: Vec<LevelSet>,
    verification: Verification,
}

fn store_formulas(formulas: &Formulas) -> StoredFormulas {
    let store = |list: &[Terms<Fraction>]| {
        list.iter().map(|terms| ParametricPolynomial::new(terms)).collect()
    };
    StoredFormulas {
        multiplicity: formulas.multiplicity,
        basis: store(&formulas.basis),
        classes: store(&formulas.classes),
        normal_forms: store(&formulas.normal_forms),
    }
}

impl Task for ParametricStratification {
    const NAME: &str = "parametric-stratification";
    const SUMMARY: &str = "The parameter space of a family, cut into strata with their bases";
    const EXAMPLE: &str = r#"{"f": "x^3 + a*x*y^3 + b*y^4 + x*y^4", "parameters": ["a", "b"]}"#;

    type Problem = Problem;
    type Answer = Answer;
    type Output = ParametricStratificationResult;

    fn understand(&mut self) -> Result<Problem> {
        let parameters = required("parameters", &mut self.parameters)?;
        if parameters.is_empty() {
            return Err(Error::invalid_field("parameters", "the list is empty"));
        }
        self.common.declare_parameters(parameters)?;
        let reduce = self.reduce.as_deref_mut().map(|list| Texts::List("reduce", list));
        let (generators, reduce) = self.ideal.read(&mut self.common, reduce)?;
        let mut none = Assumptions::default();
        let Assumptions { equations, excluded } = self.assume.as_mut().unwrap_or(&mut none);
        let read = |name, list| {
            Ok::<_, Error>(
                Common::with_variables(parameters).read([Texts::List(name, list)])?.polynomials,
            )
        };
        let (equations, mut excluded) =
            (read("assume.equations", equations)?, read("assume.excluded", excluded)?);
        if excluded.is_empty() {
            excluded.push(Polynomial::constant(parameters.len(), 1.into()));
        }
        let [generators, equations, excluded] =
            [generators, equations, excluded].map(|list| store(&canonical_generators(&list)));
        let order = self.order.resolve(&self.common)?;
        Ok(Problem {
            generators,
            reduce: store(&reduce),
            order,
            parameters: parameters.len(),
            equations,
            excluded,
        })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let Problem { generators, reduce, order, parameters, equations, excluded } = problem;
        let (generators, reduce, equations, excluded) =
            (load(&generators)?, load(&reduce)?, load(&equations)?, load(&excluded)?);
        let found = stratify(
            &Family { generators, reduce, order, parameters, equations, excluded },
            proof,
            budget,
        )?;
        let strata = found.strata.iter().map(|(set, formulas)| {
            Ok((StoredStratum::new(set, parameters)?, formulas.as_ref().map(store_formulas)))
        });
        let levels = found
            .by_multiplicity
            .iter()
            .map(|(multiplicity, set)| Ok((*multiplicity, StoredStratum::new(set, parameters)?)));
        Ok((
            Answer {
                strata: strata.collect::<Result<_>>()?,
                by_multiplicity: levels.collect::<Result<_>>()?,
            },
            found.verification,
        ))
    }

    fn print(&self, answer: Answer, verification: Verification) -> Self::Output {
        let names = self.parameters.as_deref().unwrap_or_default();
        let (parameters, is_local) =
            (Printer::new(names, self.common.format), self.order.is_local());
        let (plain, classes) =
            (self.common.printer(), self.notation.printer(self.common.printer()));
        let level = |multiplicity: Option<usize>, set: &StoredStratum| LevelSet {
            set: set.print(&parameters),
            isolated: multiplicity.is_some(),
            multiplicity,
        };
        let print = |printer: &Printer, list: &[ParametricPolynomial]| {
            list.iter().map(|terms| printer.parametric(terms, &parameters)).collect()
        };
        let stratum = |(set, formulas): &(StoredStratum, Option<StoredFormulas>)| {
            let when = |condition: bool| formulas.as_ref().filter(|_| condition);
            ParametricStratum {
                level: level(when(true).map(|found| found.multiplicity), set),
                cohomology_basis: when(is_local).map(|found| print(&classes, &found.classes)),
                standard_basis: when(is_local).map(|found| print(&plain, &found.basis)),
                groebner_basis: when(!is_local).map(|found| print(&plain, &found.basis)),
                normal_forms: when(self.reduce.is_some())
                    .map(|found| print(&plain, &found.normal_forms)),
                members: when(self.reduce.is_some()).map(|found| {
                    found.normal_forms.iter().map(ParametricPolynomial::is_zero).collect()
                }),
            }
        };
        ParametricStratificationResult {
            strata: answer.strata.iter().map(stratum).collect(),
            by_multiplicity: answer
                .by_multiplicity
                .iter()
                .map(|(multiplicity, set)| level(*multiplicity, set))
                .collect(),
            verification,
        }
    }
}
