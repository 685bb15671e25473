//! The V-filtration on the Milnor algebra H/σH, and multiplication by f there.
//!
//! On the graded algebra, f is the logarithm of the monodromy's unipotent part on the graded pieces
//! of the Hodge filtration, and has its Jordan form (Varchenko; Scherk and Steenbrink, "On the mixed
//! Hodge structure on the cohomology of the Milnor fibre"). So no lattice has to be shifted.

use std::collections::BTreeMap;

use rug::Rational;

use super::eigenbasis::Eigenbasis;
use super::germ::Germ;
use super::saturation::{Depth, Quotient, Saturation};
use super::spectra::{Chain, Spectra};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::echelon::echelon;
use crate::algebra::linear::krylov::apply;
use crate::algebra::linear::rows::{Pivots, Row};
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::roots::{Roots, count_roots};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A vector of a filtered space, with a companion that follows it through linear combinations.
pub struct Marked<E> {
    pub vector: SparseVector<E>,
    pub companion: SparseVector<E>,
}

/// The companion of a vector that begins at this coordinate.
pub struct Leading<E> {
    pub coordinate: usize,
    pub companion: SparseVector<E>,
}

/// A basis of what the vectors add to the subspace, with distinct first coordinates that are as late
/// as can be. They ascend.
pub fn adapted_basis<F: Field>(
    field: &F,
    dimension: usize,
    subspace: Vec<SparseVector<F::Elem>>,
    vectors: Vec<Marked<F::Elem>>,
    budget: &Budget,
) -> Result<Vec<Leading<F::Elem>>> {
    let offset = dimension as u32;
    let last_entries = vectors.iter().filter_map(|marked| marked.companion.last());
    let width = offset + last_entries.map(|(at, _)| at + 1).max().unwrap_or(0);
    let no_pivots = || -> Pivots<F::Elem> { (0..width).map(|_| None).collect() };
    let mut pivots = no_pivots();
    for row in echelon(field, no_pivots(), subspace.into_iter().map(Row::from).collect(), budget)? {
        let column = row.columns[0] as usize;
        pivots[column] = Some(row);
    }
    let joined = |Marked { mut vector, companion }: Marked<F::Elem>| {
        vector.extend(companion.into_iter().map(|(at, c)| (offset + at, c)));
        Row::from(vector)
    };
    let parted = |row: Row<F::Elem>| {
        debug_assert!(row.columns[0] < offset, "a companion depends on its vector alone");
        let entries = row.columns.iter().zip(row.coefficients.iter());
        let companion = entries.filter_map(|(at, c)| Some((at.checked_sub(offset)?, c.clone())));
        Leading { coordinate: row.columns[0] as usize, companion: companion.collect() }
    };
    let rows = echelon(field, pivots, vectors.into_iter().map(joined).collect(), budget)?;
    Ok(rows.into_iter().map(parted).collect())
}

/// The Milnor algebra, in a basis of which each step of the filtration is spanned by a part.
pub struct FilteredAlgebra<'a, F: Field> {
    germ: &'a Germ<'a, F>,
    /// The spectral number of each basis vector, ascending.
    numbers: Vec<Rational>,
    /// The columns of multiplication by f.
    times_f: Vec<SparseVector<F::Elem>>,
}

impl<'a, F: Field> FilteredAlgebra<'a, F> {
    /// From the eigenvalues of τ on L/σL.
    pub fn new(mut saturation: Saturation<'a, F>, on_residue: &Roots) -> Result<Self> {
        let germ = saturation.germ;
        let Germ { field, budget, .. } = *germ;
        let Quotient { depth, tau, lattice } = saturation.quotient(Depth::BelowSigmaH)?;
        let shifted = |k| on_residue.iter().map(move |(value, _)| Rational::from(value + k));
        let candidates: Vec<Rational> = (0..depth).flat_map(shifted).collect();
        let mut eigenbasis = Eigenbasis::new(field, &tau, &candidates, budget)?;

        budget.report("filtering the lattice", 0, None);
        let mut h: Vec<_> = lattice.iter().map(|v| eigenbasis.express(v)).collect::<Result<_>>()?;
        let sigma_h = h.split_off(germ.milnor_number());
        let marked = |(i, vector)| Marked { vector, companion: vec![(i, field.one())] };
        let monomials = (0..).zip(h).map(marked).collect();
        let basis = adapted_basis(field, tau.len(), sigma_h, monomials, budget)?;

        let mut span = Span::new(field, budget);
        for Leading { companion, .. } in &basis {
            span.insert(companion)?;
        }
        let on_monomials = saturation.connection.columns(1)?;
        let times_f = |leading: &Leading<F::Elem>| {
            span.express(&apply(field, &on_monomials, &leading.companion, budget)?)
        };
        let number = |leading: &Leading<F::Elem>| {
            Rational::from(&eigenbasis.eigenvalues[leading.coordinate] - 1)
        };
        Ok(Self {
            germ,
            numbers: basis.iter().map(number).collect(),
            times_f: basis.iter().map(times_f).collect::<Result<_>>()?,
        })
    }

    pub fn spectra(&self) -> Result<Spectra> {
        Ok(Spectra::new(self.germ.order.variables(), self.chains()?, self.tjurina_numbers()?))
    }

    /// Those with which no multiple of f begins.
    fn tjurina_numbers(&self) -> Result<Roots> {
        let Germ { field, budget, .. } = *self.germ;
        let unmarked = |column: &SparseVector<F::Elem>| Marked {
            vector: column.clone(),
            companion: Vec::new(),
        };
        let multiples = self.times_f.iter().map(unmarked).collect();
        let ideal = adapted_basis(field, self.numbers.len(), Vec::new(), multiples, budget)?;
        let mut numbers = self.numbers.clone();
        for Leading { coordinate, .. } in ideal.iter().rev() {
            numbers.remove(*coordinate);
        }
        Ok(count_roots(numbers))
    }

    /// The rank of f^k on a graded piece counts the chains that pass through it and go k steps on.
    fn chains(&self) -> Result<Vec<Chain>> {
        let ranks = self.graded_ranks()?;
        let rank = |number: &Rational, k: usize| {
            ranks.get(number).and_then(|ranks| ranks.get(k)).copied().unwrap_or(0)
        };
        let mut chains = Vec::new();
        for (start, own) in &ranks {
            let before = Rational::from(start - 1);
            let longer_than = |k: usize| rank(start, k) - rank(&before, k + 1);
            chains.extend((1..=own.len()).map(|length| Chain {
                start: start.clone(),
                length: length as u32,
                count: longer_than(length - 1).saturating_sub(longer_than(length)),
            }));
        }
        Ok(chains)
    }

    /// For each graded piece, the ranks of 1, f, f², ... on it that are not zero.
    fn graded_ranks(&self) -> Result<BTreeMap<Rational, Vec<u32>>> {
        let Germ { field, budget, .. } = *self.germ;
        let graded = |(column, number): (&SparseVector<F::Elem>, &Rational)| {
            let next = Rational::from(number + 1);
            column.iter().filter(|(at, _)| self.numbers[*at as usize] == next).cloned().collect()
        };
        let times_f: Vec<SparseVector<F::Elem>> =
            self.times_f.iter().zip(&self.numbers).map(graded).collect();
        let mut all = BTreeMap::new();
        let mut units = (0..).map(|at| vec![(at, field.one())]);
        for piece in self.numbers.chunk_by(|a, b| a == b) {
            let mut basis: Vec<_> = units.by_ref().take(piece.len()).collect();
            let mut ranks = Vec::new();
            while !basis.is_empty() {
                ranks.push(basis.len() as u32);
                let mut span = Span::new(field, budget);
                for vector in std::mem::take(&mut basis) {
                    let image = apply(field, &times_f, &vector, budget)?;
                    if span.insert(&image)? {
                        basis.push(image);
                    }
                }
            }
            all.insert(piece[0].clone(), ranks);
        }
        Ok(all)
    }
}
