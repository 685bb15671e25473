//! The Milnor numbers of generic linear sections (Teissier, "Cycles évanescents, sections planes et
//! conditions de Whitney", chapter I).

use super::germ::{Germ, Invariant};
use super::staircase::milnor_hilbert_function;
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::collect;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::jets::series::{Replacement, Substitution, order};
use crate::singularity::jets::splitting::Hessian;

/// From the Milnor number down to that of a line. `hilbert_function` is the Milnor algebra's.
///
/// A square added to g shifts the sequence, and puts a 1 at its end. A germ of order d in j variables
/// has a Milnor number of at least (d-1)^j, so any section that attains that is generic enough.
pub fn mu_star(
    germ: &Germ,
    hilbert_function: &[usize],
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let n = germ.variables;
    if hilbert_function.is_empty() {
        return Ok(vec![0; n]);
    }
    let corank = hilbert_function.get(1).copied().unwrap_or(0);
    let mut sequence = vec![hilbert_function.iter().sum()];
    if corank >= 2 {
        let on_line = germ.settle(&ResidualOrder, verifier, budget)? as usize - 1;
        for j in (2..corank).rev() {
            let section = Section { variables: n, dimension: n - corank + j };
            let least = on_line.checked_pow(j as u32);
            let mu = match germ.at_random_place(&section, budget)? {
                attained if attained == least => attained,
                _ => germ.settle(&section, verifier, budget)?,
            };
            sequence.push(mu.ok_or_else(|| Error::internal("a generic section is not isolated"))?);
        }
        sequence.push(on_line);
    }
    sequence.resize(n, 1);
    Ok(sequence)
}

/// The order of what is left when the squares are split off. The corank must not be 0.
struct ResidualOrder;

impl Invariant for ResidualOrder {
    type Value = u64;

    fn of<F: Field>(
        &self,
        field: &F,
        f: Terms<F::Elem>,
        variables: usize,
        _: &[F::Elem],
        budget: &Budget,
    ) -> Result<u64> {
        let hessian = Hessian::new(field, &f, variables, budget)?;
        let mut degree = 3;
        loop {
            if let Some(order) = order(&hessian.residual(field, &f, degree, budget)?) {
                return Ok(order);
            }
            degree += degree / 2;
        }
    }
}

/// The Milnor number on a subspace, where the last variables are linear forms in the first.
struct Section {
    variables: usize,
    dimension: usize,
}

impl Invariant for Section {
    type Value = Option<usize>;

    fn generic_numbers(&self) -> usize {
        self.dimension * (self.variables - self.dimension)
    }

    fn of<F: Field>(
        &self,
        field: &F,
        f: Terms<F::Elem>,
        _: usize,
        generic: &[F::Elem],
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let dimension = self.dimension;
        let form = |factors: &[F::Elem]| {
            let terms = factors
                .iter()
                .enumerate()
                .map(|(i, c)| (Monomial::variable(dimension, i), c.clone()));
            Replacement::Series(collect(field, terms))
        };
        let subspace: Vec<_> = (0..dimension)
            .map(Replacement::Variable)
            .chain(generic.chunks(dimension).map(form))
            .collect();
        let restricted =
            Substitution::new(field, &subspace, dimension, u64::MAX, budget).apply(&f)?;
        let hilbert_function = milnor_hilbert_function(field, &restricted, dimension, budget)?;
        Ok(hilbert_function.map(|dimensions| dimensions.iter().sum()))
    }
}
