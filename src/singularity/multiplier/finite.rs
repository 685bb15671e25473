//! The multiplier ideals below 1 at an isolated singular point, from the linear conditions that the
//! Brieskorn lattice or a resolution gives.

use std::collections::BTreeMap;

use rug::Rational;

use super::ladder::Jump;
use crate::algebra::coefficients::{Coefficients, OverField};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::Ring;
use crate::algebra::lifting::Image;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::corners_of;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::singularity::brieskorn::{Conditions, Curvette, Germ};

/// About how many times the bytes of its monomials a basis takes, by the time it is lifted.
const COPIES: usize = 4;

/// Where the conditions come from.
pub enum Source {
    Lattice { weights: Vec<u32>, eigenvalues: Vec<Rational> },
    Resolution(Vec<Curvette>),
}

impl Source {
    /// The bases are in `degrevlex`. They and f are written as `algebra::coefficients` says.
    pub fn jumps(
        &self,
        f: &Polynomial,
        coefficients: &Coefficients,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Vec<Jump<Vec<Terms<Rational>>>>> {
        let f = std::slice::from_ref(f);
        coefficients.compute(self, self.variables(), f, verifier, budget).map(Jump::from_image)
    }

    fn variables(&self) -> usize {
        match self {
            Self::Lattice { weights, .. } => weights.len(),
            Self::Resolution(_) => 2,
        }
    }
}

impl OverField for Source {
    type Shape = Vec<Jump<usize>>;

    fn run<F: Field>(
        &self,
        field: &F,
        mut polynomials: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Image<Self::Shape, F::Elem>> {
        let Conditions { exponents, values } = match self {
            Self::Lattice { weights, eigenvalues } => {
                let germ = Germ::new(field, polynomials.swap_remove(0), weights, budget)?;
                Conditions::from_lattice(&germ, eigenvalues)?
            }
            Self::Resolution(curvettes) => Conditions::from_curvettes(field, curvettes, budget)?,
        };
        let columns = Columns::new(values.keys().cloned().collect(), self.variables());
        let forms = columns.forms(&values, exponents.len(), budget)?;

        let mut jumps = Vec::new();
        let mut dual = DualSpace { field, rows: BTreeMap::new(), budget };
        let mut forms = forms.iter();
        let mut memory = budget.reservation();
        for equal in exponents.chunk_by(|a, b| a == b) {
            budget.report("descending the staircases", jumps.len() as u64, None);
            let colength = dual.rows.len();
            forms.by_ref().take(equal.len()).try_for_each(|form| dual.insert(form))?;
            if dual.rows.len() > colength {
                let basis = dual.basis_of_ideal(&columns)?;
                let terms: usize = basis.iter().map(Vec::len).sum();
                memory.grow(COPIES * terms * Monomial::bytes(self.variables()))?;
                jumps.push(Jump { value: equal[0].clone(), ideal: basis });
            }
        }
        Ok(Jump::into_image(jumps))
    }
}

/// The monomials on which some form is not zero, ascending in `degrevlex`.
struct Columns {
    order: Ring,
    monomials: Vec<Monomial>,
}

/// A minimal leading monomial, with its column if it has one.
struct Corner {
    monomial: Monomial,
    column: Option<u32>,
}

impl Columns {
    fn new(mut monomials: Vec<Monomial>, variables: usize) -> Self {
        let order = Ring::degrevlex(variables);
        monomials.sort_by_cached_key(|monomial| order.key(monomial));
        Self { order, monomials }
    }

    /// The rows of the matrix of so many forms, from their values at each monomial.
    fn forms<E: Clone>(
        &self,
        values: &BTreeMap<Monomial, SparseVector<E>>,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<SparseVector<E>>> {
        let mut forms = vec![Vec::new(); count];
        for (column, monomial) in (0..).zip(&self.monomials) {
            budget.spend(cost::ENTRY * values[monomial].len())?;
            for (form, c) in &values[monomial] {
                forms[*form as usize].push((column, c.clone()));
            }
        }
        Ok(forms)
    }

    /// Ascending, for the staircase of these columns.
    fn corners(&self, standard: &[u32], budget: &Budget) -> Result<Vec<Corner>> {
        let Self { order, monomials } = self;
        let standard: Vec<_> = standard.iter().map(|&at| monomials[at as usize].clone()).collect();
        let mut corners = corners_of(order.variables(), &standard, budget)?;
        corners.sort_by_cached_key(|monomial| order.key(monomial));
        let corner = |monomial: Monomial| {
            let found = monomials.binary_search_by_key(&order.key(&monomial), |m| order.key(m));
            Corner { monomial, column: found.ok().map(|at| at as u32) }
        };
        Ok(corners.into_iter().map(corner).collect())
    }
}

/// The forms that vanish on an ideal, in reduced echelon form. The pivots are then the standard
/// monomials, and a monomial's column is its normal form.
struct DualSpace<'a, F: Field> {
    field: &'a F,
    rows: BTreeMap<u32, SparseVector<F::Elem>>,
    budget: &'a Budget,
}

impl<F: Field> DualSpace<'_, F> {
    fn insert(&mut self, form: &[(u32, F::Elem)]) -> Result<()> {
        let Self { field, budget, .. } = *self;
        let mut sum = Accumulator::new(field);
        sum.add_multiple(&field.one(), form);
        for (column, c) in form {
            if let Some(row) = self.rows.get(column) {
                budget.spend(row.len() * field.cost(c))?;
                sum.add_multiple(&field.neg(c), row);
            }
        }
        let rest = sum.drain();
        let Some((pivot, c)) = rest.first() else { return Ok(()) };
        sum.add_multiple(&field.inverse_within(c, budget)?, &rest);
        let new = sum.drain();
        for row in self.rows.values_mut() {
            if let Some(c) = entry(row, *pivot) {
                budget.spend((row.len() + new.len()) * field.cost(c))?;
                sum.add_multiple(&field.neg(c), &new);
                sum.add_multiple(&field.one(), row);
                *row = sum.drain();
            }
        }
        self.rows.insert(*pivot, new);
        Ok(())
    }

    fn basis_of_ideal(&self, columns: &Columns) -> Result<Vec<Terms<F::Elem>>> {
        let standard: Vec<u32> = self.rows.keys().copied().collect();
        let corners = columns.corners(&standard, self.budget)?;
        self.budget.spend(cost::LOOKUP * standard.len() * corners.len())?;
        let element = |Corner { monomial, column }| {
            let tail = self.rows.iter().rev().filter_map(|(pivot, row)| {
                let c = entry(row, column?)?;
                Some((columns.monomials[*pivot as usize].clone(), self.field.neg(c)))
            });
            [(monomial, self.field.one())].into_iter().chain(tail).collect()
        };
        Ok(corners.into_iter().map(element).collect())
    }
}
