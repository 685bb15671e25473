//! How fast the modular kernels are on this processor, for `scripts/bench kernels`.

use std::hint::black_box;
use std::time::Instant;

use rand::prelude::*;

use crate::algebra::fields::primes::lane_primes;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::lifting::{LANES, Operation, Replay, Tape};
use crate::algebra::linear::echelon::{BLOCK, Dense, Pivots, Row};
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

const COLUMNS: u32 = 10_000;
const ROW_LENGTH: usize = 100;
const DOTS: usize = 10_000;
const DOT_LENGTH: usize = 48;

/// Pivots for all but the last columns, and a block of rows that needs every one of them.
pub(super) fn random_matrix(field: &SmallField, columns: u32) -> (Pivots<u32>, Vec<Row<u32>>) {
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
    let mut table = String::from("| kernel | 10⁹ multiply-adds a second |\n| --- | ---: |\n");
    let mut measure = |name: &str, products: usize, run: &mut dyn FnMut() -> Result<()>| {
        let mut best = f64::INFINITY;
        for _ in 0..20 {
            let start = Instant::now();
            run()?;
            best = best.min(start.elapsed().as_secs_f64());
        }
        table += &format!("| {name} | {:.2} |\n", products as f64 / best / 1e9);
        Ok::<(), Error>(())
    };
    let (field, budget) = (SmallField::random(), Budget::unlimited());
    let (pivots, rows) = random_matrix(&field, COLUMNS);
    let (entries, mut dense) = (pivots.iter().flatten().count() * ROW_LENGTH, Dense::default());
    let mut sums = vec![0u64; COLUMNS as usize];
    measure("Plain loop over the same rows, with no modulus", entries, &mut || {
        for Row { columns, coefficients } in pivots.iter().flatten() {
            let scale = u64::from(black_box(coefficients[1]));
            for (&at, &coefficient) in columns.iter().zip(&**coefficients) {
                sums[at as usize] = sums[at as usize].wrapping_add(scale * u64::from(coefficient));
            }
        }
        black_box(&mut sums);
        Ok(())
    })?;
    measure("F4, one row", entries, &mut || {
        dense.reduce(&field, &pivots, &rows[0], &budget).map(drop)
    })?;
    for &set in Instructions::available() {
        let mut run = || field.reduce_with(set, &mut dense, &pivots, &rows, &budget).map(drop);
        measure(&format!("F4, {BLOCK} rows, {}", set.name()), BLOCK * entries, &mut run)?;
    }

    let mut random = StdRng::seed_from_u64(0);
    let earlier =
        |pair: usize| [(); 2].map(|()| random.random_range(0..=(pair / DOT_LENGTH) as u32));
    let dots = (0..DOTS).map(|_| Operation::Dot(DOT_LENGTH as u32));
    let tape = Tape {
        constants: vec![3.into()],
        operations: [Operation::Constant(0)].into_iter().chain(dots).collect(),
        pairs: (0..DOTS * DOT_LENGTH).map(earlier).collect(),
    };
    let primes = lane_primes(0..LANES).as_chunks::<LANES>().0[0];
    for &set in Instructions::available() {
        let mut run = || Replay::run(set, &tape, primes, &budget).map(drop);
        measure(
            &format!("Replay, {LANES} primes, {}", set.name()),
            LANES * tape.pairs.len(),
            &mut run,
        )?;
    }
    Ok(table)
}
