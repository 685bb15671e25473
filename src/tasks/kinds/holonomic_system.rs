//! `holonomic-system`

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::zero_dimensional::{self, holonomic_systems};
use crate::syntax::{DecimalPolynomial, Printed};
use crate::tasks::declare::{request, result};
use crate::tasks::fields::common::Common;
use crate::tasks::fields::d_module::Symbols;
use crate::tasks::fields::notation::ClassNotation;
use crate::tasks::fields::reader::Reader;
use crate::tasks::fields::stored::to_decimal;
use crate::tasks::fields::system::{Generators, StoredZeros, System, SystemProblem, Zeros};
use crate::tasks::task::Task;

request! {
    #[derive(Default, Deserialize)]
    pub struct HolonomicSystem {
        #[shared] common: Common,
        #[shared] system: System,
        #[shared] notation: ClassNotation,
        /// Stops after the operators of this order.
        #[field(Number, "Highest order", unset = "any")]
        max_order: Option<u32>,
    }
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

result! {
    pub struct HolonomicComponent {
        #[shared] zeros: Zeros,
        /// The reduced, monic basis in `degrevlex`.
        #[field(Polynomials, "Primary")]
        primary: Vec<Printed>,
        /// Of the annihilator of this part of [1/(f1...fn)], in the input's coordinates: `primary`, then
        /// by order. Each of the later ones lowers the multiplicity.
        #[field(Operators, "Generators")]
        generators: Vec<Printed>,
        /// Of the system that the generators up to order 0, 1, ... define, down to the first 1.
        #[field(Counts, "Multiplicities by order")]
        multiplicities_by_order: Vec<usize>,
        /// False if `max_order` stopped it above 1.
        #[field(Truth, "Complete")]
        complete: bool,
        /// At a rational point, the class as the `cohomology` job writes it, centred on the point.
        #[field(Polynomial, "Class")]
        #[serde(skip_serializing_if = "Option::is_none")]
        class: Option<Printed>,
        /// The operator that gives the class from the sum of the points' delta classes.
        #[field(Operator, "Class operator")]
        class_operator: Printed,
    }
}

result! {
    pub struct HolonomicSystemResult {
        /// By descending multiplicity.
        #[field(Parts, "Components", each = "Component", fields = HolonomicComponent::fields())]
        components: Vec<HolonomicComponent>,
        /// The replacement for each of `dx`, ... that is a variable's name.
        #[field(Symbols, "Name for")]
        symbols: BTreeMap<String, String>,
        #[field(Verification, "Verification")]
        verification: Verification,
    }
}

fn store_component(
    component: &zero_dimensional::HolonomicSystem,
    budget: &Budget,
) -> Result<StoredComponent> {
    Ok(StoredComponent {
        zeros: StoredZeros::new(&component.zeros, budget)?,
        primary: to_decimal(&component.primary, budget)?,
        generators: to_decimal(&component.generators(), budget)?,
        multiplicities_by_order: component.multiplicities_by_order.clone(),
        class_operator: DecimalPolynomial::new(&component.class_operator),
        class: component.class.as_deref().map(DecimalPolynomial::new),
    })
}

impl Task for HolonomicSystem {
    const NAME: &str = "holonomic-system";
    const TITLE: &str = "Holonomic system";
    const QUESTION: &str = "The operators that annihilate [1/(f₁⋯fₙ)]";
    const SUMMARY: &str = "The differential operators that annihilate the class [1/(f1...fn)]";
    const EXAMPLE: &str = r#"{"f": "x^3 + x*y^3"}"#;
    const GALLERY: &[(&str, &str)] = &[("Arnold's E₇", Self::EXAMPLE)];

    type Problem = Problem;
    type Answer = Answer;
    type Output = HolonomicSystemResult;

    fn understand(&mut self, reader: &mut Reader) -> Result<Problem> {
        let read = self.system.read(&mut self.common, Generators::RegularSequence, None, reader)?;
        Ok(Problem { system: read.problem, max_order: self.max_order })
    }

    fn run(problem: Problem, proof: Proof, budget: &Budget) -> Result<Verified<Answer>> {
        let solve = |system: zero_dimensional::System| {
            holonomic_systems(system, problem.max_order, proof, budget)
        };
        let Verified { value: found, verification } = problem.system.solve(solve)?;
        let components = found.iter().map(|component| store_component(component, budget));
        Ok(Verified {
            value: Answer { components: components.collect::<Result<_>>()? },
            verification,
        })
    }

    fn print(&self, answer: Answer, verification: Verification) -> Result<Self::Output> {
        let symbols = Symbols::new(self.common.variables());
        let polynomials = self.common.printer();
        let operators = symbols.printer(&self.common);
        let classes = self.notation.apply(self.common.printer());
        let component = |stored: StoredComponent| HolonomicComponent {
            zeros: stored.zeros.print(&polynomials),
            primary: polynomials.polynomials(&stored.primary),
            generators: operators.polynomials(&stored.generators),
            complete: stored.multiplicities_by_order.last() == Some(&1),
            multiplicities_by_order: stored.multiplicities_by_order,
            class: stored.class.map(|class| classes.polynomial(&class)),
            class_operator: operators.polynomial(&stored.class_operator),
        };
        Ok(HolonomicSystemResult {
            components: answer.components.into_iter().map(component).collect(),
            symbols: symbols.replaced,
            verification,
        })
    }
}
