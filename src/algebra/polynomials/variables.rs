//! Passing to a ring with only some of the variables, or with them in another sequence.

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;

pub struct ChosenVariables {
    /// For each variable of the new ring, its number in the old. They are distinct.
    numbers: Vec<usize>,
    /// How many variables the old ring has.
    among: usize,
}

impl ChosenVariables {
    pub fn new(numbers: Vec<usize>, among: usize) -> Self {
        debug_assert!(numbers.iter().all(|&number| number < among));
        Self { numbers, among }
    }

    /// Those that occur in the monomials, in their old sequence.
    pub fn occurring_in<'m>(monomials: impl Iterator<Item = &'m Monomial>, among: usize) -> Self {
        let mut occurs = vec![false; among];
        for variable in monomials.flat_map(Monomial::support) {
            occurs[variable] = true;
        }
        Self::new((0..among).filter(|&variable| occurs[variable]).collect(), among)
    }

    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    /// From a list with an entry for each old variable, such as a monomial or weights.
    pub fn pick(&self, entries: &[u32]) -> Monomial {
        self.numbers.iter().map(|&number| entries[number]).collect()
    }

    /// In the new ring. Variables that were not chosen are set to 1.
    pub fn apply(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.map_monomials(|monomial| self.pick(monomial))
    }

    /// The way back from `pick`.
    pub fn restore(&self, monomial: &Monomial) -> Monomial {
        let mut old = Monomial::one(self.among);
        for (&number, &exponent) in self.numbers.iter().zip(monomial.iter()) {
            old[number] = exponent;
        }
        old
    }
}
