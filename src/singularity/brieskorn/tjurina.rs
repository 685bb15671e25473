//! The Tjurina spectrum, where the weights or a resolution make the lattice needless.

use rug::Rational;

use super::conditions::{Conditions, multiples};
use super::curvettes::Curvette;
use super::filtration::{Leading, Marked, adapted_basis};
use super::germ::Germ;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::polynomials::terms::gradient;
use crate::algebra::roots::{Roots, count_roots};
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::dual_over;

/// For a semi-quasi-homogeneous germ, whose V-filtration is that by weights.
pub fn by_weights<F: Field>(germ: &Germ<F>) -> Result<Roots> {
    let Germ { field, ref f, ref order, budget, .. } = *germ;
    let weights = if germ.is_quasi_homogeneous() || germ.class_of(f)?.is_empty() {
        germ.form_weights()
    } else {
        let mut generators = gradient(field, f, order.variables());
        generators.push(f.clone());
        let dual = dual_over(field, generators, order, budget)?
            .ok_or_else(|| Error::internal("the singular point is not isolated"))?;
        germ.weights_of_forms(&dual.standard_monomials(budget)?)
    };
    Ok(count_roots(weights.into_iter().map(|weight| weight - 1u32).collect()))
}

/// The spectral numbers of a plane curve that its Tjurina spectrum lacks.
///
/// They are those of the ideal (f) in the Milnor algebra Q. The residue pairing makes that dual to Q
/// modulo the annihilator of f, and turns the exponent c into 2 - c. The annihilator holds every
/// exponent from 1 on, so the multiplier ideals are all that is needed of the filtration.
pub fn missing_on_curve<F: Field>(germ: &Germ<F>, curvettes: &[Curvette]) -> Result<Roots> {
    let Germ { field, ref f, ref standard, budget, .. } = *germ;
    let class = germ.class_of(f)?;
    if class.is_empty() {
        return Ok(Roots::new());
    }
    let mut times_f = multiples(field, &germ.times_variables()?, class, budget)?;
    let Conditions { exponents, mut values } =
        Conditions::from_curvettes(field, curvettes, budget)?;
    let marked = |monomial| {
        let companion = times_f.remove(monomial).unwrap_or_default();
        Some(Marked { vector: values.remove(monomial)?, companion })
    };
    let monomials = standard.iter().filter_map(marked).collect();
    let basis = adapted_basis(field, exponents.len(), Vec::new(), monomials, budget)?;
    let mut ideal = Span::new(field, budget);
    let mut missing = Vec::new();
    for Leading { coordinate, companion } in basis.iter().rev() {
        if ideal.insert(companion)? {
            missing.push(Rational::from(1 - &exponents[*coordinate]));
        }
    }
    Ok(count_roots(missing))
}
