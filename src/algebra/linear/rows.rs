//! The rows of F4's matrices, and the reduction of one row over any field.

use std::rc::Rc;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::SparseVector;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Entries in any sequence, except that a pivot comes first.
pub struct Row<E> {
    pub columns: Vec<u32>,
    /// Shared among the rows that are shifts of one polynomial.
    pub coefficients: Rc<[E]>,
}

/// For each column, the row whose first non-zero entry is a 1 there.
pub type Pivots<E> = Vec<Option<Row<E>>>;

impl<E> From<SparseVector<E>> for Row<E> {
    fn from(vector: SparseVector<E>) -> Self {
        let (columns, coefficients): (Vec<u32>, Vec<E>) = vector.into_iter().unzip();
        Self { columns, coefficients: coefficients.into() }
    }
}

impl<E: Clone> Row<E> {
    /// Without its pivot.
    pub fn tail(&self) -> Self {
        Self { columns: self.columns[1..].into(), coefficients: self.coefficients[1..].into() }
    }
}

/// The workspace in which one row is reduced. It is all zero between uses.
pub struct DenseRow<'f, F: Field> {
    field: &'f F,
    sums: Vec<F::Sum>,
    touched: Vec<bool>,
}

impl<'f, F: Field> DenseRow<'f, F> {
    pub fn new(field: &'f F) -> Self {
        Self { field, sums: Vec::new(), touched: Vec::new() }
    }

    /// The row with no entry left in a pivot's column.
    pub fn reduce(
        &mut self,
        pivots: &[Option<Row<F::Elem>>],
        row: &Row<F::Elem>,
        budget: &Budget,
    ) -> Result<SparseVector<F::Elem>> {
        let field = self.field;
        let mut reduced = Vec::new();
        let Some(&first) = row.columns.iter().min() else { return Ok(reduced) };
        self.sums.resize_with(pivots.len(), F::Sum::default);
        self.touched.resize(pivots.len(), false);
        self.add(&field.one(), &row.columns, &row.coefficients);
        let mut column = first as usize;
        budget.spend(cost::scan(pivots.len() - column))?;
        while let Some(skipped) = self.touched[column..].iter().position(|&touched| touched) {
            column += skipped;
            self.touched[column] = false;
            let value = field.take(&mut self.sums[column]);
            if field.is_zero(&value) {
                continue;
            }
            let Some(Row { columns, coefficients }) = &pivots[column] else {
                reduced.push((column as u32, value));
                continue;
            };
            let last = &coefficients[coefficients.len() - 1];
            budget.spend(cost::ENTRY + columns.len() * field.cost(&value).max(field.cost(last)))?;
            self.add(&field.neg(&value), &columns[1..], &coefficients[1..]);
        }
        Ok(reduced)
    }

    #[inline]
    fn add(&mut self, scale: &F::Elem, columns: &[u32], coefficients: &[F::Elem]) {
        for (&column, coefficient) in columns.iter().zip(coefficients) {
            self.field.add_product(&mut self.sums[column as usize], scale, coefficient);
            self.touched[column as usize] = true;
        }
    }
}
