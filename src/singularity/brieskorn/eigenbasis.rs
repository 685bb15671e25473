//! Coordinates in the generalised eigenspaces of a matrix whose eigenvalues are known fractions.

use rug::Rational;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::krylov::{apply, apply_polynomial, first_relation};
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, sort_entries};
use crate::algebra::polynomials::terms::fraction;
use crate::algebra::polynomials::univariate::exact_quotient;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

pub struct Eigenbasis<'a, F: Field> {
    /// For each coordinate, ascending.
    pub eigenvalues: Vec<Rational>,
    vectors: Span<'a, F>,
    /// The coordinate of each of those vectors.
    coordinates: Vec<u32>,
}

impl<'a, F: Field> Eigenbasis<'a, F> {
    /// The candidates must include every eigenvalue. Each unit vector that is not yet spanned is
    /// split into its components, which are combinations of its Krylov sequence.
    pub fn new(
        field: &'a F,
        matrix: &[SparseVector<F::Elem>],
        candidates: &[Rational],
        budget: &'a Budget,
    ) -> Result<Self> {
        let negatives: Vec<_> = candidates.iter().map(|c| field.neg(&fraction(field, c))).collect();
        let mut vectors = Span::new(field, budget);
        let mut found: Vec<&Rational> = Vec::new();
        for index in 0..matrix.len() as u32 {
            budget.report("finding eigenspaces", found.len() as u64, Some(matrix.len() as u64));
            let unit = vec![(index, field.one())];
            if found.len() == matrix.len() || vectors.contains(&unit)? {
                continue;
            }
            let sequence = KrylovSequence::new(field, matrix, unit, budget)?;
            let mut rest = sequence.relation.clone();
            for (candidate, negative) in candidates.iter().zip(&negatives) {
                let linear = [negative.clone(), field.one()];
                let mut cofactor = None;
                while has_factor(field, &rest, negative, budget)? {
                    rest = exact_quotient(field, &rest, &linear);
                    let so_far = cofactor.as_ref().unwrap_or(&sequence.relation);
                    cofactor = Some(exact_quotient(field, so_far, &linear));
                }
                let Some(cofactor) = cofactor else { continue };
                let mut component = sequence.combination(field, &cofactor, budget)?;
                while vectors.insert(&component)? {
                    found.push(candidate);
                    component = apply_polynomial(field, matrix, &linear, &component, budget)?;
                }
            }
            if rest.len() > 1 {
                return Err(Error::internal("the lattice has an eigenvalue that was not foreseen"));
            }
        }
        let mut ascending: Vec<usize> = (0..found.len()).collect();
        ascending.sort_by_key(|&vector| found[vector]);
        let mut coordinates = vec![0; found.len()];
        (0..).zip(&ascending).for_each(|(coordinate, &vector)| coordinates[vector] = coordinate);
        let eigenvalues = ascending.iter().map(|&vector| found[vector].clone()).collect();
        Ok(Self { eigenvalues, vectors, coordinates })
    }

    pub fn express(&mut self, vector: &[(u32, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        let mut entries = self.vectors.express(vector)?;
        entries.iter_mut().for_each(|(at, _)| *at = self.coordinates[*at as usize]);
        sort_entries(&mut entries);
        Ok(entries)
    }
}

/// Whether x + constant divides the polynomial.
fn has_factor<F: Field>(
    field: &F,
    dense: &[F::Elem],
    constant: &F::Elem,
    budget: &Budget,
) -> Result<bool> {
    if dense.len() == 1 {
        return Ok(false);
    }
    budget.spend(dense.len() * field.cost(&dense[0]))?;
    let root = field.neg(constant);
    let value = dense.iter().rev().fold(field.zero(), |value, c| field.mul_add(&value, &root, c));
    Ok(field.is_zero(&value))
}

/// A vector's images under the powers of a matrix, up to the first relation among them.
struct KrylovSequence<E> {
    images: Vec<SparseVector<E>>,
    relation: Vec<E>,
}

impl<E: Clone> KrylovSequence<E> {
    fn new<F: Field<Elem = E>>(
        field: &F,
        matrix: &[SparseVector<E>],
        start: SparseVector<E>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut images: Vec<SparseVector<E>> = Vec::new();
        let mut memory = budget.reservation();
        let next = || {
            let image = match images.last() {
                Some(last) => apply(field, matrix, last, budget)?,
                None => start.clone(),
            };
            memory.grow(size_of_val(&image[..]))?;
            images.push(image.clone());
            Ok(image)
        };
        let relation = first_relation(field, next, budget)?;
        Ok(Self { images, relation })
    }

    fn combination<F: Field<Elem = E>>(
        &self,
        field: &F,
        coefficients: &[E],
        budget: &Budget,
    ) -> Result<SparseVector<E>> {
        let mut sum = Accumulator::new(field);
        for (c, image) in coefficients.iter().zip(&self.images) {
            budget.spend(image.len() * field.cost(c))?;
            sum.add_multiple(c, image);
        }
        Ok(sum.drain())
    }
}
