//! Weights for the variables, under which the lowest terms could have an isolated singularity, and
//! weights for the parameters.

use rug::{Integer, Rational};

use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::find_weights;

/// So many choices of pointers are tried.
const MAX_CHOICES: usize = 4096;
/// With higher weights, degrees could leave 32 bits.
const MAX_DEGREE: u32 = 1 << 20;
/// The same for the ring of the parameters.
const MAX_PARAMETER_WEIGHT: u64 = 1 << 10;

pub struct Weights {
    pub variables: Vec<u32>,
    /// The lowest weighted degree of a term.
    pub degree: u64,
}

/// A term x_i^exponent, or x_i^exponent x_target. A quasi-homogeneous polynomial with an isolated
/// singularity has one for each i (Arnold, "Normal forms of functions in neighbourhoods of degenerate
/// critical points"), and they determine its weights.
#[derive(Clone, Copy)]
struct Pointer {
    exponent: u32,
    target: Option<usize>,
}

impl Weights {
    /// Among the weights that pointers give, those with the highest bound on the Milnor number. If
    /// the germ is semi-quasi-homogeneous, it is so for these.
    pub fn principal(support: &[Monomial], budget: &Budget) -> Result<Option<Self>> {
        let variables = support.first().map_or(0, |monomial| monomial.len());
        let pointers: Vec<_> = (0..variables).map(|i| pointers_of(i, support)).collect();
        let choices = pointers.iter().fold(1, |count, own| own.len().saturating_mul(count));
        let mut best: Option<Self> = None;
        for mut number in 0..choices.min(MAX_CHOICES) {
            budget.spend(variables * (cost::RATIONAL * variables + support.len()))?;
            let mut choice = Vec::new();
            for own in &pointers {
                choice.push(own[number % own.len()]);
                number /= own.len();
            }
            let Some(weights) = Self::of_pointers(&choice) else { continue };
            if support.iter().all(|monomial| weights.of(monomial) >= weights.degree)
                && best.as_ref().is_none_or(|best| best.milnor_bound() < weights.milnor_bound())
            {
                best = Some(weights);
            }
        }
        Ok(best)
    }

    /// The principal weights, or else any that suit the lowest terms.
    pub fn suitable(support: &[Monomial], variables: usize, budget: &Budget) -> Result<Self> {
        if let Some(weights) = Self::principal(support, budget)? {
            return Ok(weights);
        }
        let f = support.iter().map(|monomial| (monomial.clone(), 1.into())).collect();
        let variables = find_weights(&f, variables, budget)?;
        let degrees = support.iter().map(|monomial| weighted_degree(monomial, &variables));
        Ok(Self { degree: degrees.min().unwrap_or(0), variables })
    }

    fn of_pointers(pointers: &[Pointer]) -> Option<Self> {
        let weights: Vec<_> = (0..pointers.len()).map(|i| weight_of(i, pointers)).collect();
        let degree = weights.iter().fold(Integer::from(1), |lcm, weight| lcm.lcm(weight.denom()));
        let degree = degree.to_u32().filter(|&degree| degree <= MAX_DEGREE)?;
        let scaled = |weight: Rational| {
            (weight * degree).numer().to_u32().filter(|weight| (1..degree).contains(weight))
        };
        let variables = weights.into_iter().map(scaled).collect::<Option<_>>()?;
        Some(Self { variables, degree: degree.into() })
    }

    pub fn of(&self, monomial: &Monomial) -> u64 {
        weighted_degree(monomial, &self.variables)
    }

    /// Of the monomial times dx.
    pub fn of_form(&self, monomial: &Monomial) -> u64 {
        self.of(monomial) + self.variables.iter().map(|&weight| u64::from(weight)).sum::<u64>()
    }

    fn milnor_bound(&self) -> Rational {
        self.variables.iter().map(|&weight| Rational::from((self.degree, weight)) - 1u32).product()
    }
}

/// For each target the lowest, unless a pure power divides it.
fn pointers_of(variable: usize, support: &[Monomial]) -> Vec<Pointer> {
    let as_pointer = |monomial: &Monomial| {
        let exponent = monomial[variable];
        let target = monomial.support().find(|&other| other != variable);
        (exponent > 0 && monomial.degree() <= u64::from(exponent) + 1)
            .then_some(Pointer { exponent, target })
    };
    let mut all: Vec<Pointer> = support.iter().filter_map(as_pointer).collect();
    all.sort_by_key(|pointer| (pointer.exponent, pointer.target));
    let mut lowest: Vec<Pointer> = Vec::new();
    for pointer in all {
        if lowest.iter().all(|known| known.target.is_some() && known.target != pointer.target) {
            lowest.push(pointer);
        }
    }
    lowest
}

/// With each pointer of weight 1. It follows them to a pure power, or round a loop.
fn weight_of(variable: usize, pointers: &[Pointer]) -> Rational {
    /// The wanted weight is `constant` plus `slope` times that of `variable`.
    struct Step {
        variable: usize,
        constant: Rational,
        slope: Rational,
    }
    let mut path = Vec::<Step>::new();
    let mut step = Step { variable, constant: 0.into(), slope: 1.into() };
    loop {
        if let Some(earlier) = path.iter().find(|earlier| earlier.variable == step.variable) {
            let difference = earlier.slope.clone() - &step.slope;
            // A loop of quadratic terms leaves the weight open.
            let on_loop = if difference == 0 {
                Rational::from((1, 2))
            } else {
                (step.constant.clone() - &earlier.constant) / difference
            };
            return step.constant + step.slope * on_loop;
        }
        let Pointer { exponent, target } = pointers[step.variable];
        let share = step.slope.clone() / exponent;
        let constant = step.constant.clone() + &share;
        let Some(variable) = target else { return constant };
        path.push(std::mem::replace(&mut step, Step { variable, constant, slope: -share }));
    }
}

/// Each parameter gets the distance of its terms from the principal part. The equations of the strata
/// are then often homogeneous, and solved for their heaviest parameter.
pub fn parameter_weights(
    f: &[(Monomial, Polynomial)],
    parameters: usize,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let is_fixed = |c: &Polynomial| monomials(c.terms()).any(Monomial::is_one);
    let fixed: Vec<_> = f.iter().filter(|(_, c)| is_fixed(c)).map(|(m, _)| m.clone()).collect();
    let weights = match Weights::principal(&fixed, budget)? {
        Some(weights) => Some(weights),
        None => Weights::principal(&monomials(f).cloned().collect::<Vec<_>>(), budget)?,
    };
    let Some(weights) = weights else { return Ok(vec![1; parameters]) };
    let weight = |parameter: usize| {
        let terms = f.iter().filter(|(_, c)| c.degree_in(parameter) > 0);
        let distances = terms.map(|(monomial, _)| weights.of(monomial).abs_diff(weights.degree));
        distances.min().unwrap_or(1).clamp(1, MAX_PARAMETER_WEIGHT) as u32
    };
    Ok((0..parameters).map(weight).collect())
}
