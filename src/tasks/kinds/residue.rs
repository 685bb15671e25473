//! `residue`

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::zero_dimensional::residues;
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::system::{Generators, StoredZeros, System, SystemProblem, Zeros};
use crate::tasks::fields::texts::OtherField;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct Residue {
        #[shared] common: Common,
        #[shared] system: System,
        /// The h of h/(f1...fn).
        #[field(Polynomial, "Numerator", unset = "1")]
        numerator: Option<String>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    system: SystemProblem,
    numerator: DecimalPolynomial,
}

#[derive(Serialize, Deserialize)]
struct StoredComponent {
    zeros: StoredZeros,
    residue: DecimalPolynomial,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    components: Vec<StoredComponent>,
    total: String,
}

result! {
    pub struct LocalResidue {
        #[shared] zeros: Zeros,
        /// Reduced modulo the prime. Its value at each of the points is the residue there.
        #[field(Polynomial, "Residue")]
        residue: Printed,
    }
}

result! {
    pub struct ResidueResult {
        /// By descending multiplicity.
        #[field(Parts, "Components", each = "Component", fields = LocalResidue::fields())]
        components: Vec<LocalResidue>,
        /// The sum over all the components' points, a rational.
        #[field(Rational, "Total")]
        total: String,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for Residue {
    const NAME: &str = "residue";
    const TITLE: &str = "Residues";
    const QUESTION: &str = "The Grothendieck residues of h/(f₁⋯fₙ)";
    const SUMMARY: &str = "The local Grothendieck residues of numerator/(f1...fn), and their total";
    const EXAMPLE: &str = r#"{"generators": ["(x^2 + 1)^2", "y^2 - x"], "numerator": "x^3*y + y"}"#;
    const GALLERY: &[(&str, &str)] = &[("Conjugate poles", Self::EXAMPLE)];

    type Problem = Problem;
    type Answer = Answer;
    type Output = ResidueResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let numerator =
            OtherField::Polynomial("numerator", self.numerator.get_or_insert_with(|| "1".into()));
        let read = self.system.read(
            &mut self.common,
            Generators::RegularSequence,
            Some(numerator),
            reader,
        )?;
        Ok(Problem {
            system: read.problem,
            numerator: DecimalPolynomial::new(read.others[0].terms()),
        })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let numerator = problem.numerator.to_polynomial()?;
        let Verified { value: found, verification } =
            problem.system.solve(|system| residues(system, &numerator, proof, budget))?;
        let mut components = Vec::new();
        for part in &found.components {
            components.push(StoredComponent {
                zeros: StoredZeros::new(&part.zeros, budget)?,
                residue: DecimalPolynomial::new(&part.residue),
            });
        }
        let total = found.total.to_string();
        Ok(Verified { value: Answer { components, total }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<ResidueResult> {
        let printer = self.common.printer();
        let component = |stored: &StoredComponent| LocalResidue {
            zeros: stored.zeros.print(&printer),
            residue: printer.polynomial(&stored.residue),
        };
        Ok(ResidueResult {
            components: answer.components.iter().map(component).collect(),
            total: answer.total,
            verification,
        })
    }
}
