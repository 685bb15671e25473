//! Monomials as exponent vectors.

use std::ops::{Deref, DerefMut, Range};

use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use crate::algebra::sorting::{ascending, permute};

/// The derived order is lexicographic. It only makes lists canonical; see `Order` for the rest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Monomial(SmallVec<[u32; 4]>);

impl Monomial {
    pub fn one(variables: usize) -> Self {
        Self(smallvec![0; variables])
    }

    pub fn variable(variables: usize, variable: usize) -> Self {
        Self::power(variables, variable, 1)
    }

    /// A power of one variable.
    pub fn power(variables: usize, variable: usize, exponent: u32) -> Self {
        let mut power = Self::one(variables);
        power[variable] = exponent;
        power
    }

    pub fn degree(&self) -> u64 {
        self.iter().map(|&exponent| u64::from(exponent)).sum()
    }

    pub fn is_one(&self) -> bool {
        self.iter().all(|&exponent| exponent == 0)
    }

    pub fn times(&self, other: &[u32]) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }

    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Self {
        let mut changed = self.clone();
        changed[variable] = exponent;
        changed
    }

    /// With variables appended or dropped at the end.
    pub fn resized(&self, variables: usize) -> Self {
        self.iter().copied().chain(std::iter::repeat(0)).take(variables).collect()
    }

    pub fn times_variable(&self, variable: usize) -> Self {
        self.with_exponent(variable, self[variable] + 1)
    }

    /// The quotients by each variable that occurs.
    pub fn predecessors(&self) -> impl Iterator<Item = Self> {
        self.support().map(|i| self.with_exponent(i, self[i] - 1))
    }

    /// The variables that occur.
    pub fn support(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.len()).filter(|&variable| self[variable] > 0)
    }

    /// Whether no variable but this one occurs.
    pub fn is_power_of(&self, variable: usize) -> bool {
        self.degree() == u64::from(self[variable])
    }

    /// Whether none of these variables occurs.
    pub fn is_free_of(&self, variables: Range<usize>) -> bool {
        self[variables].iter().all(|&exponent| exponent == 0)
    }

    /// The bytes that a monomial in so many variables takes.
    pub fn bytes(variables: usize) -> usize {
        size_of::<Self>() + if variables > 4 { 16 + 4 * variables } else { 0 }
    }
}

/// Sorts terms with distinct monomials by exponent vector.
pub fn sort_by_exponents<C>(terms: &mut [(Monomial, C)]) {
    let sequence = ascending(terms.iter().map(|(monomial, _)| &monomial[..]).collect());
    permute(terms, sequence);
}

pub fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(d, m)| d <= m)
}

/// The quotient by a monomial that divides.
pub fn quotient(multiple: &[u32], divisor: &[u32]) -> Monomial {
    debug_assert!(divides(divisor, multiple));
    multiple.iter().zip(divisor).map(|(m, d)| m - d).collect()
}

pub fn lcm(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(a, b)| *a.max(b)).collect()
}

pub fn gcd(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(a, b)| *a.min(b)).collect()
}

pub fn coprime(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| a == 0 || b == 0)
}

impl Deref for Monomial {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl DerefMut for Monomial {
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }
}

impl From<&[u32]> for Monomial {
    fn from(exponents: &[u32]) -> Self {
        Self(SmallVec::from_slice(exponents))
    }
}

impl FromIterator<u32> for Monomial {
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        Self(exponents.into_iter().collect())
    }
}
