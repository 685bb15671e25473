//! `parametric-b-function`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::families::{Description, Family, stratify_by_b_function};
use crate::syntax::{DecimalPolynomial, Printed, Printer};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::StandsFor::Powers;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::{BFunctionOf, Root, Symbols, store_roots};
use crate::tasks::fields::family::{Conditions, ParameterRange};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::load;
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::fields::texts::{PolynomialList, SubjectFields};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct ParametricBFunction {
        #[shared] common: Common,
        /// The family: a polynomial in the variables and the parameters.
        #[field(Function, "Polynomial", stands_for = Powers)]
        #[schema(required = true, nullable = false)]
        f: Option<String>,
        /// Names that range over the complex numbers, and may occur in any coefficient. They are needed
        /// unless a declared ring has some.
        #[field(Parameters, "Parameters")]
        parameters: Option<Vec<String>>,
        /// Where the local b-functions are taken. Coordinates, in the variables' sequence or named as in
        /// `y=0`.
        #[field(Centre, "Point", unset = "the origin")]
        point: Option<Vec<String>>,
        /// Only parameters at which these vanish are taken.
        #[field(Conditions, "Assume zero", unset = "nothing", in_script = "AssumedEquations")]
        assume_zero: Option<PolynomialList>,
        /// Their common zeros are removed. To ask that a and b both be non-zero, give `a*b`.
        #[field(Conditions, "Assume not all zero", unset = "nothing",
                in_script = "AssumedExcluded")]
        exclude: Option<PolynomialList>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    /// Primitive, and centred on the point.
    f: DecimalPolynomial,
    variables: usize,
    #[serde(flatten)]
    range: ParameterRange,
}

#[derive(Serialize, Deserialize)]
struct StratumWithRoots {
    set: StoredStratum,
    /// `None` where the member is zero.
    roots: Option<Vec<Root>>,
}

#[derive(Serialize, Deserialize)]
struct StoredLocus {
    root: String,
    multiplicity: u32,
    set: StoredStratum,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    strata: Vec<StratumWithRoots>,
    loci: Vec<StoredLocus>,
}

result! {
    /// A set of parameters whose members have one local b-function.
    pub struct FamilyStratum {
        #[shared] set: StratumSet,
        /// Descending, with -1 among them. There are none where the member does not vanish at the point,
        /// and it is null where the member is zero.
        #[field(Rationals, "Roots", prominence = Extra)]
        roots: Option<Vec<Root>>,
        /// The monic polynomial, factored; as `terms`, expanded. It is null where the member is zero.
        #[field(BFunction, "b-function", if_null = "none, as the member is zero")]
        b: Option<Printed>,
        /// The negative of the largest root, if there is one.
        #[field(Rational, "Log canonical threshold")]
        log_canonical_threshold: Option<String>,
    }
}

result! {
    /// A root occurs, at least so often, on V(`equations`) less V(`excluded`).
    pub struct RootLocus {
        #[field(Rational, "Root")]
        root: String,
        #[field(Count, "Multiplicity at least")]
        multiplicity: u32,
        #[field(Equations, "Set")]
        equations: Vec<Printed>,
        /// It is `["1"]` where nothing is removed.
        #[field(Excluded, "Excluded")]
        excluded: Vec<Printed>,
        #[field(Count, "Dimension")]
        dimension: usize,
    }
}

result! {
    pub struct ParametricBFunctionResult {
        /// One for each local b-function, the generic one first. They are not empty, are disjoint, and
        /// cover the parameters' range. A set that is no difference of two varieties takes several.
        #[field(Parts, "Strata", each = "Stratum", fields = FamilyStratum::fields())]
        strata: Vec<FamilyStratum>,
        /// For each root that is not on all strata, or not equally often, where it occurs; by descending
        /// root. A set that is no difference of two varieties takes several, which are disjoint.
        #[field(Parts, "Roots that move", each = "Locus", fields = RootLocus::fields())]
        loci: Vec<RootLocus>,
        /// The replacement for `s`, if that is the name of a variable or a parameter.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for ParametricBFunction {
    const NAME: &str = "parametric-b-function";
    const TITLE: &str = "b-function of a family";
    const QUESTION: &str = "How does its b-function vary with its parameters?";
    const SUMMARY: &str = "The parameter space of a family, cut by the local b-function";
    const EXAMPLE: &str = r#"{"f": "x^3 + y^7 + a*x*y^5", "parameters": ["a"]}"#;
    const GALLERY: &[(&str, &str)] = &[
        (
            "Kato's table for x⁷ + y⁵",
            r#"{"f": "x^7 + y^5 + a*x^3*y^3 + b*x^5*y^2 + c*x^4*y^3 + d*x^5*y^3", "parameters": ["a", "b", "c", "d"]}"#,
        ),
        (
            "Binary quadratic forms",
            r#"{"f": "a*x^2 + b*x*y + c*y^2", "parameters": ["a", "b", "c"]}"#,
        ),
    ];
    const CORRECTIONS: u32 = 1;

    type Problem = Problem;
    type Answer = Answer;
    type Output = ParametricBFunctionResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        reader.allow_parameters(self.parameters.as_deref().unwrap_or_default())?;
        let subject = SubjectFields::Function(&mut self.f);
        let read = reader.read_centred(&mut self.common, subject, None, &mut self.point)?;
        if reader.parameters().is_empty() {
            let why = "list the names that are parameters; `b-function` takes a single polynomial";
            return Err(Error::invalid_field("parameters", why));
        }
        self.parameters = Some(reader.parameters().to_vec());

        let range = ParameterRange::read(
            Conditions { field: "assume_zero", list: self.assume_zero.as_mut() },
            Conditions { field: "exclude", list: self.exclude.as_mut() },
            reader,
        )?;
        Ok(Problem {
            f: DecimalPolynomial::new(read.subject.polynomials()[0].primitive().terms()),
            variables: self.common.variables().len(),
            range,
        })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let family = Family {
            f: problem.f.to_polynomial()?,
            variables: problem.variables,
            parameters: problem.range.parameters,
            equations: load(&problem.range.equations)?,
            excluded: load(&problem.range.excluded)?,
        };
        let Verified { value: found, verification } =
            stratify_by_b_function(&family, proof, budget)?;
        let stored = |Description { equations, excluded, dimension }, in_closure_of| {
            StoredStratum::of_factors(&equations, &excluded, dimension, in_closure_of)
        };
        let strata = found.strata.into_iter().map(|stratum| StratumWithRoots {
            set: stored(stratum.set, stratum.in_closure_of),
            roots: stratum.roots.as_ref().map(store_roots),
        });
        let loci = found.loci.into_iter().map(|locus| StoredLocus {
            root: locus.root.to_string(),
            multiplicity: locus.multiplicity,
            set: stored(locus.set, Vec::new()),
        });
        Ok(Verified {
            value: Answer { strata: strata.collect(), loci: loci.collect() },
            verification,
        })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<Self::Output> {
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let printer = Printer::new(parameters, self.common.format);
        let mut symbols = Symbols::with_s(&[self.common.variables(), parameters].concat());
        let stratum = |StratumWithRoots { set, roots }| {
            let set = set.print(&printer)?;
            let Some(roots) = roots else {
                return Ok(FamilyStratum {
                    set,
                    roots: None,
                    b: None,
                    log_canonical_threshold: None,
                });
            };
            let BFunctionOf { roots, b, log_canonical_threshold } =
                BFunctionOf::new(roots, &symbols, self.common.format)?;
            Ok(FamilyStratum { set, roots: Some(roots), b: Some(b), log_canonical_threshold })
        };
        let locus = |StoredLocus { root, multiplicity, set }| {
            let StratumSet { equations, excluded, dimension, .. } = set.print(&printer)?;
            Ok(RootLocus { root, multiplicity, equations, excluded, dimension })
        };
        let strata = answer.strata.into_iter().map(stratum).collect::<Result<_>>()?;
        symbols.replaced.retain(|usual, _| usual == "s");
        Ok(ParametricBFunctionResult {
            strata,
            loci: answer.loci.into_iter().map(locus).collect::<Result<_>>()?,
            symbols: symbols.replaced,
            verification,
        })
    }
}
