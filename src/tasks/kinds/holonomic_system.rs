//! `holonomic-system`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::terms::resized;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::zero_dimensional::{Component, Question};
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::fields::common::{Common, to_decimal};
use crate::tasks::fields::d_module::Symbols;
use crate::tasks::fields::system::{StoredZeros, System, SystemProblem, Zeros};
use crate::tasks::kinds::cohomology::Notation;
use crate::tasks::{Task, Verification};

#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct HolonomicSystem {
    #[serde(flatten)]
    common: Common,
    #[serde(flatten)]
    system: System,
    /// Stops after the operators of this order.
    max_order: Option<u32>,
    #[serde(default)]
    notation: Notation,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    system: SystemProblem,
    max_order: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct StoredComponent {
    zeros: StoredZeros,
    primary: Vec<DecimalPolynomial>,
    generators: Vec<DecimalPolynomial>,
    multiplicities_by_order: Vec<usize>,
    class_operator: DecimalPolynomial,
    class: Option<DecimalPolynomial>,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    components: Vec<StoredComponent>,
}

#[derive(Serialize, ToSchema)]
pub struct HolonomicComponent {
    #[serde(flatten)]
    zeros: Zeros,
    /// The reduced, monic basis in `degrevlex`.
    primary: Vec<Printed>,
    /// Of the annihilator of this part of [1/(f1...fn)], in the input's coordinates: `primary`, then
    /// by order. Each of the later ones lowers the multiplicity.
    generators: Vec<Printed>,
    /// Of the system that the generators up to order 0, 1, ... define, down to the first 1.
    multiplicities_by_order: Vec<usize>,
    /// False if `max_order` stopped it above 1.
    complete: bool,
    /// At a rational point, the class as the `cohomology` job writes it, centred on the point.
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<Printed>,
    /// The operator that gives the class from the sum of the points' delta classes.
    class_operator: Printed,
}

#[derive(Serialize, ToSchema)]
pub struct HolonomicSystemResult {
    /// By descending multiplicity.
    components: Vec<HolonomicComponent>,
    /// The replacement for each of `dx`, ... that is a variable's name.
    symbols: BTreeMap<String, String>,
    verification: Verification,
}

fn store_component(component: &Component, budget: &Budget) -> Result<StoredComponent> {
    let Component { counts, polynomials, .. } = component;
    let (generators, class) = polynomials.split_at(counts.primary + counts.operators);
    let operators: Vec<_> =
        generators.iter().map(|terms| resized(terms, class[0][0].0.len())).collect();
    Ok(StoredComponent {
        zeros: StoredZeros::new(component, budget)?,
        primary: to_decimal(&generators[..counts.primary], budget)?,
        generators: to_decimal(&operators, budget)?,
        multiplicities_by_order: counts.multiplicities.clone(),
        class_operator: DecimalPolynomial::new(&class[0]),
        class: class.get(1).map(|terms| DecimalPolynomial::new(terms)),
    })
}

impl Task for HolonomicSystem {
    const NAME: &str = "holonomic-system";
    const SUMMARY: &str = "The differential operators that annihilate the class [1/(f1...fn)]";
    const EXAMPLE: &str = r#"{"f": "x^3 + x*y^3"}"#;

    type Problem = Problem;
    type Answer = Answer;
    type Output = HolonomicSystemResult;

    fn understand(&mut self) -> Result<Problem> {
        Ok(Problem {
            system: self.system.read(&mut self.common, true, None)?.0,
            max_order: self.max_order,
        })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<(Answer, Verification)> {
        let question =
            Question::System { max_order: problem.max_order.map_or(u64::MAX, u64::from) };
        let (found, verification) = problem.system.solve(question, proof, budget)?;
        let components = found
            .iter()
            .map(|component| store_component(component, budget))
            .collect::<Result<_>>()?;
        Ok((Answer { components }, verification))
    }

    fn print(&self, answer: Answer, verification: Verification) -> Self::Output {
        let symbols = Symbols::new(self.common.variables(), false);
        let (printer, operators, classes) = (
            self.common.printer(),
            symbols.printer(&self.common),
            self.notation.printer(self.common.printer()),
        );
        let component = |stored: StoredComponent| HolonomicComponent {
            zeros: stored.zeros.print(&printer),
            primary: printer.polynomials(&stored.primary),
            generators: operators.polynomials(&stored.generators),
            complete: stored.multiplicities_by_order.last() == Some(&1),
            multiplicities_by_order: stored.multiplicities_by_order,
            class: stored.class.map(|class| classes.polynomial(&class)),
            class_operator: operators.polynomial(&stored.class_operator),
        };
        HolonomicSystemResult {
            components: answer.components.into_iter().map(component).collect(),
            symbols: symbols.replaced,
            verification,
        }
    }
}
