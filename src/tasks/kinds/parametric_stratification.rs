//! `parametric-stratification`

use serde::{Deserialize, Serialize};

use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::parametric::{Family, Formulas, stratify};
use crate::syntax::{DecimalPolynomial, ParametricPolynomial, Printed, Printer};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::family::{Conditions, ParameterRange};
use crate::tasks::fields::local::IdealAtPoint;
use crate::tasks::fields::notation::ClassNotation;
use crate::tasks::fields::orders::AnyOrder;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::{canonical_generators, load, store};
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::fields::texts::{OtherField, PolynomialList};
use crate::tasks::task::Task;

request! {
    /// The parameters range over V(`equations`) less V(`excluded`).
    #[derive(Default, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    struct Assumptions {
        /// Only parameters at which these vanish are taken.
        #[field(Conditions, "Assume zero", flag = "assume-zero", unset = "nothing")]
        equations: PolynomialList,
        /// Their common zeros are removed. To ask that a and b both be non-zero, give `a*b`.
        #[field(Conditions, "Assume not all zero", flag = "exclude", unset = "nothing")]
        excluded: PolynomialList,
    }
}

request! {
    #[derive(Default, Deserialize)]
    pub struct ParametricStratification {
        #[shared] common: Common,
        #[shared] ideal: IdealAtPoint,
        #[shared] order: AnyOrder,
        #[shared] notation: ClassNotation,
        /// Names that range over the complex numbers, and may occur in any coefficient. They are needed
        /// unless a declared ring has some.
        #[field(Parameters, "Parameters")]
        parameters: Option<Vec<String>>,
        #[field(Group, "Assumptions", fields = Assumptions::fields())]
        assume: Option<Assumptions>,
        /// Polynomials to reduce. Strata are cut so that membership is constant on each.
        #[field(Polynomials, "To reduce", unset = "nothing")]
        reduce: Option<PolynomialList>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    generators: Vec<DecimalPolynomial>,
    reduce: Vec<DecimalPolynomial>,
    order: Order,
    #[serde(flatten)]
    range: ParameterRange,
}

#[derive(Serialize, Deserialize)]
struct StoredFormulas {
    multiplicity: usize,
    basis: Vec<ParametricPolynomial>,
    classes: Vec<ParametricPolynomial>,
    normal_forms: Vec<ParametricPolynomial>,
}

#[derive(Serialize, Deserialize)]
struct StratumWithFormulas {
    set: StoredStratum,
    /// `None` where the point is not isolated.
    formulas: Option<StoredFormulas>,
}

#[derive(Serialize, Deserialize)]
struct StoredLevelSet {
    multiplicity: Option<usize>,
    set: StoredStratum,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    strata: Vec<StratumWithFormulas>,
    by_multiplicity: Vec<StoredLevelSet>,
}

result! {
    /// A set of parameters with one multiplicity.
    pub struct LevelSet {
        #[shared] set: StratumSet,
        #[field(Truth, "Isolated")]
        isolated: bool,
        /// If the point is isolated.
        #[field(Count, "Multiplicity")]
        #[serde(skip_serializing_if = "Option::is_none")]
        multiplicity: Option<usize>,
    }
}

result! {
    /// No denominator vanishes on the stratum, so substituting any of its points gives the reduced
    /// answer for that member of the family. As `terms`, a coefficient is the text of its fraction.
    pub struct ParametricStratum {
        #[shared] level: LevelSet,
        /// In a local order.
        #[field(Polynomials, "Cohomology basis")]
        #[serde(skip_serializing_if = "Option::is_none")]
        cohomology_basis: Option<Vec<Printed>>,
        /// In a local order.
        #[field(Polynomials, "Standard basis")]
        #[serde(skip_serializing_if = "Option::is_none")]
        standard_basis: Option<Vec<Printed>>,
        /// Of the primary component, in a global order.
        #[field(Polynomials, "Gröbner basis")]
        #[serde(skip_serializing_if = "Option::is_none")]
        groebner_basis: Option<Vec<Printed>>,
        /// With `reduce`.
        #[field(Polynomials, "Normal forms")]
        #[serde(skip_serializing_if = "Option::is_none")]
        normal_forms: Option<Vec<Printed>>,
        #[field(Truths, "Members")]
        #[serde(skip_serializing_if = "Option::is_none")]
        members: Option<Vec<bool>>,
    }
}

result! {
    pub struct ParametricStratificationResult {
        /// The generic one first. They are not empty, are disjoint, and cover the parameters' range.
        #[field(Parts, "Strata", each = "Stratum", fields = ParametricStratum::fields())]
        strata: Vec<ParametricStratum>,
        /// The mu-constant or tau-constant sets, ascending.
        #[field(Parts, "By multiplicity", each = "Level set", fields = LevelSet::fields())]
        by_multiplicity: Vec<LevelSet>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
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
    const TITLE: &str = "Parametric stratification";
    const QUESTION: &str = "How does it vary with its parameters?";
    const SUMMARY: &str = "The parameter space of a family, cut into strata with their bases";
    const EXAMPLE: &str = r#"{"f": "x^3 + a*x*y^3 + b*y^4 + x*y^4", "parameters": ["a", "b"]}"#;
    const GALLERY: &[(&str, &str)] = &[
        (
            "A family of cubic forms",
            r#"{"f": "x^3 + a*x*y^2 + b*y^3 + y^5", "parameters": ["a", "b"]}"#,
        ),
        ("Arnold's J₁₀", r#"{"f": "x^3 + a*x^2*y^2 + y^6", "parameters": ["a"]}"#),
    ];

    type Problem = Problem;
    type Answer = Answer;
    type Output = ParametricStratificationResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        reader.allow_parameters(self.parameters.as_deref().unwrap_or_default())?;
        let reduce = self.reduce.as_mut().map(|list| OtherField::List("reduce", list));
        let ideal = self.ideal.read(&mut self.common, reduce, reader)?;
        if reader.parameters().is_empty() {
            return Err(Error::invalid_field("parameters", "list the names that are parameters"));
        }
        self.parameters = Some(reader.parameters().to_vec());

        let mut none = Assumptions::default();
        let Assumptions { equations, excluded } = self.assume.as_mut().unwrap_or(&mut none);
        let range = ParameterRange::read(
            Conditions { field: "assume.equations", list: Some(equations) },
            Conditions { field: "assume.excluded", list: Some(excluded) },
            reader,
        )?;
        Ok(Problem {
            generators: store(&canonical_generators(&ideal.generators, &reader.coefficients())),
            reduce: store(&ideal.others),
            order: self.order.resolve(&self.common, reader)?,
            range,
        })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let family = Family {
            generators: load(&problem.generators)?,
            reduce: load(&problem.reduce)?,
            order: problem.order,
            parameters: problem.range.parameters,
            equations: load(&problem.range.equations)?,
            excluded: load(&problem.range.excluded)?,
        };
        let Verified { value: found, verification } = stratify(&family, proof, budget)?;
        let mut answer = Answer { strata: Vec::new(), by_multiplicity: Vec::new() };
        for stratum in &found.strata {
            let formulas = stratum.formulas.as_ref().map(store_formulas);
            answer
                .strata
                .push(StratumWithFormulas { set: StoredStratum::new(&stratum.set)?, formulas });
        }
        for level in found.by_multiplicity {
            let set = StoredStratum::new(&level.set)?;
            answer.by_multiplicity.push(StoredLevelSet { multiplicity: level.multiplicity, set });
        }
        Ok(Verified { value: answer, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<Self::Output> {
        let parameters =
            Printer::new(self.parameters.as_deref().unwrap_or_default(), self.common.format);
        let level_set =
            |level: &StoredLevelSet| LevelSet::new(&level.set, level.multiplicity, &parameters);
        Ok(ParametricStratificationResult {
            strata: answer
                .strata
                .iter()
                .map(|stratum| self.print_stratum(stratum, &parameters))
                .collect::<Result<_>>()?,
            by_multiplicity: answer.by_multiplicity.iter().map(level_set).collect::<Result<_>>()?,
            verification,
        })
    }
}

impl LevelSet {
    fn new(set: &StoredStratum, multiplicity: Option<usize>, parameters: &Printer) -> Result<Self> {
        Ok(Self { set: set.print(parameters)?, isolated: multiplicity.is_some(), multiplicity })
    }
}

impl ParametricStratification {
    fn print_stratum(
        &self,
        stratum: &StratumWithFormulas,
        parameters: &Printer,
    ) -> Result<ParametricStratum> {
        let print = |printer: &Printer, list: &[ParametricPolynomial]| {
            list.iter().map(|terms| printer.parametric(terms, parameters)).collect()
        };
        let polynomials = self.common.printer();
        let classes = self.notation.apply(self.common.printer());
        let formulas = stratum.formulas.as_ref();
        let local = formulas.filter(|_| self.order.is_local());
        let global = formulas.filter(|_| !self.order.is_local());
        let normal_forms =
            formulas.filter(|_| self.reduce.is_some()).map(|found| &found.normal_forms);
        Ok(ParametricStratum {
            level: LevelSet::new(
                &stratum.set,
                formulas.map(|found| found.multiplicity),
                parameters,
            )?,
            cohomology_basis: local.map(|found| print(&classes, &found.classes)),
            standard_basis: local.map(|found| print(&polynomials, &found.basis)),
            groebner_basis: global.map(|found| print(&polynomials, &found.basis)),
            normal_forms: normal_forms.map(|forms| print(&polynomials, forms)),
            members: normal_forms
                .map(|forms| forms.iter().map(ParametricPolynomial::is_zero).collect()),
        })
    }
}
