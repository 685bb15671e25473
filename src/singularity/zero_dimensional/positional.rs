//! The answers as flat lists, until `tasks` reads the structs.

use rug::Rational;

use super::holonomic::holonomic_systems;
use super::primary::primary_decomposition;
use super::residues::residues;
use super::system::{System, Zeros};
use crate::algebra::ideals::Ideal;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::verification::{Proof, Verification};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

#[derive(Clone, Copy)]
pub enum Question<'a> {
    Primary,
    System { max_order: u64 },
    Residue(&'a Polynomial),
}

pub struct Counts {
    pub points: usize,
    pub multiplicities: Vec<usize>,
    pub primary: usize,
    pub operators: usize,
}

pub struct Component {
    pub prime: Ideal,
    pub counts: Counts,
    pub polynomials: Vec<Terms<Rational>>,
}

fn component(zeros: Zeros, polynomials: Vec<Terms<Rational>>) -> Component {
    let multiplicities = vec![zeros.multiplicity];
    let counts = Counts { points: zeros.points, multiplicities, primary: 0, operators: 0 };
    Component { prime: zeros.prime, counts, polynomials }
}

pub fn components(
    generators: &[Polynomial],
    variables: usize,
    point: Option<&[Rational]>,
    question: Question,
    proof: Proof,
    budget: &Budget,
) -> Result<(Vec<Component>, Verification)> {
    let system = System { generators, variables, point };
    Ok(match question {
        Question::Primary => {
            let found = primary_decomposition(system, proof, budget)?;
            let all = found.value.into_iter().map(|part| component(part.zeros, part.primary));
            (all.collect(), found.verification)
        }
        Question::Residue(numerator) => {
            let found = residues(system, numerator, proof, budget)?;
            let all = found.value.components.into_iter().map(|part| {
                let trace = Polynomial::constant(variables, part.trace).into_terms();
                component(part.zeros, vec![part.residue, trace])
            });
            (all.collect(), found.verification)
        }
        Question::System { max_order } => {
            let found = holonomic_systems(system, max_order.try_into().ok(), proof, budget)?;
            let all = found.value.into_iter().map(|part| {
                let mut flat = component(part.zeros, Vec::new());
                flat.counts.multiplicities = part.multiplicities_by_order;
                flat.counts.primary = part.primary.len();
                flat.counts.operators = part.operators.len();
                flat.polynomials =
                    [part.primary, part.operators, vec![part.class_operator]].concat();
                flat.polynomials.extend(part.class);
                flat
            });
            (all.collect(), found.verification)
        }
    })
}
