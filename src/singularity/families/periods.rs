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

use super::members::{Generic, Members};
use super::principal_part::PrincipalLattice;
use super::ranks::Matrix;
use super::weights::Weights;
use crate::algebra::coefficients::Place;
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::linear::sparse::{SparseVector, entry};
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{collect, fraction, from_monomial, multiply, scaled};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::with_minus_one;
use crate::singularity::parametric::{Function, FunctionField, Functions, expanded, poles};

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
        let mut periods = Self {
            degree: weights.degree,
            spectrum: spectrum.into(),
            matrices: BTreeMap::new(),
            poles: Arc::default(),
        };
        if parts.keys().any(|excess| (1..=reach).contains(excess)) {
            let expansion = Expansion { members, weights: &weights, parts: &parts, reach };
            Functions::on(members.prime, members.ring)?
                .with(|functions| expansion.fill(&mut periods, functions), members.budget)?;
        } else {
            periods.poles = discriminant(members, &parts[&0], &weights)?.into();
        }
        Ok(Some(periods))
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

struct Expansion<'a> {
    members: &'a Members<'a>,
    weights: &'a Weights,
    parts: &'a BTreeMap<u64, Polynomial>,
    /// The greatest excess that matters.
    reach: u64,
}

impl Expansion<'_> {
    /// Gives the periods their matrices and poles.
    fn fill(&self, periods: &mut Periods, functions: &FunctionField) -> Result<()> {
        let Members { ring, prime, budget, .. } = *self.members;
        let principal = functions.specialise_one(&self.parts[&0]);
        let mut lattice = PrincipalLattice::new(functions, &principal, self.weights, budget)?;
        let mut denominators = lattice.poles()?;
        for (weight, rows) in self.rows(&mut lattice, functions)? {
            denominators.extend(poles(rows.iter().flatten().collect())?);
            periods.matrices.insert(weight, Matrix::of_fractions(rows));
        }
        periods.poles = ring.components_on_hypersurfaces(prime, &denominators)?.into();
        Ok(())
    }

    /// For each weight α, the parts of that weight of the forms σ^k m dx. The columns are the basis
    /// forms of weight α + 1, α + 2, ...
    fn rows(
        &self,
        lattice: &mut PrincipalLattice,
        functions: &FunctionField,
    ) -> Result<BTreeMap<u64, Vec<Vec<Fraction>>>> {
        let Self { weights, members, .. } = *self;
        let degree = weights.degree;
        let basis = lattice.basis.clone();
        let mut of_weight: BTreeMap<u64, Vec<u32>> = BTreeMap::new();
        for (at, monomial) in (0..).zip(&basis) {
            of_weight.entry(weights.of_form(monomial)).or_default().push(at);
        }
        let highest = of_weight.keys().next_back().copied().unwrap_or(0);
        let above = |weight: u64| (weight + degree..=highest).step_by(degree as usize);
        let columns = |weight| -> Vec<u32> {
            above(weight).filter_map(|higher| of_weight.get(&higher)).flatten().copied().collect()
        };
        let zero = functions.field.zero();
        let row = |class: &SparseVector<Function>, columns: Vec<u32>| -> Vec<Fraction> {
            let entries = columns.into_iter().map(|at| entry(class, at).unwrap_or(&zero));
            entries.map(|c| functions.to_fraction(c)).collect()
        };

        let mut matrices: BTreeMap<u64, Vec<Vec<Fraction>>> = BTreeMap::new();
        for (excess, part) in self.exponential(functions, members.budget)?.range(1..) {
            for monomial in &basis {
                let weight = weights.of_form(monomial) + excess;
                if weight + degree > highest {
                    break;
                } else if columns(weight).is_empty() {
                    continue;
                }
                let class = lattice.class_of(monomial, part)?;
                for weight in [weight].into_iter().chain(above(weight)) {
                    let row = row(&class, columns(weight));
                    if row.iter().any(|entry| !entry.numerator.is_zero()) {
                        matrices.entry(weight).or_default().push(row);
                    }
                }
            }
        }
        Ok(matrices)
    }

    /// The parts E_e of exp(-g) by their excess, from e E_e = -Σ j g_j E_(e-j).
    fn exponential(
        &self,
        functions: &FunctionField,
        budget: &Budget,
    ) -> Result<BTreeMap<u64, Terms<Function>>> {
        let field = &functions.field;
        let specialised = |(&excess, part)| (excess, functions.specialise_one(part));
        let g: BTreeMap<_, _> = self.parts.range(1..=self.reach).map(specialised).collect();
        let one = from_monomial(field, Monomial::one(self.members.variables));
        let mut parts = BTreeMap::from([(0, one)]);
        let mut waiting: BTreeSet<u64> = g.keys().copied().collect();
        let mut memory = budget.reservation();
        while let Some(excess) = waiting.pop_first().filter(|&excess| excess <= self.reach) {
            let mut terms = Vec::new();
            for (&j, g_j) in g.range(..=excess) {
                if let Some(earlier) = parts.get(&(excess - j)) {
                    let share = fraction(field, &-Rational::from((j, excess)));
                    terms.extend(multiply(field, &scaled(field, g_j, &share), earlier, budget)?);
                }
            }
            let part = collect(field, terms);
            memory.grow(coefficients(&part).map(|c| field.heap_bytes(c)).sum())?;
            parts.insert(excess, part);
            waiting.extend(g.keys().map(|j| excess + j));
        }
        Ok(parts)
    }
}
