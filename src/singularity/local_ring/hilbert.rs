//! The Hilbert series of the polynomial ring modulo a monomial ideal (Bigatti, "Computation of
//! Hilbert-Poincaré series").

use std::collections::BTreeMap;

use rug::Integer;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::staircase::minimal_generators;
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A coefficient, and its copies in the answer.
const BYTES_PER_COEFFICIENT: usize = 128;

/// `numerator / (1 - t)^dimension`, in lowest terms.
#[derive(Debug, PartialEq)]
pub struct HilbertSeries {
    /// From the constant term. It is empty for the zero ring.
    pub numerator: Vec<Integer>,
    /// `None` for the zero ring.
    pub dimension: Option<usize>,
}

impl HilbertSeries {
    pub fn new(variables: usize, corners: &[Monomial], budget: &Budget) -> Result<Self> {
        let sparse = first_numerator(variables, corners, budget)?;
        let Some((&degree, _)) = sparse.iter().rfind(|(_, c)| **c != 0) else {
            return Ok(Self { numerator: Vec::new(), dimension: None });
        };
        budget.reservation().grow((degree as usize).saturating_mul(BYTES_PER_COEFFICIENT))?;
        let coefficient = |power| sparse.get(&power).cloned().unwrap_or_default();
        let mut numerator: Vec<Integer> = (0..=degree).map(coefficient).collect();
        let mut dimension = variables;
        while numerator.iter().sum::<Integer>() == 0 {
            budget.spend(cost::ENTRY * numerator.len())?;
            // To divide by 1 - t is to take partial sums.
            let mut sum = Integer::new();
            for coefficient in &mut numerator {
                sum += &*coefficient;
                coefficient.clone_from(&sum);
            }
            numerator.pop();
            dimension -= 1;
        }
        Ok(Self { numerator, dimension: Some(dimension) })
    }

    pub fn multiplicity(&self) -> Integer {
        self.numerator.iter().sum()
    }
}

/// The numerator over (1 - t)^variables. For a monomial p, it is that of I + (p) plus t^deg p times
/// that of I : p.
fn first_numerator(
    variables: usize,
    corners: &[Monomial],
    budget: &Budget,
) -> Result<BTreeMap<u64, Integer>> {
    let mut numerator = BTreeMap::new();
    let mut pending = vec![(0, corners.to_vec())];
    while let Some((shift, mut generators)) = pending.pop() {
        budget.spend(cost::ROW + generators.len() * (cost::TERM + generators.len()))?;
        sort_by_key(&mut generators, Monomial::degree);
        let generators = minimal_generators(generators);
        let Some((variable, exponent)) = pivot(variables, &generators) else {
            for (power, coefficient) in of_complete_intersection(&generators, budget)? {
                *numerator.entry(shift + power).or_default() += coefficient;
            }
            continue;
        };
        let lowered =
            |m: &Monomial| m.with_exponent(variable, m[variable].saturating_sub(exponent));
        pending.push((shift + u64::from(exponent), generators.iter().map(lowered).collect()));
        let mut sum = generators;
        sum.push(Monomial::power(variables, variable, exponent));
        pending.push((shift, sum));
    }
    Ok(numerator)
}

/// The commonest variable and its median exponent; `None` if the generators are coprime.
fn pivot(variables: usize, generators: &[Monomial]) -> Option<(usize, u32)> {
    let holding = |variable: usize| generators.iter().filter(move |m| m[variable] > 0);
    let variable = (0..variables).max_by_key(|&variable| holding(variable).count())?;
    holding(variable).nth(1)?;
    let mixed = holding(variable).filter(|monomial| !monomial.is_power_of(variable));
    let mut exponents: Vec<u32> = mixed.map(|monomial| monomial[variable]).collect();
    exponents.sort_unstable();
    Some((variable, exponents[exponents.len() / 2]))
}

/// The product of 1 - t^degree over the generators.
fn of_complete_intersection(
    generators: &[Monomial],
    budget: &Budget,
) -> Result<BTreeMap<u64, Integer>> {
    let mut product = BTreeMap::from([(0, Integer::from(1))]);
    for generator in generators {
        budget.spend(cost::ROW * product.len())?;
        for (power, coefficient) in product.clone() {
            *product.entry(power + generator.degree()).or_default() -= coefficient;
        }
    }
    Ok(product)
}
