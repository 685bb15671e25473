//! Reduces a block of rows at once modulo a prime of 31 bits, one row in each vector lane.

use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// How many rows are reduced together.
pub const BLOCK: usize = 8;
/// What one entry of a pivot's row costs for the whole block.
const BLOCK_PRODUCT: usize = 2;

/// A row whose coefficients are seen as residues.
#[derive(Clone, Copy)]
pub struct ResidueRow<'r> {
    pub columns: &'r [u32],
    pub residues: &'r [u32],
}

/// One column of a block, each entry in `0..prime^2`. It fills a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct BlockColumn([i64; BLOCK]);

/// The workspace in which a block is reduced. It is all zero between uses.
pub struct DenseBlock {
    prime: u32,
    sums: Vec<BlockColumn>,
    touched: Vec<bool>,
}

impl DenseBlock {
    pub fn new(prime: u32, columns: usize) -> Self {
        debug_assert!(prime < 1 << 31);
        Self { prime, sums: vec![BlockColumn::default(); columns], touched: vec![false; columns] }
    }

    /// The rows with no entry left in a column that has a pivot.
    pub fn reduce<'r>(
        &mut self,
        instructions: Instructions,
        pivot_of: &dyn Fn(usize) -> Option<ResidueRow<'r>>,
        rows: &[ResidueRow],
        budget: &Budget,
    ) -> Result<Vec<SparseVector<u32>>> {
        debug_assert!(rows.len() <= BLOCK);
        for (lane, row) in rows.iter().enumerate() {
            for (&column, &residue) in row.columns.iter().zip(row.residues) {
                self.sums[column as usize].0[lane] = residue.into();
                self.touched[column as usize] = true;
            }
        }
        let mut reduced = vec![Vec::new(); rows.len()];
        instructions.run(
            #[inline(always)]
            || self.eliminate(pivot_of, &mut reduced, budget),
        )?;
        Ok(reduced)
    }

    /// Each pivot's row is read once for the whole block.
    #[inline(always)]
    fn eliminate<'r>(
        &mut self,
        pivot_of: &dyn Fn(usize) -> Option<ResidueRow<'r>>,
        reduced: &mut [SparseVector<u32>],
        budget: &Budget,
    ) -> Result<()> {
        let prime = u64::from(self.prime);
        let square = (prime * prime) as i64;
        let sums = &mut self.sums[..];
        let touched = &mut self.touched[..sums.len()];
        budget.spend(cost::scan(sums.len()))?;
        let mut column = 0;
        while let Some(skipped) = touched[column..].iter().position(|&touched| touched) {
            column += skipped;
            touched[column] = false;
            let residue = |sum: i64| if sum == 0 { 0 } else { (sum as u64 % prime) as u32 };
            let values = std::mem::take(&mut sums[column]).0.map(residue);
            if values == [0; BLOCK] {
                continue;
            }
            let Some(pivot) = pivot_of(column) else {
                for (vector, value) in reduced.iter_mut().zip(values) {
                    if value != 0 {
                        vector.push((column as u32, value));
                    }
                }
                continue;
            };
            budget.spend(cost::ROW + BLOCK_PRODUCT * pivot.columns.len())?;
            for (&at, &coefficient) in pivot.columns[1..].iter().zip(&pivot.residues[1..]) {
                touched[at as usize] = true;
                for (sum, value) in sums[at as usize].0.iter_mut().zip(values) {
                    let product = u64::from(value) * u64::from(coefficient);
                    let difference = sum.wrapping_sub(product as i64);
                    *sum = difference.wrapping_add(if difference < 0 { square } else { 0 });
                }
            }
        }
        Ok(())
    }
}
