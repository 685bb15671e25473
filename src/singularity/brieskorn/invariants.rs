//! The reduced b-function and the spectrum, over any field.

use rug::Rational;

use super::germ::Germ;
use super::saturation::{Depth, Quotient};
use crate::algebra::linear::krylov::{apply_polynomial, minimal_polynomial};
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::roots::{Expected, RootField, Roots, count_roots, with_roots};
use crate::runtime::error::Result;

#[derive(PartialEq)]
pub struct Spectrum {
    /// Ascending, between -1 and n - 1.
    pub numbers: Roots,
    /// The guessed fractions on whose order the numbers rest. Two primes must agree on them too.
    guesses: Roots,
}

/// The roots of the local b-function divided by s + 1, descending.
pub fn reduced_roots<F: RootField>(germ: &Germ<F>) -> Result<Roots> {
    let exponents = if germ.is_quasi_homogeneous() {
        count_roots(germ.form_weights()).into_iter().map(|(weight, _)| (weight, 1)).collect()
    } else {
        eigenvalues(germ)?
    };
    Ok(exponents.into_iter().rev().map(|(value, power)| (-value, power)).collect())
}

pub fn spectrum<F: RootField>(germ: &Germ<F>) -> Result<Spectrum> {
    let mut guesses = Vec::new();
    let exponents = if germ.is_semi_quasi_homogeneous() {
        count_roots(germ.form_weights())
    } else {
        guesses = eigenvalues(germ)?;
        graded_dimensions(germ, &guesses)?
    };
    let numbers = exponents.into_iter().rev().map(|(value, count)| (value - 1, count)).collect();
    Ok(Spectrum { numbers, guesses })
}

/// The roots of τ's minimal polynomial on L/σL, descending.
fn eigenvalues<F: RootField>(germ: &Germ<F>) -> Result<Roots> {
    let Germ { field, budget, .. } = *germ;
    let tau = Quotient::new(germ, Depth::Residue)?.tau;
    budget.report("finding the minimal polynomial", 0, None);
    let bound = germ.order.variables() as u64;
    let expected = Expected { denominator: germ.lowest_degree(), bound };
    field.guess_roots(&minimal_polynomial(field, &tau, budget)?, expected)
}

/// The dimensions of H/σH's graded pieces for the V-filtration, by descending eigenvalue.
fn graded_dimensions<F: RootField>(germ: &Germ<F>, on_residue: &Roots) -> Result<Roots> {
    let quotient = Quotient::new(germ, Depth::BelowSigmaH)?;
    let shifted = |k| on_residue.iter().map(move |(value, _)| Rational::from(value + k));
    let eigenvalues = count_roots((0..quotient.depth).flat_map(shifted).collect());

    let unit = [germ.field.one()];
    let image = |factor: &[F::Elem], vectors: &[SparseVector<F::Elem>]| {
        basis_of_image(germ, &quotient.tau, factor, vectors)
    };
    let mut h = image(&unit, &quotient.lattice)?;
    let mut sigma_h = image(&unit, &quotient.lattice[germ.milnor_number()..])?;
    let mut graded = Roots::new();
    for (done, (value, _)) in (0..).zip(&eigenvalues) {
        germ.budget.report("filtering the lattice", done, Some(eigenvalues.len() as u64));
        // A Jordan block is no larger than the number of variables. So this kills one generalised
        // eigenspace and is invertible on the rest, and a lattice loses just its graded piece.
        let factor = with_roots(germ.field, std::iter::repeat_n(value, germ.order.variables()));
        let before = h.len() - sigma_h.len();
        h = image(&factor, &h)?;
        sigma_h = image(&factor, &sigma_h)?;
        let after = h.len() - sigma_h.len();
        if before > after {
            graded.push((value.clone(), (before - after) as u32));
        }
    }
    Ok(graded)
}

/// A basis of the vectors' images under a polynomial in τ.
fn basis_of_image<F: RootField>(
    germ: &Germ<F>,
    tau: &[SparseVector<F::Elem>],
    polynomial: &[F::Elem],
    vectors: &[SparseVector<F::Elem>],
) -> Result<Vec<SparseVector<F::Elem>>> {
    let mut span = Span::new(germ.field, germ.budget);
    let mut basis = Vec::new();
    for vector in vectors {
        let image = apply_polynomial(germ.field, tau, polynomial, vector, germ.budget)?;
        if span.insert(&image)? {
            basis.push(image);
        }
    }
    Ok(basis)
}
