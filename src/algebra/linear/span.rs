//! A growing sparse echelon form that can write a vector in terms of the vectors it was given.

use hashbrown::HashMap;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, sort_entries};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::{Error, Result};

/// An echelon row: `scale` times the sum of its vector and the `earlier` rows' multiples. Its pivot
/// is -1 and is not stored, so that reducing by it is a plain addition.
struct Row<E> {
    tail: SparseVector<E>,
    scale: E,
    earlier: SparseVector<E>,
}

/// A vector to which multiples of the rows were added, until its first entry was at no pivot.
struct Reduction<E> {
    /// By the number of the row.
    multipliers: SparseVector<E>,
    /// That first entry, unless nothing was left. The rest of the vector is in the workspace.
    first_entry: Option<(u32, E)>,
}

/// What became of a vector that was offered to a span.
pub enum Insertion<E> {
    /// It was independent, and has been kept.
    Kept,
    /// It has these coefficients on the kept vectors, which are numbered from 0.
    Combination(SparseVector<E>),
}

pub struct Span<'a, F: Field> {
    field: &'a F,
    budget: &'a Budget,
    rows: Vec<Row<F::Elem>>,
    row_of_pivot: HashMap<u32, u32>,
    work: Accumulator<'a, F>,
    memory: Reservation,
}

impl<'a, F: Field> Span<'a, F> {
    pub fn new(field: &'a F, budget: &'a Budget) -> Self {
        Self {
            field,
            budget,
            rows: Vec::new(),
            row_of_pivot: HashMap::new(),
            work: Accumulator::new(field),
            memory: budget.reservation(),
        }
    }

    /// How many vectors have been kept.
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// Keeps the vector if it is independent of those kept so far, and says whether it was.
    pub fn insert(&mut self, vector: &[(u32, F::Elem)]) -> Result<bool> {
        let Reduction { multipliers, first_entry } = self.reduce(vector)?;
        let Some(pivot) = first_entry else { return Ok(false) };
        self.keep(pivot, multipliers)?;
        Ok(true)
    }

    /// Keeps the vector if it is independent of those kept so far, and otherwise expresses it.
    pub fn insert_or_express(&mut self, vector: &[(u32, F::Elem)]) -> Result<Insertion<F::Elem>> {
        let Reduction { multipliers, first_entry } = self.reduce(vector)?;
        match first_entry {
            Some(pivot) => self.keep(pivot, multipliers).map(|()| Insertion::Kept),
            None => self.back_substitute(&multipliers).map(Insertion::Combination),
        }
    }

    pub fn contains(&mut self, vector: &[(u32, F::Elem)]) -> Result<bool> {
        let is_inside = self.reduce(vector)?.first_entry.is_none();
        self.work.drain();
        Ok(is_inside)
    }

    /// The coefficients of a vector on the kept ones, numbered from 0. It is an error if the vector
    /// is not in their span.
    pub fn express(&mut self, vector: &[(u32, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        let Reduction { multipliers, first_entry } = self.reduce(vector)?;
        if first_entry.is_some() {
            self.work.drain();
            return Err(Error::internal("a vector lies outside the span that should hold it"));
        }
        self.back_substitute(&multipliers)
    }

    fn reduce(&mut self, vector: &[(u32, F::Elem)]) -> Result<Reduction<F::Elem>> {
        self.budget.spend(1 + vector.len())?;
        self.work.add_multiple(&self.field.one(), vector);
        let mut multipliers = Vec::new();
        let first_entry = loop {
            let Some((index, value)) = self.work.pop_first() else { break None };
            let Some(&number) = self.row_of_pivot.get(&index) else {
                break Some((index, value));
            };
            let tail = &self.rows[number as usize].tail;
            self.budget.spend((1 + tail.len()) * self.field.cost(&value))?;
            self.work.add_multiple(&value, tail);
            multipliers.push((number, value));
        };
        sort_entries(&mut multipliers);
        Ok(Reduction { multipliers, first_entry })
    }

    /// Makes a row of the pivot and of what is in the workspace.
    fn keep(&mut self, pivot: (u32, F::Elem), earlier: SparseVector<F::Elem>) -> Result<()> {
        let (index, value) = pivot;
        let scale = self.field.neg(&self.field.inverse_within(&value, self.budget)?);
        let mut tail = self.work.drain();
        for (_, value) in &mut tail {
            *value = self.field.mul(value, &scale);
        }
        self.memory.grow(size_of_val(&tail[..]) + size_of_val(&earlier[..]))?;
        self.row_of_pivot.insert(index, self.rows.len() as u32);
        self.rows.push(Row { tail, scale, earlier });
        Ok(())
    }

    /// From the multiples of the rows that cancel a vector, its coefficients on the kept vectors.
    fn back_substitute(&mut self, multipliers: &[(u32, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        self.work.add_multiple(&self.field.minus_one(), &self.mirrored(multipliers));
        let mut coefficients = Vec::new();
        while let Some((index, value)) = self.work.pop_first() {
            let number = self.mirror(index);
            let row = &self.rows[number as usize];
            let coefficient = self.field.mul(&value, &row.scale);
            self.budget.spend(1 + row.earlier.len())?;
            self.work.add_multiple(&coefficient, &self.mirrored(&row.earlier));
            coefficients.push((number, coefficient));
        }
        coefficients.reverse();
        Ok(coefficients)
    }

    /// Numbers the rows from the last, so that back-substitution runs through ascending indices.
    fn mirror(&self, number: u32) -> u32 {
        self.rows.len() as u32 - 1 - number
    }

    fn mirrored(&self, multipliers: &[(u32, F::Elem)]) -> SparseVector<F::Elem> {
        let entries = multipliers.iter().rev();
        entries.map(|(number, value)| (self.mirror(*number), value.clone())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fields::small_field::SmallField;

    #[test]
    fn a_vector_outside_the_span_is_an_error_and_leaves_no_trace() {
        let field = SmallField::new(101);
        let budget = Budget::unlimited();
        let mut span = Span::new(&field, &budget);
        assert_eq!(span.insert(&[(0, 1), (1, 2)]), Ok(true));
        assert_eq!(span.insert(&[(0, 1), (2, 5)]), Ok(true));
        assert!(span.express(&[(0, 2), (1, 2), (2, 6), (3, 1)]).is_err());
        assert_eq!(span.express(&[(0, 5), (1, 4), (2, 15)]), Ok(vec![(0, 2), (1, 3)]));
    }
}
