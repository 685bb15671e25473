//! The matrices of `periods`: the homogeneous parts of the forms m exp(-g/σ) dx, in the lattice of f0.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::members::Members;
use super::principal_part::PrincipalLattice;
use super::ranks::Matrix;
use super::weights::Weights;
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::fields::field::Field;
use crate::algebra::ideals::Ideal;
use crate::algebra::linear::sparse::{SparseVector, entry};
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, fraction, from_monomial, multiply, scaled};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::parametric::{Function, FunctionField, poles};

pub struct Expansion<'a> {
    pub members: &'a Members<'a>,
    pub weights: &'a Weights,
    /// The homogeneous parts of f, by how far their weight exceeds that of f0.
    pub parts: &'a BTreeMap<u64, Polynomial>,
    /// The greatest excess that matters.
    pub reach: u64,
}

pub struct Expanded {
    /// By weight. A missing one is zero.
    pub matrices: BTreeMap<u64, Matrix>,
    /// The varieties on which they do not hold.
    pub poles: Vec<Ideal>,
}

impl Expansion<'_> {
    pub fn over(&self, functions: &FunctionField) -> Result<Expanded> {
        let Members { ring, prime, budget, .. } = *self.members;
        let principal = functions.specialise_one(&self.parts[&0]);
        let mut lattice = PrincipalLattice::new(functions, &principal, self.weights, budget)?;
        let mut denominators = lattice.poles()?;
        let mut matrices = BTreeMap::new();
        for (weight, rows) in self.rows(&mut lattice, functions)? {
            denominators.extend(poles(rows.iter().flatten().collect())?);
            matrices.insert(weight, Matrix::of_fractions(rows));
        }
        Ok(Expanded { matrices, poles: ring.components_on_hypersurfaces(prime, &denominators)? })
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
