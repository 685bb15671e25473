//! `invariants`

use serde::{Deserialize, Serialize};

use crate::algebra::coefficients::Coefficients;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::{Proof, Verification, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::singularity::germs::{complete_intersection, invariants};
use crate::syntax::{DecimalPolynomial, Subject};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::coefficients::{AnyField, StoredField};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::invariants::{DetailsWanted, InvariantsOf, StoredInvariants};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::{canonical_generators, load, store};
use crate::tasks::fields::texts::{PolynomialList, SubjectFields};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Invariants {
        #[shared] common: Common,
        #[shared] field: AnyField,
        #[shared] details: DetailsWanted,
        /// The polynomial. A list is the `generators`.
        #[field(Function, "Polynomial")]
        f: Option<String>,
        /// In place of `f`, the equations of a complete intersection.
        #[field(Generators, "Complete intersection given by",
                help = "Take even a single polynomial for a complete intersection's equation")]
        generators: Option<PolynomialList>,
        /// Coordinates, in the variables' sequence or named as in `y=0`.
        #[field(Centre, "Point", unset = "the origin")]
        point: Option<Vec<String>>,
    }
}

/// At the origin.
#[derive(Serialize, Deserialize)]
pub struct Problem {
    variables: usize,
    #[serde(flatten)]
    germ: Germ,
    #[serde(default, skip_serializing_if = "StoredField::is_rationals")]
    field: StoredField,
    #[serde(flatten)]
    details: DetailsWanted,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Germ {
    F(DecimalPolynomial),
    Equations(Vec<DecimalPolynomial>),
}

result! {
    pub struct InvariantsResult {
        #[shared] invariants: InvariantsOf,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Invariants {
    const NAME: &str = "invariants";
    const TITLE: &str = "Invariants";
    const QUESTION: &str = "How singular is it at a point? Type, Milnor and Tjurina numbers";
    const SUMMARY: &str =
        "Arnold's type, the Milnor and Tjurina numbers, and other invariants at a point";
    const EXAMPLE: &str = r#"{"f": "x^4 + y^5 + x^2*y^3"}"#;
    const GALLERY: &[(&str, &str)] = &[
        ("Arnold's W₁₂", r#"{"f": "x^4 - y^5 + x^2*y^3"}"#),
        ("Giusti's S₅", r#"{"generators": ["x^2 + y^2 + z^2", "y*z"]}"#),
    ];

    type Problem = Problem;
    type Answer = StoredInvariants;
    type Output = InvariantsResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        self.field.declare(reader);
        let fields = SubjectFields::FunctionOrGenerators {
            f: &mut self.f,
            generators: &mut self.generators,
        };
        let read = reader.read_centred(&mut self.common, fields, None, &mut self.point)?;
        let variables = self.common.variables().len();
        let coefficients = reader.coefficients();
        let germ = match read.subject {
            Subject::Polynomial(f) => {
                Germ::F(DecimalPolynomial::new(coefficients.up_to_scale(&f).terms()))
            }
            Subject::List(list) => {
                germ_of(&canonical_generators(&list, &coefficients), variables, reader)?
            }
        };
        Ok(Problem { variables, germ, field: self.field.settle(reader), details: self.details })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<StoredInvariants>> {
        let Problem { variables, germ, field, details } = problem;
        let coefficients = field.load()?;
        let has_positive_characteristic = matches!(coefficients, Coefficients::Modulo(_));
        let verifier = Verifier::new(proof);
        let of_equations = |equations: &[Polynomial]| {
            let found =
                complete_intersection(equations, variables, &coefficients, &verifier, budget);
            found.map(StoredInvariants::of_complete_intersection)
        };
        let answer = match germ {
            Germ::Equations(equations) if equations.len() == variables => {
                of_equations(&load(&equations)?)?.without_saitos_criterion()
            }
            Germ::Equations(equations) => of_equations(&load(&equations)?)?,
            Germ::F(f) => {
                let f = f.to_polynomial()?;
                match invariants(&f, variables, &coefficients, details.into(), &verifier, budget) {
                    // Here the singular point can be isolated although the critical point is not.
                    Err(error)
                        if error.code == ErrorCode::NotIsolated && has_positive_characteristic =>
                    {
                        of_equations(&[f])
                            .map_err(|again| if again.code == error.code { error } else { again })?
                    }
                    found => StoredInvariants::of_function(found?),
                }
            }
        };
        Ok(verifier.conclude(if has_positive_characteristic {
            answer.without_saitos_criterion()
        } else {
            answer
        }))
    }

    fn print(
        &self,
        answer: StoredInvariants,
        verification: Verification,
    ) -> Result<InvariantsResult> {
        Ok(InvariantsResult { invariants: answer.print(), verification })
    }
}

/// One equation that vanishes at the point is a hypersurface, which has more invariants.
fn germ_of(equations: &[Polynomial], variables: usize, reader: &mut Reader) -> Result<Germ> {
    let vanishes =
        |f: &Polynomial| f.terms().iter().all(|(monomial, _)| !monomial.is_free_of(0..variables));
    if equations.is_empty() || equations.len() > variables {
        let why = format!(
            "a complete intersection has from 1 to {variables} equations here, but there are {}; `standard-basis` takes any number",
            equations.len()
        );
        return Err(Error::invalid_field("generators", why));
    } else if let [f] = equations
        && vanishes(f)
    {
        return Ok(Germ::F(DecimalPolynomial::new(f.terms())));
    } else if equations.len() == variables {
        reader.note("The generators are taken for a complete intersection of dimension 0, whose mu is its multiplicity less 1. To ask about a function, give the function and not its derivatives.");
    }
    Ok(Germ::Equations(store(equations)))
}
