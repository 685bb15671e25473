//! The growing echelon form of the sweep's rows.

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The conditions are the rows after Gauss-Jordan elimination on the corners. There is one for each
/// row, and it is used once it has fixed a corner.
pub struct Conditions<'a, F: Field> {
    field: &'a F,
    budget: &'a Budget,
    /// For each row, its share in each condition.
    shares: Vec<SparseVector<F::Elem>>,
    corner_of_condition: Vec<Option<u32>>,
    work: Accumulator<'a, F>,
    bytes: usize,
}

impl<'a, F: Field> Conditions<'a, F> {
    pub fn new(field: &'a F, budget: &'a Budget) -> Self {
        Self {
            field,
            budget,
            shares: Vec::new(),
            corner_of_condition: Vec::new(),
            work: Accumulator::new(field),
            bytes: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The number of a new row, which so far is a condition of its own.
    pub fn new_row(&mut self) -> u32 {
        let row = self.shares.len() as u32;
        self.shares.push(vec![(row, self.field.one())]);
        self.corner_of_condition.push(None);
        self.bytes += size_of::<(u32, F::Elem)>();
        row
    }

    /// Whether a corner's relation depends on the row.
    pub fn is_needed(&self, row: u32) -> bool {
        self.shares[row as usize].iter().any(|(condition, _)| self.corner_of(*condition).is_some())
    }

    pub fn rows(&self) -> u32 {
        self.shares.len() as u32
    }

    /// The corner that a condition has fixed, unless it is unused.
    pub fn corner_of(&self, condition: u32) -> Option<u32> {
        self.corner_of_condition[condition as usize]
    }

    /// A monomial's entries in the conditions, from those in the rows.
    pub fn column(&mut self, in_rows: &[(u32, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        for (row, value) in in_rows {
            let shares = &self.shares[*row as usize];
            self.budget.spend(shares.len() * self.field.cost(value))?;
            self.work.add_multiple(value, shares);
        }
        Ok(self.work.drain())
    }

    /// The place in the column of an unused condition. The simplest entry has the fewest zeros among
    /// parameters; among equals, the latest row is the shortest.
    pub fn choose_pivot(&self, column: &[(u32, F::Elem)]) -> Option<usize> {
        let entries = column.iter().enumerate().rev();
        let unused = entries.filter(|(_, (condition, _))| self.corner_of(*condition).is_none());
        unused.min_by_key(|(_, (_, value))| self.field.cost(value)).map(|(place, _)| place)
    }

    /// One Gauss-Jordan step: the pivot's entry becomes -1, and the other conditions lose theirs.
    pub fn fix_corner(
        &mut self,
        corner: u32,
        mut column: SparseVector<F::Elem>,
        pivot: usize,
    ) -> Result<()> {
        let field = self.field;
        let (condition, ref mut value) = column[pivot];
        let scale = field.neg(&field.inverse_within(value, self.budget)?);
        *value = field.one();
        self.budget.spend(self.shares.len())?;
        for shares in &mut self.shares {
            let Some(share) = entry(shares, condition) else { continue };
            self.budget.spend((shares.len() + column.len()) * field.cost(share))?;
            self.work.add_multiple(&field.mul(share, &scale), &column);
            self.bytes -= size_of_val(&shares[..]);
            shares.retain(|(other, _)| *other != condition);
            self.work.add_multiple(&field.one(), shares);
            *shares = self.work.drain();
            self.bytes += size_of_val(&shares[..]);
        }
        self.corner_of_condition[condition as usize] = Some(corner);
        Ok(())
    }
}
