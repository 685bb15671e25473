//! A growing sparse echelon form that can write a vector in terms of the vectors it was given.

use hashbrown::HashMap;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::Result;

/// An echelon row: `scale` times the sum of its vector and the `earlier` rows' multiples. Its pivot
/// is -1 and is not stored, so that reducing by it is a plain addition.
struct Row<E> {
    tail: SparseVector<E>,
    scale: E,
    earlier: SparseVector<E>,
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

    /// Keeps the vector if it is independent of those kept so far, and says whether it was.
    pub fn insert(&mut self, vector: &[(u32, F::Elem)]) -> Result<bool> {
        let (earlier, pivot) = self.reduce(vector)?;
        let Some((index, value)) = pivot else { return Ok(false) };
        let scale = self.field.neg(&self.field.inverse(&value));
        let mut tail = self.work.drain();
        for (_, value) in &mut tail {
            *value = self.field.mul(value, &scale);
        }
        self.memory.grow(size_of_val(&tail[..]) + size_of_val(&earlier[..]))?;
        self.row_of_pivot.insert(index, self.rows.len() as u32);
        self.rows.push(Row { tail, scale, earlier });
        Ok(true)
    }

    /// The coefficients of a vector on the kept ones, numbered from 0. It must be in their span.
    pub fn express(&mut self, vector: &[(u32, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        let (multipliers, _) = self.reduce(vector)?;
        if multipliers.is_empty() {
            return Ok(multipliers);
        }
        self.work.add_multiple(&self.field.minus_one(), &self.mirrored(&multipliers));
        let mut coefficients = Vec::new();
        while let Some((label, value)) = self.work.pop_first() {
            let number = self.rows.len() as u32 - 1 - label;
            let row = &self.rows[number as usize];
            let coefficient = self.field.mul(&value, &row.scale);
            self.budget.spend(1 + row.earlier.len())?;
            self.work.add_multiple(&coefficient, &self.mirrored(&row.earlier));
            coefficients.push((number, coefficient));
        }
        coefficients.reverse();
        Ok(coefficients)
    }

    /// Reverses the rows' numbers, so that back-substitution runs through ascending indices.
    fn mirrored(&self, multipliers: &[(u32, F::Elem)]) -> SparseVector<F::Elem> {
        let last = self.rows.len() as u32 - 1;
        multipliers.iter().rev().map(|(number, value)| (last - number, value.clone())).collect()
    }

    /// Adds multiples of rows until the first entry is no pivot. Returns the multipliers by row,
    /// and that entry; the rest of the vector stays in the workspace.
    fn reduce(&mut self, vector: &[(u32, F::Elem)]) -> Result<Reduction<F::Elem>> {
        self.budget.spend(1 + vector.len())?;
        self.work.add_multiple(&self.field.one(), vector);
        let mut multipliers = Vec::new();
        let pivot = loop {
            let Some((index, value)) = self.work.pop_first() else { break None };
            let Some(&number) = self.row_of_pivot.get(&index) else {
                break Some((index, value));
            };
            let tail = &self.rows[number as usize].tail;
            self.budget.spend((1 + tail.len()) * self.field.cost(&value))?;
            self.work.add_multiple(&value, tail);
            multipliers.push((number, value));
        };
        multipliers.sort_unstable_by_key(|(number, _)| *number);
        Ok((multipliers, pivot))
    }
}

type Reduction<E> = (SparseVector<E>, Option<(u32, E)>);
