//! Sparse elimination against a triangular set of rows: the linear algebra of F4.

use crate::algebra::fields::field::{Field, SmallResidues};
use crate::algebra::fields::trace::{Trace, matters};
use crate::algebra::linear::block::{BLOCK, DenseBlock, ResidueRow};
use crate::algebra::linear::rows::{DenseRow, Pivots, Row};
use crate::algebra::linear::sparse::{SparseVector, entry};
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Reduces rows by pivots: a block at a time if the field's elements fit vector lanes, and otherwise
/// one by one.
pub struct RowReducer<'a, F: Field> {
    field: &'a F,
    instructions: Instructions,
    row: DenseRow<'a, F>,
    /// Made when the first block needs it.
    block: Option<DenseBlock>,
    budget: &'a Budget,
}

impl<'a, F: Field> RowReducer<'a, F> {
    /// For one matrix.
    pub fn new(field: &'a F, instructions: Instructions, budget: &'a Budget) -> Self {
        Self { field, instructions, row: DenseRow::new(field), block: None, budget }
    }

    pub fn reduce_row(
        &mut self,
        pivots: &[Option<Row<F::Elem>>],
        row: &Row<F::Elem>,
    ) -> Result<SparseVector<F::Elem>> {
        self.row.reduce(pivots, row, self.budget)
    }

    /// Reduces up to `BLOCK` rows.
    pub fn reduce_block(
        &mut self,
        pivots: &[Option<Row<F::Elem>>],
        rows: &[Row<F::Elem>],
    ) -> Result<Vec<SparseVector<F::Elem>>> {
        let Some(small) = self.field.small_residues().filter(|_| rows.len() > 1) else {
            return rows.iter().map(|row| self.reduce_row(pivots, row)).collect();
        };
        let block = self.block.get_or_insert_with(|| DenseBlock::new(small.prime, pivots.len()));
        let pivot_of = |column: usize| pivots[column].as_ref().map(|row| as_residues(&small, row));
        let rows: Vec<ResidueRow> = rows.iter().map(|row| as_residues(&small, row)).collect();
        let reduced = block.reduce(self.instructions, &pivot_of, &rows, self.budget)?;
        Ok((small.vectors)(reduced))
    }
}

fn as_residues<'r, E>(small: &SmallResidues<E>, row: &'r Row<E>) -> ResidueRow<'r> {
    ResidueRow { columns: &row.columns, residues: (small.view)(&row.coefficients) }
}

/// The rows with no entry left in a pivot's column.
pub fn reduce_rows<F: Field>(
    field: &F,
    pivots: &[Option<Row<F::Elem>>],
    rows: &[Row<F::Elem>],
    budget: &Budget,
) -> Result<Vec<SparseVector<F::Elem>>> {
    let mut reducer = RowReducer::new(field, Instructions::best(), budget);
    let mut reduced = Vec::new();
    for block in rows.chunks(BLOCK) {
        reduced.extend(reducer.reduce_block(pivots, block)?);
    }
    Ok(reduced)
}

/// The reduced echelon form of what the rows add to the pivots' span, by ascending pivot column.
pub fn echelon<F: Field>(
    field: &F,
    mut pivots: Pivots<F::Elem>,
    mut rows: Vec<Row<F::Elem>>,
    budget: &Budget,
) -> Result<Vec<Row<F::Elem>>> {
    let mut reducer = RowReducer::new(field, Instructions::best(), budget);
    let trace = field.trace();
    let lesson = trace.map_or(&[][..], Trace::next_lesson);
    let mut number = 0..;
    rows.retain(|_| number.next().is_some_and(|row| matters(lesson, row)));
    let mut columns_of_rows = Vec::new();
    for block in rows.chunks(BLOCK) {
        columns_of_rows.extend(add_pivots(&mut reducer, &mut pivots, block)?);
    }
    if let Some(trace) = trace {
        trace.learn(columns_of_rows.iter().map(Option::is_some).collect());
    }
    let mut new_columns: Vec<u32> = columns_of_rows.into_iter().flatten().collect();
    new_columns.sort_unstable();
    if new_columns.len() > 1 {
        back_substitute(&mut reducer, &mut pivots, &new_columns)?;
    }
    Ok(new_columns.iter().filter_map(|&column| pivots[column as usize].take()).collect())
}

/// Makes a pivot of each row of the block that does not reduce to zero. Returns each one's column.
fn add_pivots<F: Field>(
    reducer: &mut RowReducer<F>,
    pivots: &mut Pivots<F::Elem>,
    block: &[Row<F::Elem>],
) -> Result<Vec<Option<u32>>> {
    let mut new_columns: Vec<Option<u32>> = Vec::new();
    for mut vector in reducer.reduce_block(pivots, block)? {
        if new_columns.iter().flatten().any(|&column| entry(&vector, column).is_some()) {
            vector = reducer.reduce_row(pivots, &Row::from(vector))?;
        }
        let column = vector.first().map(|&(column, _)| column);
        if let Some(column) = column {
            pivots[column as usize] = Some(monic(reducer.field, vector, reducer.budget)?);
        }
        new_columns.push(column);
    }
    Ok(new_columns)
}

fn monic<F: Field>(
    field: &F,
    mut vector: SparseVector<F::Elem>,
    budget: &Budget,
) -> Result<Row<F::Elem>> {
    let length = vector.len();
    if let [(_, pivot), tail @ ..] = &mut vector[..] {
        let inverse = field.inverse_within(pivot, budget)?;
        budget.spend(length * field.cost(&inverse))?;
        *pivot = field.one();
        for (_, value) in tail {
            *value = field.mul(value, &inverse);
        }
    }
    Ok(vector.into())
}

/// From the last pivot, so that each row meets only rows that are reduced. The columns ascend.
fn back_substitute<F: Field>(
    reducer: &mut RowReducer<F>,
    pivots: &mut Pivots<F::Elem>,
    columns: &[u32],
) -> Result<()> {
    for block in columns.rchunks(BLOCK) {
        let rows = block.iter().filter_map(|&column| pivots[column as usize].as_ref());
        let tails: Vec<_> = rows.map(Row::tail).collect();
        for (&column, mut vector) in block.iter().zip(reducer.reduce_block(pivots, &tails)?) {
            vector.insert(0, (column, reducer.field.one()));
            pivots[column as usize] = Some(vector.into());
        }
    }
    Ok(())
}
