//! A reduced echelon form over the functions on a variety. It always takes the simplest pivot, since
//! the zeros of each have to be looked at again.

use super::deferred::{Deferred, Value};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

pub type Vector = SparseVector<Value>;

pub struct Row {
    /// Its entry here is 1, and that of the other rows is 0.
    pub column: u32,
    pub vector: Vector,
}

pub struct Echelon<'a> {
    field: &'a Deferred<'a>,
    pub rows: Vec<Row>,
    /// Where none of these vanishes, the rows specialise.
    pub pivots: Vec<Value>,
    /// The vectors that have not become rows yet. They are reduced, and not zero.
    waiting: Vec<Vector>,
    work: Accumulator<'a, Deferred<'a>>,
    budget: &'a Budget,
}

impl<'a> Echelon<'a> {
    pub fn new(field: &'a Deferred<'a>, budget: &'a Budget) -> Self {
        let work = Accumulator::new(field);
        Self { field, rows: Vec::new(), pivots: Vec::new(), waiting: Vec::new(), work, budget }
    }

    pub fn of(field: &'a Deferred<'a>, vectors: &[Vector], budget: &'a Budget) -> Result<Self> {
        let mut echelon = Self::new(field, budget);
        vectors.iter().try_for_each(|vector| echelon.offer(vector))?;
        while echelon.next_row()?.is_some() {}
        Ok(echelon)
    }

    pub fn offer(&mut self, vector: &[(u32, Value)]) -> Result<()> {
        let remainder = self.remainder(vector)?;
        self.waiting.extend((!remainder.is_empty()).then_some(remainder));
        Ok(())
    }

    /// It is zero in the rows' columns.
    pub fn remainder(&mut self, vector: &[(u32, Value)]) -> Result<Vector> {
        let is_free = |at: u32| self.rows.iter().all(|row| row.column != at);
        self.budget.spend(cost::scan(vector.len() * self.rows.len()))?;
        let free: Vector = vector.iter().filter(|(at, _)| is_free(*at)).copied().collect();
        self.work.add_multiple(&self.field.one(), &free);
        for row in &self.rows {
            if let Some(c) = entry(vector, row.column) {
                self.budget.spend(cost::ENTRY * row.vector.len())?;
                self.work.add_multiple(&self.field.neg(c), &without(&row.vector, row.column));
            }
        }
        Ok(self.work.drain())
    }

    /// Makes a row of the waiting vector with the simplest entry, and returns it.
    pub fn next_row(&mut self) -> Result<Option<Vector>> {
        self.budget.spend(self.waiting.iter().map(Vec::len).sum())?;
        let entries = self.waiting.iter().enumerate().flat_map(|(number, vector)| {
            vector.iter().map(move |&(column, value)| (number, column, value))
        });
        let simplest = entries
            .min_by_key(|(number, _, value)| (value.complexity(), self.waiting[*number].len()));
        let Some((number, column, pivot)) = simplest else { return Ok(None) };

        let field = self.field;
        let inverse = field.inverse(&pivot);
        let mut vector = self.waiting.remove(number);
        for (at, c) in &mut vector {
            *c = if *at == column { field.one() } else { field.mul(c, &inverse) };
        }
        let tail = without(&vector, column);
        for other in self.waiting.iter_mut().chain(self.rows.iter_mut().map(|row| &mut row.vector))
        {
            if let Some(c) = entry(other, column) {
                self.budget.spend(cost::ENTRY * (other.len() + tail.len()))?;
                self.work.add_multiple(&field.neg(c), &tail);
                self.work.add_multiple(&field.one(), &without(other, column));
                *other = self.work.drain();
            }
        }
        self.waiting.retain(|other| !other.is_empty());
        self.pivots.push(pivot);
        self.rows.push(Row { column, vector: vector.clone() });
        Ok(Some(vector))
    }
}

/// An entry that is known to cancel is left out, so that nothing is taken for zero there.
fn without(vector: &[(u32, Value)], column: u32) -> Vector {
    vector.iter().filter(|(at, _)| *at != column).copied().collect()
}
