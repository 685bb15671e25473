//! A decomposition under way.

use super::ideal::Ideal;

/// Ideals whose zeros together are those of one ideal.
#[derive(Default)]
pub struct Split {
    pub primes: Vec<Ideal>,
    /// Those that are not known to be prime.
    pub undecided: Vec<Ideal>,
}

impl Split {
    pub fn prime(prime: Ideal) -> Self {
        Self { primes: vec![prime], undecided: Vec::new() }
    }

    pub fn among(undecided: Vec<Ideal>) -> Self {
        Self { primes: Vec::new(), undecided }
    }

    pub fn union(mut self, other: Self) -> Self {
        self.primes.extend(other.primes);
        self.undecided.extend(other.undecided);
        self
    }
}
