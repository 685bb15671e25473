//! The splitting lemma: in suitable coordinates a germ is g + z_1^2 + ... + z_k^2, where g has no
//! quadratic part and none of the z (Greuel, Lossen and Shustin, "Introduction to singularities and
//! deformations", theorem I.2.47).

use super::series::{Replacement, Substitution, homogeneous_part};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{SparseVector, sort_entries};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, derivative, gradient, scaled};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The Hessian matrix at the origin.
pub struct Hessian<E> {
    rows: Vec<SparseVector<E>>,
    /// The first variables whose rows are independent. Their principal minor is not zero.
    regular: Vec<usize>,
}

impl<E: Clone> Hessian<E> {
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        f: &[(Monomial, E)],
        variables: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let as_row = |form: Terms<E>| {
            let entries = form
                .into_iter()
                .filter_map(|(monomial, c)| Some((monomial.support().next()? as u32, c)));
            let mut row: SparseVector<E> = entries.collect();
            sort_entries(&mut row);
            row
        };
        let rows: Vec<_> =
            gradient(field, &homogeneous_part(f, 2), variables).into_iter().map(as_row).collect();
        let mut span = Span::new(field, budget);
        let mut regular = Vec::new();
        for (variable, row) in rows.iter().enumerate() {
            if span.insert(row)? {
                regular.push(variable);
            }
        }
        Ok(Self { rows, regular })
    }

    pub fn corank(&self) -> usize {
        self.rows.len() - self.regular.len()
    }

    /// The jet of g. The origin must be a critical point of f, and f must vanish there.
    ///
    /// g is f on the submanifold where the derivatives in the regular variables vanish. The other
    /// variables, in their sequence, are coordinates on it.
    pub fn residual<F: Field<Elem = E>>(
        &self,
        field: &F,
        f: &[(Monomial, E)],
        degree: u64,
        budget: &Budget,
    ) -> Result<Terms<E>> {
        let corank = self.corank();
        let jet: Terms<E> =
            f.iter().filter(|(monomial, _)| monomial.degree() <= degree).cloned().collect();
        let slopes: Vec<_> = self.regular.iter().map(|&z| derivative(field, &jet, z)).collect();
        let inverse = self.inverse_of_minor(field, budget)?;
        let mut others = 0..;
        let replacement = |variable| match self.regular.contains(&variable) {
            true => Replacement::Series(Vec::new()),
            false => Replacement::Variable(others.next().unwrap_or_default()),
        };
        let mut submanifold: Vec<_> = (0..self.rows.len()).map(replacement).collect();
        // Each step of the chord method gains one degree, and an error enters f only squared.
        for precision in 1..=degree / 2 {
            let mut restriction = Substitution::new(field, &submanifold, corank, precision, budget);
            let errors: Vec<_> =
                slopes.iter().map(|slope| restriction.apply(slope)).collect::<Result<_>>()?;
            for (&z, row) in self.regular.iter().zip(&inverse) {
                let steps = row
                    .iter()
                    .flat_map(|(i, c)| scaled(field, &errors[*i as usize], &field.neg(c)));
                if let Replacement::Series(series) = &mut submanifold[z] {
                    *series = collect(field, series.drain(..).chain(steps));
                }
            }
        }
        Substitution::new(field, &submanifold, corank, degree, budget).apply(&jet)
    }

    /// By rows, each indexed as `regular` is.
    fn inverse_of_minor<F: Field<Elem = E>>(
        &self,
        field: &F,
        budget: &Budget,
    ) -> Result<Vec<SparseVector<E>>> {
        let mut span = Span::new(field, budget);
        for &variable in &self.regular {
            let mut row = self.rows[variable].clone();
            row.retain(|(column, _)| self.regular.contains(&(*column as usize)));
            span.insert(&row)?;
        }
        self.regular
            .iter()
            .map(|&variable| span.express(&[(variable as u32, field.one())]))
            .collect()
    }
}
