//! `multiplier-ideals`

use rug::ops::Pow;
use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result, abridge};
use crate::singularity::bfunction::Reach;
use crate::singularity::multiplier::{self, Subject, multiplier_ideals};
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::function_or_ideal::{FunctionOrIdeal, IdealProblem};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::{load, to_decimal};
use crate::tasks::task::Task;

/// From the number of variables on, the jumps only repeat.
const MAX_BOUND: u32 = 1000;
const MAX_BOUND_LENGTH: usize = 100;

request! {
    #[derive(Default, Deserialize)]
    pub struct MultiplierIdeals {
        #[shared] common: Common,
        #[shared] subject: FunctionOrIdeal,
        /// Coordinates, for the jumps there. The ideals are then in coordinates centred on the point.
        #[field(Centre, "Point", unset = "none, so global")]
        point: Option<Vec<String>>,
        /// A positive rational, such as `3/2`. The jumps less than it are listed. By default it is 1
        /// for `f`, and else the number of generators.
        #[field(Rational, "Jumps below", unset = "1, or the number of generators")]
        below: Option<String>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    ideal: IdealProblem,
    /// The ideal has been centred on the point.
    at_origin: bool,
    below: String,
}

#[derive(Serialize, Deserialize)]
struct StoredJump {
    value: String,
    ideal: Vec<DecimalPolynomial>,
    colength: Option<u64>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    threshold: Option<String>,
    jumps: Vec<StoredJump>,
}

result! {
    pub struct Jump {
        #[field(Rational, "Jumping number")]
        value: String,
        /// The multiplier ideal from there up to the next jump, by its reduced and monic basis in
        /// `degrevlex`, ascending. With a `point`, it is the primary component there if the point is
        /// an isolated zero, and otherwise an ideal that is right in the local ring.
        #[field(Polynomials, "Multiplier ideal")]
        ideal: Vec<Printed>,
        /// The dimension of the quotient by that ideal; null if it is infinite.
        #[field(Count, "Colength")]
        colength: Option<u64>,
    }
}

result! {
    pub struct MultiplierIdealsResult {
        /// The least jumping number, even if it is not below `below`. It is null for the unit ideal.
        #[field(Rational, "Log canonical threshold")]
        log_canonical_threshold: Option<String>,
        /// Ascending.
        #[field(Parts, "Jumps", each = "Jump", fields = Jump::fields())]
        jumps: Vec<Jump>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for MultiplierIdeals {
    const NAME: &str = "multiplier-ideals";
    const TITLE: &str = "Multiplier ideals";
    const QUESTION: &str = "Its multiplier ideals and jumping numbers";
    const SUMMARY: &str = "Jumping numbers with their multiplier ideals, global or at a point";
    const EXAMPLE: &str = r#"{"f": "x^2 - y^3", "below": "2"}"#;
    const GALLERY: &[(&str, &str)] = &[
        ("Jumps of a branch", r#"{"f": "(y^2 - x^3)^2 - 4*x^5*y - x^7", "point": ["0", "0"]}"#),
        ("Jumps of a space curve", r#"{"generators": ["x^3 - y^2", "y^3 - z^2"]}"#),
    ];
    const TAKES_ANY_SINGULARITY: bool = true;

    type Problem = Problem;
    type Answer = Answer;
    type Output = MultiplierIdealsResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let read = self.subject.read(&mut self.common, &mut self.point, reader)?;
        let subject = read.centred.unwrap_or(read.given).subject;
        let below = match &self.below {
            Some(text) => read_bound(text)?.to_string(),
            None => subject.polynomials().len().min(MAX_BOUND as usize).to_string(),
        };
        self.below = Some(below.clone());
        let ideal = IdealProblem::new(subject.polynomials(), &self.common);
        Ok(Problem { ideal, at_origin: self.point.is_some(), below })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let Problem { ideal: IdealProblem { variables, generators }, at_origin, below } = problem;
        let reach = if at_origin { Reach::Origin } else { Reach::Global };
        let subject = Subject { generators: load(&generators)?, variables, reach };
        let below = below.parse().map_err(Error::internal)?;
        let Verified { value: found, verification } =
            multiplier_ideals(&subject, &below, proof, budget)?;
        let store = |multiplier::Jump { value, ideal }: &multiplier::Jump| {
            let corners: Vec<_> = ideal.leading_monomials().cloned().collect();
            let staircase = Staircase { variables, corners: &corners };
            Ok(StoredJump {
                value: value.to_string(),
                ideal: to_decimal(ideal.basis(), budget)?,
                colength: staircase.is_finite().then(|| staircase.size(budget)).transpose()?,
            })
        };
        let value = Answer {
            threshold: found.threshold.map(|threshold| threshold.to_string()),
            jumps: found.jumps.iter().map(store).collect::<Result<_>>()?,
        };
        Ok(Verified { value, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<MultiplierIdealsResult> {
        let printer = self.common.printer();
        let jump = |StoredJump { value, ideal, colength }| Jump {
            value,
            ideal: printer.polynomials(&ideal),
            colength,
        };
        Ok(MultiplierIdealsResult {
            log_canonical_threshold: answer.threshold,
            jumps: answer.jumps.into_iter().map(jump).collect(),
            verification,
        })
    }
}

/// A fraction, or a decimal, which is taken exactly.
fn read_bound(text: &str) -> Result<Rational> {
    let parse = |text: &str| match text.split_once('.') {
        Some((whole, decimals)) if decimals.bytes().all(|digit| digit.is_ascii_digit()) => {
            let numerator: Integer = [whole, decimals].concat().parse().ok()?;
            Some(Rational::from((numerator, Integer::from(10).pow(decimals.len() as u32))))
        }
        _ => text.parse::<Rational>().ok(),
    };
    // The parser would read `1 1/2` as 11/2.
    let joined = text.split('/').map(str::trim).collect::<Vec<_>>().join("/");
    let is_plain =
        |text: &&str| text.len() <= MAX_BOUND_LENGTH && !text.contains(char::is_whitespace);
    let why = match Some(&joined[..]).filter(is_plain).and_then(parse) {
        None => format!("`{}` is no rational number such as 2 or 3/2", abridge(text, 40)),
        Some(bound) if bound <= 0 => "it must be positive".into(),
        Some(bound) if bound > MAX_BOUND => format!("it must not be above {MAX_BOUND}"),
        Some(bound) => return Ok(bound),
    };
    Err(Error::invalid_field("below", why))
}
