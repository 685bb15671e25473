//! Prime fields of 31 bits, whose products fit a vector lane: the field for large Gröbner bases.

use rug::Integer;

use crate::algebra::fields::field::{Field, inverse_mod};
use crate::algebra::linear::echelon::{BLOCK, Dense, Row};
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

#[derive(Clone, Copy, Debug)]
pub struct SmallField {
    prime: u32,
    square: u64,
}

/// One column of a block of rows, each entry in `0..prime^2`. It fills a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes([i64; BLOCK]);

impl SmallField {
    pub fn new(prime: u32) -> Self {
        Self { prime, square: u64::from(prime).pow(2) }
    }

    pub fn random() -> Self {
        Self::new(crate::algebra::fields::primes::random_small_prime())
    }

    pub fn prime(&self) -> u32 {
        self.prime
    }

    pub fn reduce_with(
        &self,
        instructions: Instructions,
        dense: &mut Dense<u64>,
        pivots: &[Option<Row<u32>>],
        rows: &[Row<u32>],
        budget: &Budget,
    ) -> Result<Vec<SparseVector<u32>>> {
        instructions.run(
            #[inline(always)]
            || self.reduce_in_lanes(dense, pivots, rows, budget),
        )
    }

    /// Each pivot's row is read once for the whole block.
    #[inline(always)]
    fn reduce_in_lanes(
        &self,
        dense: &mut Dense<u64>,
        pivots: &[Option<Row<u32>>],
        rows: &[Row<u32>],
        budget: &Budget,
    ) -> Result<Vec<SparseVector<u32>>> {
        dense.lanes.resize(pivots.len(), Lanes::default());
        dense.touched.resize(pivots.len(), false);
        let (lanes, touched) =
            (&mut dense.lanes[..pivots.len()], &mut dense.touched[..pivots.len()]);
        for (lane, row) in rows.iter().enumerate() {
            for (&column, &value) in row.columns.iter().zip(&*row.coefficients) {
                lanes[column as usize].0[lane] = value.into();
                touched[column as usize] = true;
            }
        }
        let mut reduced = vec![Vec::new(); rows.len()];
        let (mut column, square) = (0, self.square as i64);
        budget.spend(pivots.len() / 4)?;
        while let Some(skipped) = touched[column..].iter().position(|&touched| touched) {
            column += skipped;
            touched[column] = false;
            let sums = std::mem::take(&mut lanes[column]).0;
            let values = sums
                .map(|sum| if sum == 0 { 0 } else { (sum as u64 % u64::from(self.prime)) as u32 });
            match &pivots[column] {
                _ if values == [0; BLOCK] => {}
                None => {
                    for (vector, value) in
                        reduced.iter_mut().zip(values).filter(|(_, value)| *value != 0)
                    {
                        vector.push((column as u32, value));
                    }
                }
                Some(Row { columns, coefficients }) => {
                    budget.spend(32 + 2 * columns.len())?;
                    for (&at, &coefficient) in columns[1..].iter().zip(&coefficients[1..]) {
                        touched[at as usize] = true;
                        for (sum, value) in lanes[at as usize].0.iter_mut().zip(values) {
                            let difference = sum
                                .wrapping_sub((u64::from(value) * u64::from(coefficient)) as i64);
                            *sum = difference.wrapping_add(if difference < 0 { square } else { 0 });
                        }
                    }
                }
            }
        }
        Ok(reduced)
    }
}

impl Field for SmallField {
    type Elem = u32;
    type Sum = u64;

    fn integer(&self, value: &Integer) -> u32 {
        value.mod_u(self.prime)
    }

    fn one(&self) -> u32 {
        1
    }

    fn minus_one(&self) -> u32 {
        self.prime - 1
    }

    fn inverse(&self, a: &u32) -> u32 {
        inverse_mod((*a).into(), self.prime.into()) as u32
    }

    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn add_product(&self, sum: &mut u64, a: &u32, b: &u32) {
        let total = *sum + u64::from(*a) * u64::from(*b);
        *sum = total.min(total.wrapping_sub(self.square));
    }

    #[inline]
    fn take(&self, sum: &mut u64) -> u32 {
        (std::mem::take(sum) % u64::from(self.prime)) as u32
    }

    fn reduce_block(
        &self,
        dense: &mut Dense<u64>,
        pivots: &[Option<Row<u32>>],
        rows: &[Row<u32>],
        budget: &Budget,
    ) -> Result<Vec<SparseVector<u32>>> {
        if let [row] = rows {
            return Ok(vec![dense.reduce(self, pivots, row, budget)?]);
        }
        self.reduce_with(Instructions::best(), dense, pivots, rows, budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::rates::random_matrix;

    #[test]
    fn every_kernel_agrees_with_reducing_one_row_at_a_time() {
        for field in [7, 2_147_483_647].map(SmallField::new) {
            let ((pivots, rows), budget) = (random_matrix(&field, 400), Budget::unlimited());
            let mut dense = Dense::default();
            let alone = rows.iter().map(|row| dense.reduce(&field, &pivots, row, &budget).unwrap());
            let alone: Vec<_> = alone.collect();
            assert!(alone.iter().all(|vector| vector.len() > 50));
            for &set in Instructions::available() {
                for count in [3, BLOCK] {
                    let together =
                        field.reduce_with(set, &mut dense, &pivots, &rows[..count], &budget);
                    assert_eq!(together.unwrap(), alone[..count], "{set:?}");
                }
            }
        }
    }
}
