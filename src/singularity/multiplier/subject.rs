//! The ideal whose multiplier ideals are wanted.

use rug::Rational;

use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::singularity::bfunction::Reach;

pub struct Subject {
    /// There is one at least, and none is zero.
    pub generators: Vec<Polynomial>,
    pub variables: usize,
    pub reach: Reach,
}

impl Subject {
    /// From here on, J(a^c) is a J(a^(c-1)) (Lazarsfeld, "Positivity in algebraic geometry II",
    /// theorem 9.6.21).
    pub(super) fn skoda_exponent(&self) -> usize {
        self.generators.len().min(self.variables)
    }

    pub(super) fn as_principal(&self) -> Option<&Polynomial> {
        if let [f] = &self.generators[..] { Some(f) } else { None }
    }

    pub(super) fn is_local(&self) -> bool {
        matches!(self.reach, Reach::Origin)
    }

    /// The origin, unless the question is global.
    pub(super) fn point(&self) -> Option<Vec<Rational>> {
        self.is_local().then(|| vec![Rational::new(); self.variables])
    }

    /// Whether a point is asked about at which this is the unit ideal.
    pub(super) fn misses_point(&self) -> bool {
        self.is_local() && !self.generators.iter().all(vanishes_at_origin)
    }
}

pub fn vanishes_at_origin(polynomial: &Polynomial) -> bool {
    polynomial.order() != Some(0)
}

/// Generators of the same ideal, of which none is needless. Each costs two more variables later.
pub fn fewest_generators(
    generators: &[Polynomial],
    ring: &PolynomialRing,
) -> Result<Vec<Polynomial>> {
    if generators.len() == 1 {
        return Ok(generators.to_vec());
    }
    let ideal = ring.ideal(generators)?;
    let basis = ideal.generators();
    if basis.len() == 1 || basis.iter().all(|g| g.terms().len() == 1) {
        return Ok(basis);
    }
    let mut kept = if basis.len() < generators.len() { basis } else { generators.to_vec() };
    kept.sort_by_key(|g| (g.degree(), g.terms().len()));
    for at in (0..kept.len()).rev() {
        let others = [&kept[..at], &kept[at + 1..]].concat();
        if others.len() > 1 && ring.ideal(&others)? == ideal {
            kept = others;
        }
    }
    Ok(kept)
}
