//! Weights for which an ideal's generators are homogeneous, or nearly, and the Weyl algebras that they
//! grade.

use super::combination::Combination;
use crate::algebra::groebner::{Ring, Selection, checked_degree};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::{find_weights, support_in};

pub struct Weights {
    pub of_variables: Vec<u32>,
    /// Of each generator; at least 1.
    pub degrees: Vec<u32>,
    pub is_homogeneous: bool,
}

impl Weights {
    /// Any variables after the first so many stand for algebraic numbers.
    pub fn new(generators: &[Polynomial], variables: usize, budget: &Budget) -> Result<Self> {
        let supports: Vec<Polynomial> =
            generators.iter().map(|g| support_in(g, variables)).collect();
        let combination = Combination::new(&supports, variables);
        let mut weights = find_weights(&combination.g, combination.variables, budget)?;
        weights.truncate(variables);
        let content = weights.iter().fold(rug::Integer::new(), |gcd, &w| gcd.gcd_u(w));
        weights.iter_mut().for_each(|weight| *weight /= content.to_u32_wrapping());
        // The weights of a principal part say nothing about the whole space.
        let found = Self::with(weights, &supports)?;
        if found.is_homogeneous { Ok(found) } else { Self::with(vec![1; variables], &supports) }
    }

    fn with(of_variables: Vec<u32>, generators: &[Polynomial]) -> Result<Self> {
        let mut degrees = Vec::new();
        let mut is_homogeneous = true;
        for g in generators {
            let all = || monomials(g.terms()).map(|m| weighted_degree(m, &of_variables));
            let top = all().max().unwrap_or(0);
            is_homogeneous &= all().all(|degree| degree == top);
            degrees.push(checked_degree(top)?.max(1));
        }
        Ok(Self { of_variables, degrees, is_homogeneous })
    }

    /// That of each variable times its derivative.
    pub fn euler_degree(&self) -> u32 {
        1 + self.of_variables.iter().chain(&self.degrees).max().unwrap_or(&0)
    }

    /// On the variables, and further ones of these weights. Each lot goes by descending weight, and
    /// the derivatives in the opposite sequence. Other sequences can cost a hundred times as much.
    pub fn weyl_algebra(&self, further: &[u32]) -> Ring {
        let weights = [&self.of_variables, further].concat();
        let n = weights.len();
        let of_derivatives = weights.iter().map(|weight| self.euler_degree() - weight);
        let mut sequence: Vec<usize> = (0..n).collect();
        sequence.sort_by_key(|&i| (i >= self.of_variables.len(), std::cmp::Reverse(weights[i])));
        let derivatives = sequence.iter().rev().map(|variable| n + variable);
        Ring::graded(weights.iter().copied().chain(of_derivatives).collect())
            .with_derivatives(n)
            .with_sequence(sequence.iter().copied().chain(derivatives))
            .with_selection(Selection::Normal)
    }
}
