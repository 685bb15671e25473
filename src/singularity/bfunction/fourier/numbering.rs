//! Numbers for monomials, which ascend in the weighted degree reverse lexicographic order.

use std::ops::Range;

use crate::algebra::polynomials::monomial::Monomial;
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Monomials compare by their degrees in ever shorter beginnings of the variables. So a number is a
/// sum of counts, one for each beginning.
pub struct Numbering<'a> {
    pub weights: Vec<u32>,
    /// For each degree, the counts for each beginning.
    counts: Vec<Vec<Counts>>,
    /// By number.
    pub monomials: Vec<Monomial>,
    memory: Reservation,
    budget: &'a Budget,
}

/// Of the monomials in the first so many variables.
#[derive(Clone, Copy)]
struct Counts {
    /// Those of this degree.
    equal: u32,
    /// Those of a lower degree that a power of the next variable brings to this one.
    lower: u32,
}

impl<'a> Numbering<'a> {
    pub fn new(weights: Vec<u32>, budget: &'a Budget) -> Self {
        let memory = budget.reservation();
        Self { weights, counts: Vec::new(), monomials: Vec::new(), memory, budget }
    }

    /// The least degree that has no numbers yet.
    pub fn next_degree(&self) -> u32 {
        self.counts.len() as u32
    }

    pub fn of_degree(&self, degree: u32) -> Range<u32> {
        let Counts { equal, lower } = self.counts[degree as usize][self.weights.len() - 1];
        lower..lower + equal
    }

    /// Numbers the monomials of the next degree.
    pub fn extend(&mut self) -> Result<Range<u32>> {
        let degree = self.next_degree();
        let variables = self.weights.len();
        let back = |step: u32| Some(&self.counts[degree.checked_sub(step)? as usize]);
        let mut counts = Vec::new();
        let mut equal = u32::from(degree == 0);
        for (i, &weight) in self.weights.iter().enumerate() {
            equal += back(weight).map_or(0, |earlier| earlier[i].equal);
            let next_weight = self.weights.get(i + 1).copied().unwrap_or(1);
            let lower = back(next_weight).map_or(0, |earlier| earlier[i].lower + earlier[i].equal);
            counts.push(Counts { equal, lower });
        }
        self.budget.spend(cost::TERM * variables * equal as usize)?;
        self.memory.grow(Monomial::bytes(variables) * equal as usize)?;
        self.counts.push(counts);

        let numbers = self.of_degree(degree);
        self.monomials.resize(numbers.end as usize, Monomial::one(variables));
        for (variable, &weight) in self.weights.iter().enumerate() {
            for number in degree.checked_sub(weight).map_or(0..0, |lower| self.of_degree(lower)) {
                let product = self.monomials[number as usize].times_variable(variable);
                let at = self.number(&product) as usize;
                self.monomials[at] = product;
            }
        }
        Ok(numbers)
    }

    pub fn number(&self, exponents: &[u32]) -> u32 {
        let mut degree = 0;
        let mut number = 0;
        for (i, (exponent, weight)) in exponents.iter().zip(&self.weights).enumerate() {
            degree += exponent * weight;
            number += self.counts[degree as usize][i].lower;
        }
        number
    }
}
