//! The rings that the Gröbner engine works in: commutative rings, Weyl algebras and their kin, and
//! free modules over them.

use std::ops::Range;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::sorting::sort_by_key;
use crate::runtime::error::{Error, Result};

/// It keeps the degrees of operators within 32 bits.
const MAX_DEGREE: u32 = 10_000_000;

/// The weighted degree of a polynomial that is to grade a ring.
pub fn checked_degree(degree: u64) -> Result<u32> {
    let too_high =
        || Error::too_large(format!("a weighted degree is above the limit of {MAX_DEGREE}"));
    u32::try_from(degree).ok().filter(|&degree| degree <= MAX_DEGREE).ok_or_else(too_high)
}

/// The rule `operator * variable = variable * operator + value`. In a monomial, the operator stands
/// to the right of the variable. The value commutes with the variable, and holds no operator.
#[derive(Clone, Debug)]
pub struct Commutator {
    pub operator: usize,
    pub variable: usize,
    pub value: Monomial,
}

/// The degree by which F4 chooses its next pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// The sugar, which remembers cancelled terms (Giovini, Mora, Niesi, Robbiano and Traverso, "One
    /// sugar cube, please").
    Sugar,
    /// The degree of the least common multiple: Buchberger's normal strategy.
    Normal,
}

#[derive(Clone, Debug)]
pub struct Ring {
    /// Monomials compare by each of these weights in turn, then reverse lexicographically. That must
    /// be a well-order in which each commutator's value is below its two variables' product.
    order: Vec<Vec<u32>>,
    /// The variables from the greatest to the least, for the reverse lexicographic step.
    sequence: Vec<usize>,
    /// The degree by which pairs are chosen.
    grading: Vec<u32>,
    pub(super) selection: Selection,
    pub(super) commutators: Vec<Commutator>,
    /// Variables that stand for the basis of a free module. Every term has exactly one of them.
    components: Range<usize>,
}

impl Ring {
    /// Commutative, in the weighted degree reverse lexicographic order.
    pub fn graded(weights: Vec<u32>) -> Self {
        Self {
            order: vec![weights.clone()],
            sequence: (0..weights.len()).collect(),
            grading: weights,
            selection: Selection::Sugar,
            commutators: Vec::new(),
            components: 0..0,
        }
    }

    pub fn degrevlex(variables: usize) -> Self {
        Self::graded(vec![1; variables])
    }

    pub fn variables(&self) -> usize {
        self.grading.len()
    }

    pub fn is_commutative(&self) -> bool {
        self.commutators.is_empty()
    }

    /// Whether the monomial has two of the free module's basis vectors, and so stands for nothing.
    pub fn mixes_components(&self, exponents: &[u32]) -> bool {
        exponents[self.components.clone()].iter().sum::<u32>() > 1
    }

    /// The degree of each variable.
    pub fn grading(&self) -> &[u32] {
        &self.grading
    }

    /// The variables from the greatest to the least.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// The variable that stands for the free module's basis vector of this number.
    pub fn component(&self, number: usize) -> usize {
        debug_assert!(number < self.components.len());
        self.components.start + number
    }

    /// The number of the basis vector in a term of the free module.
    pub fn component_of(&self, exponents: &[u32]) -> Option<usize> {
        exponents[self.components.clone()].iter().position(|&exponent| exponent > 0)
    }

    /// Ranks the variables, from the greatest to the least, for the reverse lexicographic step.
    pub fn with_sequence(self, sequence: impl IntoIterator<Item = usize>) -> Self {
        let sequence: Vec<usize> = sequence.into_iter().collect();
        debug_assert_eq!(sequence.len(), self.variables());
        debug_assert!((0..self.variables()).all(|variable| sequence.contains(&variable)));
        Self { sequence, ..self }
    }

    pub fn with_selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Gives one variable another degree, in a ring that is ordered by its grading alone.
    pub fn with_weight(mut self, variable: usize, weight: u32) -> Self {
        debug_assert_eq!(self.order, [self.grading.clone()]);
        self.grading[variable] = weight;
        self.order = vec![self.grading.clone()];
        self
    }

    /// Compares by these weights after the others, but before the reverse lexicographic step.
    pub fn then_by(mut self, weight: impl Fn(usize) -> u32) -> Self {
        self.order.push((0..self.variables()).map(weight).collect());
        self
    }

    /// Compares by these weights before anything else.
    pub fn first_by(mut self, weight: impl Fn(usize) -> u32) -> Self {
        self.order.insert(0, (0..self.variables()).map(weight).collect());
        self
    }

    /// A polynomial whose leading term is free of these variables is then wholly free of them.
    pub fn eliminating(self, is_eliminated: impl Fn(usize) -> bool) -> Self {
        self.first_by(|variable| is_eliminated(variable).into())
    }

    /// Compares the parts in these variables completely, before the other variables count.
    pub fn with_block(mut self, is_in_block: impl Fn(usize) -> bool) -> Self {
        let block: Vec<usize> = self.sequence.iter().copied().filter(|&i| is_in_block(i)).collect();
        let grading = self.grading.clone();
        // Degrees in ever shorter beginnings of the block compare reverse lexicographically.
        for length in 1..=block.len() {
            self = self.first_by(|i| if block[..length].contains(&i) { grading[i] } else { 0 });
        }
        self
    }

    /// Makes the `n` variables after the first `n` their derivatives.
    pub fn with_derivatives(self, n: usize) -> Self {
        (0..n).fold(self, |ring, i| ring.with_derivative(n + i, i))
    }

    /// Makes `operator` the derivative in `variable`.
    pub fn with_derivative(self, operator: usize, variable: usize) -> Self {
        let value = Monomial::one(self.variables());
        self.with_commutator(operator, variable, value)
    }

    pub fn with_commutator(mut self, operator: usize, variable: usize, value: Monomial) -> Self {
        self.commutators.push(Commutator { operator, variable, value });
        self
    }

    /// Appends commuting variables of degree `weight`.
    pub fn extended(mut self, count: usize, weight: u32) -> Self {
        let variables = self.variables() + count;
        self.sequence.extend(self.variables()..variables);
        self.grading.resize(variables, weight);
        self.order.iter_mut().for_each(|row| row.resize(variables, 0));
        self.last_weights()[variables - count..].fill(weight);
        for commutator in &mut self.commutators {
            commutator.value = commutator.value.resized(variables);
        }
        self
    }

    /// Appends a free module's basis, of these degrees. Any term with one of the first `dominant`
    /// is above any term without.
    pub fn free_module(self, degrees: &[u32], dominant: usize) -> Self {
        let first = self.variables();
        let mut ring = self.extended(degrees.len(), 0);
        ring.components = first..ring.variables();
        ring.grading[first..].copy_from_slice(degrees);
        ring.last_weights()[first..].copy_from_slice(degrees);
        ring.eliminating(|variable| (first..first + dominant).contains(&variable))
    }

    fn last_weights(&mut self) -> &mut [u32] {
        self.order.last_mut().expect("an order has weights")
    }

    pub fn degree(&self, exponents: &[u32]) -> u64 {
        weighted_degree(exponents, &self.grading)
    }

    /// Appends numbers that compare as the monomial does.
    pub fn write_key(&self, exponents: &[u32], key: &mut Vec<u32>) {
        for degree in self.order.iter().map(|weights| weighted_degree(exponents, weights)) {
            key.extend([(degree >> 32) as u32, degree as u32]);
        }
        key.extend(self.sequence.iter().rev().map(|&variable| !exponents[variable]));
    }

    /// Puts the leading term first.
    pub fn sort_terms<C>(&self, terms: &mut [(Monomial, C)]) {
        sort_by_key(terms, |(monomial, _)| self.key(monomial));
        terms.reverse();
    }

    pub fn key(&self, exponents: &[u32]) -> Vec<u32> {
        let mut key = Vec::new();
        self.write_key(exponents, &mut key);
        key
    }
}
