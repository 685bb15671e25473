//! `spectrum`

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::roots::count_roots;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::spectrum;
use crate::tasks::fields::common::Common;
use crate::tasks::kinds::invariants::{Germ, GermProblem};
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Spectrum {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    germ: Germ,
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

#[derive(Serialize, ToSchema)]
pub struct SpectrumResult {
    milnor_number: u32,
    /// Ascending, between -1 and n - 1 as in Singular.
    spectrum: Vec<SpectralNumber>,
    /// On the Milnor fibre's middle cohomology.
    monodromy_eigenvalues: Vec<Eigenvalue>,
    verification: Verification,
}

impl Task for Spectrum {
    const NAME: &str = "spectrum";
    const SUMMARY: &str =
        "The spectrum of an isolated singularity, and its monodromy's eigenvalues";
    const EXAMPLE: &str = r#"{"f": "x^5 + x^2*y^2 + y^5"}"#;

    type Problem = GermProblem;
    type Answer = Answer;
    type Output = SpectrumResult;

    fn understand(&mut self) -> Result<GermProblem> {
        self.germ.read(&mut self.common)
    }

    fn run(problem: GermProblem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let (numbers, verification) =
            spectrum(&problem.f.to_polynomial()?, problem.variables, proof, budget)?;
        let turns = |(value, count): &(Rational, u32)| {
            std::iter::repeat_n(value.clone().rem_floor(), *count as usize)
        };
        let eigenvalues = count_roots(numbers.iter().flat_map(turns).collect()).into_iter().rev();
        let answer = Answer {
            monodromy_eigenvalues: eigenvalues
                .map(|(turns, multiplicity)| Eigenvalue { turns: turns.to_string(), multiplicity })
                .collect(),
            spectrum: numbers
                .into_iter()
                .map(|(value, multiplicity)| SpectralNumber {
                    value: value.to_string(),
                    multiplicity,
                })
                .collect(),
        };
        Ok((answer, verification))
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
