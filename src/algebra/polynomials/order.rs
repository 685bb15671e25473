//! Monomial orders, local and global.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::sorting::sort_by_key;

/// Compares as its monomial does in the order that made it.
pub type Key = SmallVec<[i64; 6]>;

/// Which of two monomials of one degree is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TieBreak {
    /// The greater exponent, at the first variable where they differ.
    Lex,
    /// The smaller exponent, at the last variable where they differ.
    RevLex,
    /// The smaller exponent, at the first variable where they differ.
    NegLex,
}

/// Compares by weighted degree, then by the tie-break. In a local order the lower degree is the
/// greater. The weights are all positive, or all zero for the lexicographic orders.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    // Stored problems hold these names.
    local: bool,
    weights: Vec<u32>,
    tie_break: TieBreak,
}

impl Order {
    pub fn local(weights: Vec<u32>, tie_break: TieBreak) -> Self {
        Self { local: true, weights, tie_break }
    }

    pub fn global(weights: Vec<u32>, tie_break: TieBreak) -> Self {
        Self { local: false, weights, tie_break }
    }

    /// That of Nabeshima, Nakamura and Tajima's examples: 1 > y > x > y^2 > xy > x^2.
    pub fn dual_deglex(variables: usize) -> Self {
        Self::local(vec![1; variables], TieBreak::NegLex)
    }

    pub fn degrevlex(variables: usize) -> Self {
        Self::global(vec![1; variables], TieBreak::RevLex)
    }

    pub fn variables(&self) -> usize {
        self.weights.len()
    }

    pub fn weights(&self) -> &[u32] {
        &self.weights
    }

    pub fn tie_break(&self) -> TieBreak {
        self.tie_break
    }

    pub fn is_local(&self) -> bool {
        self.local
    }

    /// Whether each degree has finitely many monomials.
    pub fn is_graded(&self) -> bool {
        !self.weights.contains(&0)
    }

    pub fn degree(&self, exponents: &[u32]) -> u64 {
        weighted_degree(exponents, &self.weights)
    }

    pub fn key(&self, exponents: &[u32]) -> Key {
        let degree = self.degree(exponents) as i64;
        let mut key = Key::new();
        key.push(if self.local { -degree } else { degree });
        let exponents = exponents.iter().map(|&exponent| i64::from(exponent));
        match self.tie_break {
            TieBreak::Lex => key.extend(exponents),
            TieBreak::RevLex => key.extend(exponents.rev().map(|exponent| -exponent)),
            TieBreak::NegLex => key.extend(exponents.map(|exponent| -exponent)),
        }
        key
    }

    /// Puts the leading term first.
    pub fn sort_terms<C>(&self, terms: &mut [(Monomial, C)]) {
        sort_by_key(terms, |(monomial, _)| self.key(monomial));
        terms.reverse();
    }

    /// Sorts outwards from 1: descending in a local order, ascending in a global one.
    pub fn sort_from_one<T>(&self, items: &mut [T], monomial: impl Fn(&T) -> &Monomial) {
        sort_by_key(items, |item| self.key(monomial(item)));
        if self.local {
            items.reverse();
        }
    }
}

pub fn weighted_degree(exponents: &[u32], weights: &[u32]) -> u64 {
    exponents.iter().zip(weights).map(|(&e, &w)| u64::from(e) * u64::from(w)).sum()
}
