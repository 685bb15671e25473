//! How fast the modular kernels are on this processor, for `scripts/bench kernels`.

use std::hint::black_box;
use std::time::Instant;

use rand::prelude::*;

use crate::algebra::fields::primes::lane_primes;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::lifting::{LANES, Operation, Replay, Tape};
use crate::algebra::linear::block::BLOCK;
use crate::algebra::linear::echelon::RowReducer;
use crate::algebra::linear::rows::{Pivots, Row};
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

const COLUMNS: u32 = 10_000;
const ROW_LENGTH: usize = 100;
const DOTS: usize = 10_000;
const DOT_LENGTH: usize = 48;

/// Pivots for all but the last columns, and a block of rows that needs every one of them.
fn random_matrix(field: &SmallField, columns: u32) -> (Pivots<u32>, Vec<Row<u32>>) {
    let mut random = StdRng::seed_from_u64(0);
    let mut row = |lead: u32, length: usize| {
        let mut tail = (lead + 1..columns).choose_multiple(&mut random, length - 1);
        tail.sort_unstable();
        let tail = tail.into_iter().map(|column| (column, random.random_range(1..field.prime())));
        Row::from([(lead, 1)].into_iter().chain(tail).collect::<Vec<_>>())
    };
    let has_pivot = |column: u32| column as usize + ROW_LENGTH < columns as usize;
    let pivots =
        (0..columns).map(|column| has_pivot(column).then(|| row(column, ROW_LENGTH))).collect();
    (pivots, (0..BLOCK).map(|_| row(0, columns as usize)).collect())
}

/// A Markdown table of billions of multiply-adds a second, each the best of twenty runs.
pub fn table() -> Result<String> {
    let header = "| kernel | 10⁹ multiply-adds a second |\n| --- | ---: |\n";
    Ok([header, &reduction_rates()?, &replay_rates()?].concat())
}

fn line(name: &str, products: usize, run: &mut dyn FnMut() -> Result<()>) -> Result<String> {
    let mut best = f64::INFINITY;
    for _ in 0..20 {
        let start = Instant::now();
        run()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(format!("| {name} | {:.2} |\n", products as f64 / best / 1e9))
}

fn reduction_rates() -> Result<String> {
    let field = SmallField::random();
    let budget = Budget::unlimited();
    let (pivots, rows) = random_matrix(&field, COLUMNS);
    let entries = pivots.iter().flatten().count() * ROW_LENGTH;
    let mut sums = vec![0u64; COLUMNS as usize];
    let mut lines = line("Plain loop over the same rows, with no modulus", entries, &mut || {
        for Row { columns, coefficients } in pivots.iter().flatten() {
            let scale = u64::from(black_box(coefficients[1]));
            for (&at, &coefficient) in columns.iter().zip(&**coefficients) {
                sums[at as usize] = sums[at as usize].wrapping_add(scale * u64::from(coefficient));
            }
        }
        black_box(&mut sums);
        Ok(())
    })?;
    let mut reducer = RowReducer::new(&field, Instructions::best(), &budget);
    lines +=
        &line("F4, one row", entries, &mut || reducer.reduce_row(&pivots, &rows[0]).map(drop))?;
    for &set in Instructions::available() {
        let mut reducer = RowReducer::new(&field, set, &budget);
        let mut run = || reducer.reduce_block(&pivots, &rows).map(drop);
        lines += &line(&format!("F4, {BLOCK} rows, {}", set.name()), BLOCK * entries, &mut run)?;
    }
    Ok(lines)
}

fn replay_rates() -> Result<String> {
    let mut random = StdRng::seed_from_u64(0);
    let earlier =
        |pair: usize| [(); 2].map(|()| random.random_range(0..=(pair / DOT_LENGTH) as u32));
    let dots = (0..DOTS).map(|_| Operation::Dot(DOT_LENGTH as u32));
    let tape = Tape {
        constants: vec![3.into()],
        operations: [Operation::Constant(0)].into_iter().chain(dots).collect(),
        pairs: (0..DOTS * DOT_LENGTH).map(earlier).collect(),
    };
    let known = lane_primes(0..LANES);
    let primes = std::array::from_fn(|lane| known[lane]);
    let budget = Budget::unlimited();
    let mut lines = String::new();
    for &set in Instructions::available() {
        let name = format!("Replay, {LANES} primes, {}", set.name());
        let mut run = || Replay::run(set, &tape, primes, &budget).map(drop);
        lines += &line(&name, LANES * tape.pairs.len(), &mut run)?;
    }
    Ok(lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_agrees_with_reducing_one_row_at_a_time() {
        let budget = Budget::unlimited();
        for field in [7, 2_147_483_647].map(SmallField::new) {
            let (pivots, rows) = random_matrix(&field, 400);
            for &set in Instructions::available() {
                let mut reducer = RowReducer::new(&field, set, &budget);
                let alone: Vec<_> =
                    rows.iter().map(|row| reducer.reduce_row(&pivots, row).unwrap()).collect();
                assert!(alone.iter().all(|vector| vector.len() > 50));
                for count in [3, BLOCK] {
                    let together = reducer.reduce_block(&pivots, &rows[..count]);
                    assert_eq!(together.unwrap(), alone[..count], "{set:?}");
                }
            }
        }
    }
}
