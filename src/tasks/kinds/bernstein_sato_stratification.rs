//! `bernstein-sato-stratification`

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
use crate::tasks::fields::strata::{StoredStratum, StratumSet};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct BernsteinSatoStratification {
        #[shared] common: Common,
        #[shared] factors: Factors,
    }
}

#[derive(Serialize, Deserialize)]
struct StratumWithIdeal {
    set: StoredStratum,
    ideal: StoredIdeal,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    global: StoredIdeal,
    strata: Vec<StratumWithIdeal>,
}

result! {
    pub struct BernsteinSatoStratum {
        #[shared] set: StratumSet,
        #[shared] ideal: IdealInExponents,
    }
}

result! {
    pub struct BernsteinSatoStratificationResult {
        /// The intersection of the local ideals.
        #[field(Part, "Global", fields = IdealInExponents::fields())]
        global: IdealInExponents,
        /// One for each local ideal, the deepest first. They are disjoint, and cover the space.
        #[field(Parts, "Strata", each = "Stratum", fields = BernsteinSatoStratum::fields())]
        strata: Vec<BernsteinSatoStratum>,
        /// The replacement for each of `s1`, `s2`, ... that is a variable's name.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

impl Task for BernsteinSatoStratification {
    const NAME: &str = "bernstein-sato-stratification";
    const TITLE: &str = "Stratification by Bernstein–Sato ideal";
    const QUESTION: &str = "The local Bernstein–Sato ideal at every point";
    const SUMMARY: &str = "The local Bernstein-Sato ideal at every point of the space";
    const EXAMPLE: &str = r#"{"factors": ["x^2 + y^3", "y"]}"#;
    const GALLERY: &[(&str, &str)] =
        &[("The Whitney umbrella and a plane", r#"{"factors": ["x^2 - y^2*z", "z"]}"#)];

    type Problem = FactorsProblem;
    type Answer = Answer;
    type Output = BernsteinSatoStratificationResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<FactorsProblem> {
        self.factors.read(&mut self.common, &mut None, reader)
    }

    fn run(problem: FactorsProblem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let Verified { value: found, verification } =
            problem.load(budget)?.stratification_by_ideals(proof, budget)?;
        let mut strata = Vec::new();
        for stratum in &found.strata {
            let ideal = StoredIdeal::new(&stratum.ideal, budget)?;
            strata.push(StratumWithIdeal { set: StoredStratum::new(&stratum.set)?, ideal });
        }
        let global = StoredIdeal::new(&found.global, budget)?;
        Ok(Verified { value: Answer { global, strata }, verification })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<Self::Output> {
        let symbols = Symbols::of_exponents(self.common.variables(), self.factors.count());
        let in_x = self.common.printer();
        let in_s = symbols.printer_in_s(&self.common);
        let stratum = |StratumWithIdeal { set, ideal }: &StratumWithIdeal| {
            Ok(BernsteinSatoStratum { set: set.print(&in_x)?, ideal: ideal.print(&in_s)? })
        };
        Ok(BernsteinSatoStratificationResult {
            global: answer.global.print(&in_s)?,
            strata: answer.strata.iter().map(stratum).collect::<Result<_>>()?,
            symbols: symbols.replaced,
            verification,
        })
    }
}
