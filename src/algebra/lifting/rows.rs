//! Rows of coefficients on their way from residues to fractions.

use rug::{Integer, Rational};

use super::crt::Crt;
use super::fraction::reconstruct;
use super::tape::{Recorded, Slot};
use crate::algebra::fields::field::{Field, PrimeField};
use crate::algebra::polynomials::polynomial::bit_size;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The coefficients of one polynomial. They are lifted in sequence, because each one's denominator
/// is usually most of the next one's. Multiplying by it first nearly halves the primes needed.
pub struct Row {
    pub recorded: Vec<Recorded>,
    pub lifted: Vec<Rational>,
    /// For each coefficient, its residue at every modulus so far; emptied once it is lifted.
    residues: Vec<Vec<u64>>,
}

impl Row {
    pub fn new(recorded: Vec<Recorded>) -> Self {
        Self { lifted: Vec::new(), residues: vec![Vec::new(); recorded.len()], recorded }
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
        self.lifted.iter().map(|value| 64 + bit_size(value) / 8).sum()
    }

    /// Lifts coefficients until one needs more primes. A fraction is taken only if it also has the
    /// recorded residue in `field`, whose prime is no part of the modulus.
    pub fn advance(&mut self, crt: &Crt, field: &PrimeField, budget: &Budget) -> Result<()> {
        let one = Integer::from(1);
        let words = crt.modulus().significant_bits() as usize / 64;
        while let Some(&Recorded { residue, .. }) = self.open().first() {
            budget.spend(256 + words * words)?;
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
