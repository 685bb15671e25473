//! Minimal polynomials of linear maps, by Krylov sequences. A matrix is its list of columns.

use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::{Insertion, Span};
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::univariate::multiply;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// `matrix * vector`.
pub fn apply<F: Field>(
    field: &F,
    matrix: &[SparseVector<F::Elem>],
    vector: &[(u32, F::Elem)],
    budget: &Budget,
) -> Result<SparseVector<F::Elem>> {
    let mut work = Accumulator::new(field);
    for (column, c) in vector {
        let column = &matrix[*column as usize];
        budget.spend((1 + column.len()) * field.cost(c))?;
        work.add_multiple(c, column);
    }
    Ok(work.drain())
}

/// `polynomial(matrix) * vector`, by Horner's rule.
pub fn apply_polynomial<F: Field>(
    field: &F,
    matrix: &[SparseVector<F::Elem>],
    polynomial: &[F::Elem],
    vector: &[(u32, F::Elem)],
    budget: &Budget,
) -> Result<SparseVector<F::Elem>> {
    let mut work = Accumulator::new(field);
    let mut result = SparseVector::<F::Elem>::new();
    for coefficient in polynomial.iter().rev() {
        for (column, c) in &result {
            let column = &matrix[*column as usize];
            budget.spend((1 + column.len()) * field.cost(c))?;
            work.add_multiple(c, column);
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
    let mut span = Span::new(field, budget);
    let combination = loop {
        if let Insertion::Combination(combination) = span.insert_or_express(&next()?)? {
            break combination;
        }
    };
    let mut relation = vec![field.zero(); span.dimension()];
    for (degree, c) in combination {
        relation[degree as usize] = field.neg(&c);
    }
    relation.push(field.one());
    Ok(relation)
}

/// For each unit vector in turn, the polynomial so far is multiplied by what it lacks to kill it.
pub fn minimal_polynomial<F: Field>(
    field: &F,
    matrix: &[SparseVector<F::Elem>],
    budget: &Budget,
) -> Result<Vec<F::Elem>> {
    let times_matrix = |vector: &[(u32, F::Elem)]| {
        apply_polynomial(field, matrix, &[field.zero(), field.one()], vector, budget)
    };
    let mut minimal = vec![field.one()];
    let mut killed = Span::new(field, budget);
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
