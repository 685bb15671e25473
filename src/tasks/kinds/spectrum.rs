//! `spectrum`

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::coefficients::Coefficients;
use crate::algebra::roots::count_roots;
use crate::algebra::verification::{Proof, Verification, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::{AlgebraicGerm, spectrum};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::local::{Germ, GermProblem};
use crate::tasks::fields::reader::Reader;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Spectrum {
        #[shared] common: Common,
        #[shared] germ: Germ,
    }
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct SpectralNumber {
    value: String,
    multiplicity: u32,
}

/// The eigenvalue exp(2πi `turns`).
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Eigenvalue {
    /// A rational from 0 up to 1.
    turns: String,
    multiplicity: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    spectrum: Vec<SpectralNumber>,
    monodromy_eigenvalues: Vec<Eigenvalue>,
}

result! {
    pub struct SpectrumResult {
        #[field(Count, "Milnor number")]
        milnor_number: u32,
        /// Ascending, between -1 and n - 1 as in Singular.
        #[field(Rationals, "Spectrum")]
        spectrum: Vec<SpectralNumber>,
        /// On the Milnor fibre's middle cohomology.
        #[field(Eigenvalues, "Monodromy eigenvalues")]
        monodromy_eigenvalues: Vec<Eigenvalue>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Spectrum {
    const NAME: &str = "spectrum";
    const TITLE: &str = "Spectrum";
    const QUESTION: &str = "Its spectrum and monodromy eigenvalues";
    const SUMMARY: &str =
        "The spectrum of an isolated singularity, and its monodromy's eigenvalues";
    const EXAMPLE: &str = r#"{"f": "x^5 + x^2*y^2 + y^5"}"#;
    const GALLERY: &[(&str, &str)] = &[("Two cusps", r#"{"f": "(x^3 + y^2)(x^2 + y^3)"}"#)];

    type Problem = GermProblem;
    type Answer = Answer;
    type Output = SpectrumResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<GermProblem> {
        let problem = self.germ.read(&mut self.common, reader)?;
        problem.field.refuse_over_numbers("prove", self.common.prove)?;
        Ok(problem)
    }

    fn run(problem: GermProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let f = &problem.f.to_polynomial()?;
        let variables = problem.variables;
        let Verified { value: numbers, verification } = match &problem.field.load()? {
            Coefficients::Numbers(numbers) => {
                let verifier = Verifier::new(proof);
                verifier
                    .conclude(AlgebraicGerm { f, variables, numbers }.spectrum(&verifier, budget)?)
            }
            _ => spectrum(f, variables, proof, budget)?,
        };
        let turns = |(value, count): &(Rational, u32)| {
            std::iter::repeat_n(value.clone().rem_floor(), *count as usize)
        };
        let eigenvalues = count_roots(numbers.iter().flat_map(turns).collect()).into_iter().rev();
        let eigenvalue = |(turns, multiplicity): (Rational, u32)| Eigenvalue {
            turns: turns.to_string(),
            multiplicity,
        };
        let number = |(value, multiplicity): (Rational, u32)| SpectralNumber {
            value: value.to_string(),
            multiplicity,
        };
        let value = Answer {
            monodromy_eigenvalues: eigenvalues.map(eigenvalue).collect(),
            spectrum: numbers.into_iter().map(number).collect(),
        };
        Ok(Verified { value, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> SpectrumResult {
        SpectrumResult {
            milnor_number: answer.spectrum.iter().map(|number| number.multiplicity).sum(),
            spectrum: answer.spectrum,
            monodromy_eigenvalues: answer.monodromy_eigenvalues,
            verification,
        }
    }
}
