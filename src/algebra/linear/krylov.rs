//! Minimal polynomials of linear maps, by Krylov sequences. A matrix is its list of columns.

use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::univariate::multiply;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// `polynomial(matrix) * vector`, by Horner's rule.
pub fn apply_polynomial<F: Field>(
    field: &F,
    matrix: &[SparseVector<F::Elem>],
    polynomial: &[F::Elem],
    vector: &[(u32, F::Elem)],
    budget: &Budget,
) -> Result<SparseVector<F::Elem>> {
    let (mut work, mut result) = (Accumulator::new(field), SparseVector::<F::Elem>::new());
    for coefficient in polynomial.iter().rev() {
        for (column, c) in &result {
            budget.spend((1 + matrix[*column as usize].len()) * field.cost(c))?;
            work.add_multiple(c, &matrix[*column as usize]);
        }
        work.add_multiple(coefficient, vector);
        result = work.drain();
    }
    Ok(result)
}

/// The monic relation of least degree among a sequence of vectors.
pub fn first_relation<F: Field>(
    field: &F,
    mut next: impl FnMut() -> Result<SparseVector<F::Elem>>,
    budget: &Budget,
) -> Result<Vec<F::Elem>> {
    let (mut span, mut relation) = (Span::new(field, budget), Vec::new());
    loop {
        let vector = next()?;
        if !span.insert(&vector)? {
            for (degree, c) in span.express(&vector)? {
                relation[degree as usize] = field.neg(&c);
            }
            relation.push(field.one());
            return Ok(relation);
        }
        relation.push(field.zero());
    }
}

pub fn minimal_polynomial<F: Field>(
    field: &F,
    matrix: &[SparseVector<F::Elem>],
    budget: &Budget,
) -> Result<Vec<F::Elem>> {
    let times_matrix = |vector: &[(u32, F::Elem)]| {
        apply_polynomial(field, matrix, &[field.zero(), field.one()], vector, budget)
    };
    // The polynomial so far kills this span.
    let (mut minimal, mut killed) = (vec![field.one()], Span::new(field, budget));
    for index in 0..matrix.len() as u32 {
        let unit = vec![(index, field.one())];
        if !killed.insert(&unit)? {
            continue;
        }
        let mut power = times_matrix(&unit)?;
        while killed.insert(&power)? {
            power = times_matrix(&power)?;
        }
        let mut rest = apply_polynomial(field, matrix, &minimal, &unit, budget)?;
        let powers = || times_matrix(&rest).map(|next| std::mem::replace(&mut rest, next));
        minimal = multiply(field, &minimal, &first_relation(field, powers, budget)?);
    }
    Ok(minimal)
}
