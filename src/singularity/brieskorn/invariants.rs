//! The reduced b-function and the spectrum, over any field.

use super::filtration::FilteredAlgebra;
use super::germ::Germ;
use super::saturation::{Depth, Saturation};
use super::spectra::{Chain, Spectra};
use super::tjurina;
use crate::algebra::linear::krylov::minimal_polynomial;
use crate::algebra::roots::{Expected, RootField, Roots, count_roots};
use crate::runtime::error::Result;

#[derive(PartialEq)]
pub struct Spectrum {
    pub spectra: Spectra,
    /// The guessed fractions on whose order the numbers rest. Two primes must agree on them too.
    guesses: Roots,
}

/// The roots of the local b-function divided by s + 1, descending.
pub fn reduced_roots<F: RootField>(germ: &Germ<F>) -> Result<Roots> {
    let exponents = if germ.is_quasi_homogeneous() {
        count_roots(germ.form_weights()).into_iter().map(|(weight, _)| (weight, 1)).collect()
    } else {
        eigenvalues(&mut Saturation::new(germ)?)?
    };
    Ok(exponents.into_iter().rev().map(|(value, power)| (-value, power)).collect())
}

pub fn spectrum<F: RootField>(germ: &Germ<F>) -> Result<Spectrum> {
    if !germ.is_semi_quasi_homogeneous() {
        return spectrum_of_lattice(germ);
    }
    // The monodromy is that of the principal part, which has finite order.
    let chain = |(weight, count)| Chain { start: weight - 1u32, length: 1, count };
    let chains = count_roots(germ.form_weights()).into_iter().map(chain).collect();
    let spectra = Spectra::new(germ.order.variables(), chains, tjurina::by_weights(germ)?);
    Ok(Spectrum { spectra, guesses: Roots::new() })
}

/// With no short cut.
pub fn spectrum_of_lattice<F: RootField>(germ: &Germ<F>) -> Result<Spectrum> {
    let mut saturation = Saturation::new(germ)?;
    let guesses = eigenvalues(&mut saturation)?;
    Ok(Spectrum { spectra: FilteredAlgebra::new(saturation, &guesses)?.spectra()?, guesses })
}

/// The roots of τ's minimal polynomial on L/σL, descending.
fn eigenvalues<F: RootField>(saturation: &mut Saturation<F>) -> Result<Roots> {
    let germ = saturation.germ;
    let Germ { field, budget, .. } = *germ;
    let tau = saturation.quotient(Depth::Residue)?.tau;
    budget.report("finding the minimal polynomial", 0, None);
    let bound = germ.order.variables() as u64;
    let expected = Expected { denominator: germ.lowest_degree(), bound };
    field.guess_roots(&minimal_polynomial(field, &tau, budget)?, expected)
}
