//! `spectrum`

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::coefficients::Coefficients;
use crate::algebra::roots::{Roots, count_roots, repeated};
use crate::algebra::verification::{Proof, Verification, Verified, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::{AlgebraicGerm, Spectra, spectrum};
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

#[derive(Serialize, Deserialize, ToSchema)]
pub struct SpectralPair {
    value: String,
    weight: u32,
    multiplicity: u32,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct JordanBlock {
    /// The eigenvalue is exp(2πi `turns`).
    turns: String,
    size: u32,
    count: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    #[serde(flatten)]
    germ: GermProblem,
    /// Always set. It keeps answers that were stored without the pairs from being found in the cache.
    #[serde(default)]
    with_pairs: bool,
}

/// One that an earlier release stored has only the first two fields.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Answer {
    spectrum: Vec<SpectralNumber>,
    monodromy_eigenvalues: Vec<Eigenvalue>,
    spectral_pairs: Option<Vec<SpectralPair>>,
    jordan_blocks: Option<Vec<JordanBlock>>,
    tjurina_spectrum: Option<Vec<SpectralNumber>>,
    minimal_exponent: Option<String>,
    geometric_genus: Option<u32>,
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
        /// As Singular's `sppairs`, in its sequence: the weights of each Jordan block are centred on n - 1.
        #[field(SpectralPairs, "Spectral pairs")]
        spectral_pairs: Option<Vec<SpectralPair>>,
        /// Of the monodromy, by eigenvalue and then by size.
        #[field(JordanBlocks, "Jordan blocks")]
        jordan_blocks: Option<Vec<JordanBlock>>,
        /// The part of the spectrum that the V-filtration leaves on the Tjurina algebra.
        #[field(Rationals, "Tjurina spectrum")]
        tjurina_spectrum: Option<Vec<SpectralNumber>>,
        /// The least spectral number plus 1. It is null where the point is not singular.
        #[field(Rational, "Minimal exponent")]
        minimal_exponent: Option<String>,
        /// How many spectral numbers are not positive. For a plane curve that is δ.
        #[field(Count, "Geometric genus")]
        geometric_genus: Option<u32>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Spectrum {
    const NAME: &str = "spectrum";
    const TITLE: &str = "Spectrum";
    const QUESTION: &str = "Its spectrum, spectral pairs and monodromy";
    const SUMMARY: &str =
        "The spectrum of an isolated singularity, its spectral pairs and its monodromy";
    const EXAMPLE: &str = r#"{"f": "x^5 + x^2*y^2 + y^5"}"#;
    const GALLERY: &[(&str, &str)] = &[("Two cusps", r#"{"f": "(x^3 + y^2)(x^2 + y^3)"}"#)];

    type Problem = Problem;
    type Answer = Answer;
    type Output = SpectrumResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let germ = self.germ.read(&mut self.common, reader)?;
        germ.field.refuse_over_numbers("prove", self.common.prove)?;
        Ok(Problem { germ, with_pairs: true })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let problem = problem.germ;
        let f = &problem.f.to_polynomial()?;
        let variables = problem.variables;
        let Verified { value: spectra, verification } = match &problem.field.load()? {
            Coefficients::Numbers(numbers) => {
                let verifier = Verifier::new(proof);
                verifier
                    .conclude(AlgebraicGerm { f, variables, numbers }.spectrum(&verifier, budget)?)
            }
            _ => spectrum(f, variables, proof, budget)?,
        };
        Ok(Verified { value: Answer::new(&spectra), verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<SpectrumResult> {
        Ok(SpectrumResult {
            milnor_number: answer.spectrum.iter().map(|number| number.multiplicity).sum(),
            spectrum: answer.spectrum,
            monodromy_eigenvalues: answer.monodromy_eigenvalues,
            spectral_pairs: answer.spectral_pairs,
            jordan_blocks: answer.jordan_blocks,
            tjurina_spectrum: answer.tjurina_spectrum,
            minimal_exponent: answer.minimal_exponent,
            geometric_genus: answer.geometric_genus,
            verification,
        })
    }
}

fn store_numbers(numbers: &Roots) -> Vec<SpectralNumber> {
    let number = |(value, multiplicity): &(Rational, u32)| SpectralNumber {
        value: value.to_string(),
        multiplicity: *multiplicity,
    };
    numbers.iter().map(number).collect()
}

impl Answer {
    fn new(spectra: &Spectra) -> Self {
        let numbers = spectra.numbers();
        let turns = count_roots(repeated(&numbers).into_iter().map(Rational::rem_floor).collect());
        let eigenvalues = turns
            .into_iter()
            .rev()
            .map(|(turns, multiplicity)| Eigenvalue { turns: turns.to_string(), multiplicity });
        let pairs = spectra.pairs().into_iter().map(|(pair, multiplicity)| SpectralPair {
            value: pair.value.to_string(),
            weight: pair.weight,
            multiplicity,
        });
        let blocks = spectra.jordan_blocks().into_iter().map(|(block, count)| JordanBlock {
            turns: block.turns.to_string(),
            size: block.size,
            count,
        });
        Self {
            spectrum: store_numbers(&numbers),
            monodromy_eigenvalues: eigenvalues.collect(),
            spectral_pairs: Some(pairs.collect()),
            jordan_blocks: Some(blocks.collect()),
            tjurina_spectrum: Some(store_numbers(spectra.tjurina_numbers())),
            minimal_exponent: spectra.minimal_exponent().map(|value| value.to_string()),
            geometric_genus: Some(spectra.geometric_genus()),
        }
    }
}
