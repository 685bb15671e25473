//! `bernstein-sato-ideal`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::Symbols;
use crate::tasks::fields::factors::{Factors, FactorsProblem, IdealInExponents, StoredIdeal};
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::load_point;
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct BernsteinSatoIdeal {
        #[shared] common: Common,
        #[shared] factors: Factors,
        /// Coordinates, for the local ideal there.
        #[field(Point, "Point", unset = "none, so global")]
        point: Option<Vec<String>>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    factors: FactorsProblem,
    point: Option<Vec<String>>,
}

result! {
    pub struct BernsteinSatoIdealResult {
        #[shared] ideal: IdealInExponents,
        /// The replacement for each of `s1`, `s2`, ... that is a variable's name.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for BernsteinSatoIdeal {
    const NAME: &str = "bernstein-sato-ideal";
    const TITLE: &str = "Bernstein–Sato ideal";
    const QUESTION: &str = "The Bernstein–Sato ideal of several polynomials";
    const SUMMARY: &str = "The Bernstein-Sato ideal of several polynomials, global or at a point";
    const EXAMPLE: &str = r#"{"factors": ["x^2 + y^3", "y"]}"#;
    const GALLERY: &[(&str, &str)] = &[
        ("Two cusps", r#"{"factors": ["x^3 + y^2", "x^2 + y^3"]}"#),
        (
            "An ideal that is not principal",
            r#"{"factors": ["z", "x^4 + y^4 + 2*z*x^2*y^2"], "point": ["0", "0", "0"]}"#,
        ),
    ];

    type Problem = Problem;
    type Answer = StoredIdeal;
    type Output = BernsteinSatoIdealResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let factors = self.factors.read(&mut self.common, &mut self.point, reader)?;
        Ok(Problem { factors, point: self.point.clone() })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<StoredIdeal>> {
        let point = problem.point.as_deref().map(load_point).transpose()?;
        let Verified { value, verification } =
            problem.factors.load(budget)?.bernstein_sato_ideal(point.as_deref(), proof, budget)?;
        Ok(Verified { value: StoredIdeal::new(&value, budget)?, verification })
    }

    fn print(&self, answer: StoredIdeal, verification: Verification) -> Result<Self::Output> {
        let symbols = Symbols::of_exponents(self.common.variables(), self.factors.count());
        let ideal = answer.print(&symbols.printer_in_s(&self.common))?;
        Ok(BernsteinSatoIdealResult { ideal, symbols: symbols.replaced, verification })
    }
}
