//! Coefficients on their way from residues to fractions.

use rug::{Integer, Rational};

use super::crt::Crt;
use super::fraction::reconstruct;
use super::tape::{Recorded, Slot};
use crate::algebra::fields::field::{Field, PrimeField, Rationals};
use crate::algebra::polynomials::leading::{coefficients, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The coefficients of one polynomial. They are lifted in sequence, because each one's denominator
/// is usually most of the next one's. Multiplying by it first nearly halves the primes needed.
pub struct Coefficients {
    recorded: Vec<Recorded>,
    lifted: Vec<Rational>,
    /// For each coefficient, its residue at every modulus so far; emptied once it is lifted.
    residues: Vec<Vec<u64>>,
}

impl Coefficients {
    pub fn new(terms: &[(Monomial, Recorded)]) -> Self {
        let recorded = coefficients(terms).copied().collect();
        Self { recorded, lifted: Vec::new(), residues: vec![Vec::new(); terms.len()] }
    }

    /// The terms that it was made from, with all their coefficients lifted.
    pub fn into_terms(self, recorded: &[(Monomial, Recorded)]) -> Terms<Rational> {
        assert_eq!(self.lifted.len(), recorded.len());
        monomials(recorded).cloned().zip(self.lifted).collect()
    }

    /// The coefficients that are still to be lifted.
    pub fn open(&self) -> &[Recorded] {
        &self.recorded[self.lifted.len()..]
    }

    pub fn open_slots(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.recorded[self.lifted.len()..].iter_mut().map(|recorded| &mut recorded.slot)
    }

    pub fn open_residues(&mut self) -> &mut [Vec<u64>] {
        &mut self.residues[self.lifted.len()..]
    }

    pub fn lifted_bytes(&self) -> usize {
        self.lifted.iter().map(|value| Rationals.heap_bytes(value)).sum()
    }

    /// Lifts coefficients until one needs more primes. A fraction is taken only if it also has the
    /// recorded residue in `field`, whose prime is no part of the modulus.
    pub fn advance(&mut self, crt: &Crt, field: &PrimeField, budget: &Budget) -> Result<()> {
        let one = Integer::from(1);
        let words = crt.modulus().significant_bits() as usize / 64;
        while let Some(&Recorded { residue, .. }) = self.open().first() {
            budget.spend(4 * cost::RATIONAL + words * words)?;
            let at = self.lifted.len();
            let hint = self.lifted.last().map_or(&one, Rational::denom);
            let value = crt.combine(&self.residues[at]) * hint % crt.modulus();
            let expected = field.mul(&residue, &field.integer(hint));
            let accept = |numerator: &Integer, denominator: &Integer| {
                field.integer(numerator) == field.mul(&expected, &field.integer(denominator))
            };
            let Some((numerator, denominator)) = reconstruct(value, crt.modulus(), accept, budget)?
            else {
                break;
            };
            self.lifted.push(Rational::from((numerator, denominator * hint)));
            self.residues[at] = Vec::new();
        }
        Ok(())
    }
}
