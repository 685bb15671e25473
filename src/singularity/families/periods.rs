//! Semi-quasi-homogeneous members f = f0 + g, by the expansion of their periods (Varchenko,
//! "Gauss-Manin connection of isolated singular point and Bernstein polynomial"; Briançon, Granger,
//! Maisonobe and Miniconi, "Algorithme de calcul du polynôme de Bernstein: cas non dégénéré").
//!
//! Multiplying by exp(-g/σ) takes the Gauss-Manin system of f to that of f0, which is graded by
//! weight. The saturated lattice L is spanned by the homogeneous parts of the forms, and -α is a
//! (simple) root of the reduced b-function exactly if L is larger in weight α than in weight α - 1.
//! In weight α it holds the basis forms of weight α, α - 1, ..., and beyond those it is the row space
//! of a matrix of polynomials in the parameters. So the ranks of these matrices give the b-function,
//! on all smaller varieties too.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rug::Rational;

use super::expansion::{Expanded, Expansion};
use super::members::{Generic, Members};
use super::ranks::Matrix;
use super::weights::Weights;
use crate::algebra::coefficients::Place;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::staircase::Staircase;
use crate::runtime::error::Result;
use crate::singularity::bfunction::with_minus_one;
use crate::singularity::parametric::{Functions, expanded};

/// Weights are integers here, and f0 has the weight `degree`.
#[derive(Clone)]
pub struct Periods {
    degree: u64,
    /// How many forms of the basis have each weight.
    spectrum: Arc<BTreeMap<u64, usize>>,
    /// By weight. A missing one is zero.
    matrices: BTreeMap<u64, Matrix>,
    /// The varieties on which all this fails.
    poles: Arc<Vec<Ideal>>,
}

impl Periods {
    /// `None` unless the member at the place is semi-quasi-homogeneous. The general one then is too.
    pub fn new(members: &Members, place: &Place) -> Result<Option<Self>> {
        let Some(weights) = Weights::principal(&members.support(), members.budget)? else {
            return Ok(None);
        };
        let parts = by_excess(members, &weights);
        let Some(spectrum) = spectrum_at(members, &parts[&0], &weights, place)? else {
            return Ok(None);
        };
        let lowest = weights.of_form(&Monomial::one(members.variables));
        let highest = spectrum.keys().next_back().copied().unwrap_or(lowest);
        // A term of greater excess takes even the lowest form into the lattice of f0.
        let reach = highest.saturating_sub(weights.degree + lowest);
        let is_deformed = parts.keys().any(|excess| (1..=reach).contains(excess));
        let Expanded { matrices, poles } = if is_deformed {
            let expansion = Expansion { members, weights: &weights, parts: &parts, reach };
            Functions::on(members.prime, members.ring)?
                .with(|functions| expansion.over(functions), members.budget)?
        } else {
            let poles = discriminant(members, &parts[&0], &weights)?;
            Expanded { matrices: BTreeMap::new(), poles }
        };
        let degree = weights.degree;
        Ok(Some(Self { degree, spectrum: spectrum.into(), matrices, poles: poles.into() }))
    }

    /// For a part of the variety that they were found on.
    pub fn hold_on(&self, prime: &Ideal, ring: &PolynomialRing) -> Result<bool> {
        Ok(!ring.lies_in_any(prime, &self.poles)?)
    }

    /// The matrices are restricted to the variety, and from then on serve only its parts.
    pub fn generic_on(&mut self, prime: &Ideal, ring: &PolynomialRing) -> Result<Generic> {
        let mut exceptions = ring.components_on(prime, &self.poles)?;
        let mut ranks = BTreeMap::new();
        for (&weight, matrix) in &mut self.matrices {
            ranks.insert(weight, matrix.rank_on(prime, &mut exceptions, ring)?);
        }
        self.matrices.retain(|weight, _| ranks[weight] > 0);

        let at = |counts: &BTreeMap<u64, usize>, weight| counts.get(&weight).copied().unwrap_or(0);
        let is_root = |&weight: &u64| {
            let below = weight.checked_sub(self.degree).map_or(0, |below| at(&ranks, below));
            at(&self.spectrum, weight) + at(&ranks, weight) > below
        };
        let candidates: BTreeSet<u64> = self.spectrum.keys().chain(ranks.keys()).copied().collect();
        let root = |weight| (-Rational::from((weight, self.degree)), 1);
        let reduced = candidates.into_iter().filter(is_root).map(root).collect();
        Ok(Generic { roots: with_minus_one(&reduced), exceptions })
    }
}

/// The homogeneous parts of f, by how far their weight exceeds that of f0.
fn by_excess(members: &Members, weights: &Weights) -> BTreeMap<u64, Polynomial> {
    let mut parts: BTreeMap<u64, Vec<_>> = BTreeMap::new();
    for term @ (monomial, _) in &members.terms {
        parts.entry(weights.of(monomial) - weights.degree).or_default().push(term);
    }
    parts.into_iter().map(|(excess, terms)| (excess, expanded(terms))).collect()
}

/// `None` if the singularity of the principal part is not isolated there.
fn spectrum_at(
    members: &Members,
    principal: &Polynomial,
    weights: &Weights,
    place: &Place,
) -> Result<Option<BTreeMap<u64, usize>>> {
    let ring = Ring::graded(weights.variables.clone());
    let partials = members.gradient_at(principal, place)?;
    let corners = Basis::complete(&place.field, &ring, &partials, members.budget)?.leads();
    let staircase = Staircase { variables: members.variables, corners: &corners };
    if !staircase.is_finite() {
        return Ok(None);
    }
    let mut spectrum = BTreeMap::new();
    for monomial in staircase.monomials(members.budget)? {
        *spectrum.entry(weights.of_form(&monomial)).or_default() += 1;
    }
    Ok(Some(spectrum))
}

/// Where the principal part has a further critical point. By scaling, its last coordinate that is not
/// zero is 1.
fn discriminant(members: &Members, f0: &Polynomial, weights: &Weights) -> Result<Vec<Ideal>> {
    let Members { ring, variables: n, .. } = *members;
    let mut components = Vec::new();
    if f0.terms().iter().all(|(monomial, _)| monomial.is_free_of(n..monomial.len())) {
        return Ok(components);
    }
    for last in 0..n {
        let in_chart = |partial: &Polynomial| {
            let terms = partial.terms().iter().filter(|(m, _)| m.is_free_of(last + 1..n));
            terms.map(|(monomial, c)| (monomial.with_exponent(last, 0), c.clone())).collect()
        };
        let mut equations: Vec<Polynomial> = f0.gradient(n).iter().map(in_chart).collect();
        equations.extend(members.equations());
        components.extend(ring.minimal_primes(&ring.projection(&weights.variables, &equations)?)?);
    }
    Ok(components)
}
