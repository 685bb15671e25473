//! Submodules of a free module over K[s], in weak Popov form (Mulders and Storjohann, "On lattice
//! reduction for polynomial matrices").
//!
//! Each column has a degree, and s has degree 1. Terms compare by degree and then by column. No two
//! rows lead in one column, which makes them a Gröbner basis.

use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// `value * s^power`, in a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub column: u32,
    pub power: u32,
    pub value: u32,
}

/// The terms of one degree, as columns and values. A product by s only moves it.
struct Block {
    degree: u32,
    entries: Vec<(u32, u32)>,
}

/// Monic.
struct Row {
    /// The power of s in the leading term.
    power: u32,
    tail: Vec<Block>,
    length: usize,
}

pub struct Echelon<'a> {
    field: &'a SmallField,
    /// Ascending.
    column_degrees: Vec<u32>,
    /// The row that leads in each column.
    rows: Vec<Option<Row>>,
    /// The vector under reduction: for each degree, a sum for each column that is no higher.
    sums: Vec<Vec<u64>>,
    /// The degrees from this one on are zero in `sums`.
    height: usize,
    memory: Reservation,
    budget: &'a Budget,
}

impl<'a> Echelon<'a> {
    pub fn new(field: &'a SmallField, budget: &'a Budget) -> Self {
        let memory = budget.reservation();
        let column_degrees = Vec::new();
        Self {
            field,
            column_degrees,
            rows: Vec::new(),
            sums: Vec::new(),
            height: 0,
            memory,
            budget,
        }
    }

    /// Appends columns, whose degree must be no lower than the last one's.
    pub fn add_columns(&mut self, count: usize, degree: u32) -> Result<()> {
        debug_assert!(self.column_degrees.last().is_none_or(|&last| last <= degree));
        let widened = self.sums.len().saturating_sub(degree as usize);
        self.memory.grow(count.saturating_mul(size_of::<Row>() + size_of::<u64>() * widened))?;
        let columns = self.columns() + count;
        self.column_degrees.resize(columns, degree);
        self.rows.resize_with(columns, || None);
        self.sums.iter_mut().skip(degree as usize).for_each(|sums| sums.resize(columns, 0));
        Ok(())
    }

    pub fn columns(&self) -> usize {
        self.rows.len()
    }

    pub fn column_degree(&self, column: u32) -> u32 {
        self.column_degrees[column as usize]
    }

    /// The power of s in the leading term of the row that leads in this column.
    pub fn leading_power(&self, column: u32) -> Option<u32> {
        self.rows[column as usize].as_ref().map(|row| row.power)
    }

    /// The row that leads in this column, descending; empty if there is none.
    pub fn row(&self, column: u32) -> Vec<Term> {
        let Some(row) = &self.rows[column as usize] else { return Vec::new() };
        let mut terms = vec![Term { column, power: row.power, value: 1 }];
        for Block { degree, entries } in &row.tail {
            terms.extend(entries.iter().map(|&(column, value)| self.term(*degree, column, value)));
        }
        terms
    }

    fn term(&self, degree: u32, column: u32, value: u32) -> Term {
        Term { column, power: degree - self.column_degree(column), value }
    }

    fn degree(&self, term: &Term) -> u32 {
        self.column_degree(term.column) + term.power
    }

    /// Adds a vector to the module, and says whether that has grown. Terms may repeat.
    pub fn insert(&mut self, vector: &[Term]) -> Result<bool> {
        let mut remainder = self.normal_form(vector)?;
        let has_grown = !remainder.is_empty();
        while let Some(lead) = remainder.first() {
            let displaced = self.row(lead.column);
            self.store(&remainder)?;
            remainder = self.normal_form(&displaced)?;
        }
        Ok(has_grown)
    }

    /// Makes a descending vector the row of its leading column.
    fn store(&mut self, vector: &[Term]) -> Result<()> {
        let (lead, tail) = vector.split_first().expect("a row is not zero");
        let inverse = self.field.inverse(&lead.value);
        let scaled = |term: &Term| (term.column, self.field.mul(&term.value, &inverse));
        let block = |terms: &[Term]| Block {
            degree: self.degree(&terms[0]),
            entries: terms.iter().map(scaled).collect(),
        };
        let blocks = tail.chunk_by(|a, b| self.degree(a) == self.degree(b)).map(block).collect();
        let row = Row { power: lead.power, tail: blocks, length: tail.len() };
        let freed = self.rows[lead.column as usize].replace(row).map_or(0, |old| old.length);
        self.budget.spend(cost::ENTRY * tail.len())?;
        self.memory.grow(size_of::<(u32, u32)>() * tail.len().saturating_sub(freed))
    }

    /// Reduces the tails, from the lowest row, so that later reductions take one step for each term.
    pub fn interreduce(&mut self) -> Result<()> {
        let mut leads = Vec::new();
        for (column, row) in (0..).zip(&self.rows) {
            let Some(row) = row else { continue };
            leads.push((self.column_degree(column) + row.power, column));
        }
        leads.sort_unstable();
        for (_, column) in leads {
            if self.has_reducible_tail(column)? {
                let mut row = self.row(column);
                let tail = self.normal_form(&row.split_off(1))?;
                row.extend(tail);
                self.store(&row)?;
            }
        }
        Ok(())
    }

    fn has_reducible_tail(&self, column: u32) -> Result<bool> {
        let Some(row) = &self.rows[column as usize] else { return Ok(false) };
        self.budget.spend(row.length)?;
        let is_reducible =
            |term: Term| self.leading_power(term.column).is_some_and(|p| p <= term.power);
        Ok(row.tail.iter().any(|Block { degree, entries }| {
            entries.iter().any(|&(column, value)| is_reducible(self.term(*degree, column, value)))
        }))
    }

    /// The remainder, descending.
    pub fn normal_form(&mut self, vector: &[Term]) -> Result<Vec<Term>> {
        self.divide(vector, &mut |_| {})
    }

    /// The same. `quotient` gets each multiple of a row that is taken off, under the row's column.
    pub fn divide(&mut self, vector: &[Term], quotient: &mut dyn FnMut(Term)) -> Result<Vec<Term>> {
        self.load(vector)?;
        let field = *self.field;
        let mut remainder = Vec::new();
        for degree in (0..std::mem::take(&mut self.height)).rev() {
            let mut end = self.sums[degree].len();
            let mut work = end;
            while let Some(column) = self.sums[degree][..end].iter().rposition(|&sum| sum != 0) {
                end = column;
                let value = field.take(&mut self.sums[degree][column]);
                let term = self.term(degree as u32, column as u32, value);
                match &self.rows[column] {
                    _ if value == 0 => {}
                    Some(row) if row.power <= term.power => {
                        let power = term.power - row.power;
                        quotient(Term { power, ..term });
                        let negated = field.prime() - value;
                        for Block { degree, entries } in &row.tail {
                            let sums = &mut self.sums[(degree + power) as usize][..];
                            for (column, entry) in entries {
                                field.add_product(&mut sums[*column as usize], &negated, entry);
                            }
                        }
                        work += cost::ROW + row.length;
                    }
                    _ => remainder.push(term),
                }
            }
            self.budget.spend(work)?;
        }
        Ok(remainder)
    }

    fn load(&mut self, vector: &[Term]) -> Result<()> {
        self.height = vector.iter().map(|term| self.degree(term) as usize + 1).max().unwrap_or(0);
        while self.sums.len() < self.height {
            let width = self.column_degrees.partition_point(|&d| d as usize <= self.sums.len());
            self.memory.grow(size_of::<u64>() * width)?;
            self.sums.push(vec![0; width]);
        }
        for term in vector {
            let degree = self.degree(term) as usize;
            self.field.add_product(&mut self.sums[degree][term.column as usize], &term.value, &1);
        }
        self.budget.spend(cost::LOOKUP * vector.len())
    }
}
