//! Sparse elimination against a triangular set of rows: the linear algebra of F4.

use std::rc::Rc;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::SparseVector;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// How many rows are reduced together. A field may give each a vector lane.
pub const BLOCK: usize = 8;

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

/// The rows with no entry left in a pivot's column.
pub fn reduce_rows<F: Field>(
    field: &F,
    pivots: &[Option<Row<F::Elem>>],
    rows: &[Row<F::Elem>],
    budget: &Budget,
) -> Result<Vec<SparseVector<F::Elem>>> {
    let mut dense = Dense::default();
    let mut reduced = Vec::new();
    for block in rows.chunks(BLOCK) {
        reduced.extend(field.reduce_block(&mut dense, pivots, block, budget)?);
    }
    Ok(reduced)
}

/// The reduced echelon form of what the rows add to the pivots' span, by ascending pivot column.
pub fn echelon<F: Field>(
    field: &F,
    pivots: &mut Pivots<F::Elem>,
    rows: &[Row<F::Elem>],
    budget: &Budget,
) -> Result<Vec<Row<F::Elem>>> {
    let mut dense = Dense::default();
    let mut found: Vec<u32> = Vec::new();
    for block in rows.chunks(BLOCK) {
        let before = found.len();
        for mut vector in field.reduce_block(&mut dense, pivots, block, budget)? {
            let has_column =
                |column: &u32| vector.binary_search_by_key(column, |entry| entry.0).is_ok();
            if found[before..].iter().any(has_column) {
                vector = dense.reduce(field, pivots, &Row::from(vector), budget)?;
            }
            let Some((column, lead)) = vector.first() else { continue };
            let (column, inverse) = (*column, field.inverse(lead));
            budget.spend(vector.len() * field.cost(&inverse))?;
            vector[0].1 = field.one();
            vector[1..].iter_mut().for_each(|(_, value)| *value = field.mul(value, &inverse));
            pivots[column as usize] = Some(vector.into());
            found.push(column);
        }
    }

    // Back-substitution, from the last pivot, so that each row meets only rows that are reduced.
    found.sort_unstable();
    for block in found.rchunks(BLOCK).filter(|_| found.len() > 1) {
        let tail = |row: &Row<F::Elem>| Row {
            columns: row.columns[1..].into(),
            coefficients: row.coefficients[1..].into(),
        };
        let tails: Vec<_> =
            block.iter().filter_map(|&column| pivots[column as usize].as_ref()).map(tail).collect();
        for (&column, mut vector) in
            block.iter().zip(field.reduce_block(&mut dense, pivots, &tails, budget)?)
        {
            vector.insert(0, (column, field.one()));
            pivots[column as usize] = Some(vector.into());
        }
    }
    Ok(found.iter().filter_map(|&column| pivots[column as usize].take()).collect())
}

/// The workspace of a reduction. It is all zero between uses.
pub struct Dense<S> {
    sums: Vec<S>,
    pub touched: Vec<bool>,
    /// For a field that reduces a block at once.
    pub lanes: Vec<crate::algebra::fields::small_field::Lanes>,
}

impl<S> Default for Dense<S> {
    fn default() -> Self {
        Self { sums: Vec::new(), touched: Vec::new(), lanes: Vec::new() }
    }
}

impl<S: Default> Dense<S> {
    pub fn reduce<F: Field<Sum = S> + ?Sized>(
        &mut self,
        field: &F,
        pivots: &[Option<Row<F::Elem>>],
        row: &Row<F::Elem>,
        budget: &Budget,
    ) -> Result<SparseVector<F::Elem>> {
        self.sums.resize_with(pivots.len(), S::default);
        self.touched.resize(pivots.len(), false);
        self.add(field, &field.one(), &row.columns, &row.coefficients);
        let mut reduced = Vec::new();
        let mut column = row.columns.iter().min().map_or(pivots.len(), |&first| first as usize);
        budget.spend((pivots.len() - column) / 4)?;
        while let Some(skipped) = self.touched[column..].iter().position(|&touched| touched) {
            column += skipped;
            self.touched[column] = false;
            let value = field.take(&mut self.sums[column]);
            match &pivots[column] {
                _ if field.is_zero(&value) => {}
                None => reduced.push((column as u32, value)),
                Some(Row { columns, coefficients }) => {
                    let cost =
                        field.cost(&value).max(field.cost(&coefficients[coefficients.len() - 1]));
                    budget.spend(8 + columns.len() * cost)?;
                    self.add(field, &field.neg(&value), &columns[1..], &coefficients[1..]);
                }
            }
        }
        Ok(reduced)
    }

    #[inline]
    fn add<F: Field<Sum = S> + ?Sized>(
        &mut self,
        field: &F,
        scale: &F::Elem,
        columns: &[u32],
        coefficients: &[F::Elem],
    ) {
        for (&column, coefficient) in columns.iter().zip(coefficients) {
            field.add_product(&mut self.sums[column as usize], scale, coefficient);
            self.touched[column as usize] = true;
        }
    }
}
