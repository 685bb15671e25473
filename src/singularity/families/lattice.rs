//! Members with any isolated singularity, by their saturated Brieskorn lattice L over the functions on
//! the variety. The notation is that of `brieskorn`.
//!
//! Where the pivots of the staircase do not vanish, the Milnor number is constant and the matrix of t
//! is regular. Where those of L/H do not vanish either, L specialises. The eigenvalues of τ on L/σL are
//! rational, and so constant there. Only the multiplicity of a root can then still fall, and a rank
//! with it.

use std::collections::BTreeSet;

use rug::Rational;

use super::deferred::{Deferred, Value};
use super::members::{Generic, Members};
use super::pivoting::{Echelon, Vector};
use super::weights::Weights;
use crate::algebra::fields::field::Field;
use crate::algebra::flint::distinct_factors;
use crate::algebra::linear::krylov::{apply_polynomial, minimal_polynomial};
use crate::algebra::linear::sparse::{Accumulator, sort_entries};
use crate::algebra::roots::{Expected, RootField, Roots, with_roots};
use crate::algebra::verification::{Verification, free_proof_work};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::with_minus_one;
use crate::singularity::brieskorn::{Connection, Germ};
use crate::singularity::parametric::{FunctionField, Functions, nested};

/// So many pairs of places are tried.
const ATTEMPTS: usize = 5;

/// The general member must have an isolated singularity.
pub fn by_lattice(members: &Members) -> Result<Generic> {
    let attempts = |functions: &FunctionField| {
        for _ in 0..ATTEMPTS {
            let budget = members.budget.part(u64::MAX);
            let places = [members.random_place()?, members.random_place()?];
            let field = Deferred::new(functions, places, &budget);
            if let Some(generic) = field.outcome(attempt(members, &field, &budget))? {
                return Ok(generic);
            }
        }
        Err(Error::too_large("the roots' denominators are too large to be found modulo primes"))
    };
    Functions::on(members.prime, members.ring)?.with(attempts, members.budget)
}

/// `None` if the places disagree.
fn attempt(members: &Members, field: &Deferred, budget: &Budget) -> Result<Option<Generic>> {
    let Members { ring, prime, variables, .. } = *members;
    let start = budget.work_done();
    let weights = Weights::suitable(&members.support(), variables, budget)?;
    let terms = nested(&members.polynomial().primitive(), variables).into_iter();
    let f = terms.map(|(monomial, c)| (monomial, field.polynomial(&c))).collect();
    let germ = Germ::new(field, f, &weights.variables, budget)?;
    let mut pivots = field.take_inverted();

    let residue = Residue::new(&germ)?;
    let expected = Expected { denominator: weights.degree, bound: variables as u64 };
    let Some(eigenvalues) = residue.eigenvalues(expected)? else { return Ok(None) };
    pivots.extend(residue.deciding_pivots(&eigenvalues)?);

    let verifier = ring.verifier();
    let may_be_proved = verifier.verification() == Verification::Proved;
    let work = if may_be_proved { free_proof_work(budget.work_done() - start) } else { 0 };
    let proof =
        |budget: &Budget| Ok(residue.is_killed(&eigenvalues, budget)? && field.is_exact(budget)?);
    if !verifier.exact_or_else(work, budget, proof, |_| Ok(true))? {
        return Ok(None);
    }

    let mut hypersurfaces = BTreeSet::new();
    for pivot in &pivots {
        hypersurfaces.extend(distinct_factors(&field.numerator(pivot, budget)?)?);
    }
    let exceptions = ring.components_on_hypersurfaces(prime, &hypersurfaces)?;
    let reduced = eigenvalues.into_iter().map(|(value, power)| (-value, power)).collect();
    Ok(Some(Generic { roots: with_minus_one(&reduced), exceptions }))
}

/// σ^(-pole_order - 1) H modulo σH. Entry `depth * mu + i` stands for σ^(-depth) times the standard
/// monomial i.
struct PolarParts<'a> {
    field: &'a Deferred<'a>,
    /// As `Connection::columns` gives them.
    t: Vec<Vector>,
    mu: u32,
    pole_order: u32,
    budget: &'a Budget,
}

impl<'a> PolarParts<'a> {
    /// τ σ^k m = σ^(k-1) t m + k σ^k m.
    fn tau(&self, vector: &[(u32, Value)]) -> Result<Vector> {
        let Self { field, mu, .. } = *self;
        let mut sum = Accumulator::new(field);
        for (at, c) in vector {
            let depth = at / mu;
            let moved = |(row, d): &(u32, Value)| {
                Some(((depth + 1).checked_sub(row / mu)? * mu + row % mu, *d))
            };
            let mut column: Vector = self.t[(at % mu) as usize].iter().filter_map(moved).collect();
            self.budget.spend(cost::ENTRY * (1 + column.len()))?;
            sort_entries(&mut column);
            sum.add_multiple(c, &column);
            sum.add_multiple(c, &[(*at, field.integer(&(-i64::from(depth)).into()))]);
        }
        Ok(sum.drain())
    }

    fn times_sigma(&self, vector: &[(u32, Value)]) -> Vector {
        vector.iter().filter_map(|(at, c)| Some((at.checked_sub(self.mu)?, *c))).collect()
    }

    fn basis_of_h(&self) -> Vec<Vector> {
        (0..self.mu).map(|at| vec![(at, self.field.one())]).collect()
    }

    /// L/H, or `None` if it has a higher pole.
    fn saturate(&self) -> Result<Option<Echelon<'a>>> {
        let mut echelon = Echelon::new(self.field, self.budget);
        let mut found = self.basis_of_h();
        loop {
            for vector in found {
                for mut image in [self.tau(&vector)?, self.times_sigma(&vector)] {
                    if image.last().is_some_and(|(at, _)| at / self.mu > self.pole_order) {
                        return Ok(None);
                    }
                    image.retain(|(at, _)| *at >= self.mu);
                    echelon.offer(&image)?;
                }
            }
            let Some(row) = echelon.next_row()? else { return Ok(Some(echelon)) };
            found = vec![row];
        }
    }
}

/// τ on L/σL.
struct Residue<'a> {
    field: &'a Deferred<'a>,
    tau: Vec<Vector>,
    lattice_pivots: Vec<Value>,
    /// Of the basis that τ is written in.
    basis_pivots: Vec<Value>,
    budget: &'a Budget,
}

impl<'a> Residue<'a> {
    fn new(germ: &'a Germ<'a, Deferred<'a>>) -> Result<Self> {
        let Germ { field, budget, .. } = *germ;
        let connection = Connection::new(germ)?;
        let mu = germ.milnor_number() as u32;
        let mut pole_order = 0;
        loop {
            let t = connection.columns(pole_order as usize + 2)?;
            let polar = PolarParts { field, t, mu, pole_order, budget };
            if let Some(saturation) = polar.saturate()? {
                return Self::on(&polar, saturation);
            }
            pole_order += 1;
        }
    }

    fn on(polar: &PolarParts<'a>, saturation: Echelon) -> Result<Self> {
        let PolarParts { field, mu, budget, .. } = *polar;
        // A basis of L/σH. The coordinates of a vector are its entries in these columns.
        let mut basis = polar.basis_of_h();
        let mut columns: Vec<u32> = (0..mu).collect();
        let mut rows = saturation.rows;
        rows.sort_by_key(|row| row.column);
        for row in rows {
            columns.push(row.column);
            basis.push(row.vector);
        }
        let restricted = |vector: Vector, columns: &[u32]| -> Vector {
            let renumbered = |(at, c)| Some((columns.binary_search(&at).ok()? as u32, c));
            vector.into_iter().filter_map(renumbered).collect()
        };

        let times_sigma = |vector: &Vector| restricted(polar.times_sigma(vector), &columns);
        let sigma_l: Vec<Vector> = basis.iter().map(times_sigma).collect();
        let mut sigma_l = Echelon::of(field, &sigma_l, budget)?;
        let is_left = |at: &u32| sigma_l.rows.iter().all(|row| row.column != *at);
        let left: Vec<u32> = (0..basis.len() as u32).filter(is_left).collect();
        let mut tau = Vec::new();
        for &at in &left {
            let image = restricted(polar.tau(&basis[at as usize])?, &columns);
            tau.push(restricted(sigma_l.remainder(&image)?, &left));
        }
        let lattice_pivots = saturation.pivots;
        Ok(Self { field, tau, lattice_pivots, basis_pivots: sigma_l.pivots, budget })
    }

    /// The roots of the minimal polynomial, if it is the same at both places. It is no longer than the
    /// general one.
    fn eigenvalues(&self, expected: Expected) -> Result<Option<Roots>> {
        let at_place = |place: usize| {
            let field = &self.field.places[place].field;
            let column = |column: &Vector| {
                let entries = column.iter().map(|(at, c)| (*at, c.residues[place]));
                entries.filter(|(_, c)| *c != 0).collect()
            };
            let tau: Vec<_> = self.tau.iter().map(column).collect();
            field.guess_roots(&minimal_polynomial(field, &tau, self.budget)?, expected)
        };
        let first = at_place(0)?;
        Ok((first == at_place(1)?).then_some(first))
    }

    /// Where none of them vanishes, the minimal polynomial is the general one.
    fn deciding_pivots(&self, eigenvalues: &Roots) -> Result<Vec<Value>> {
        let mut pivots = self.lattice_pivots.clone();
        let multiple: Vec<_> = eigenvalues.iter().filter(|(_, power)| *power > 1).collect();
        if !multiple.is_empty() {
            pivots.extend(&self.basis_pivots);
        }
        for (value, power) in multiple {
            pivots.extend(self.image(value, power - 1, self.budget)?.pivots);
        }
        Ok(pivots)
    }

    /// Whether the polynomial with these roots kills τ: the kernels of its factors fill the space.
    fn is_killed(&self, eigenvalues: &Roots, budget: &Budget) -> Result<bool> {
        let mut kernels = 0;
        for (value, power) in eigenvalues {
            kernels += self.tau.len() - self.image(value, *power, budget)?.rows.len();
        }
        Ok(kernels == self.tau.len())
    }

    /// Of (τ - value)^power.
    fn image<'b>(&self, value: &Rational, power: u32, budget: &'b Budget) -> Result<Echelon<'b>>
    where
        'a: 'b,
    {
        let field = self.field;
        let factor = with_roots(field, std::iter::repeat_n(value, power as usize));
        let column = |at| apply_polynomial(field, &self.tau, &factor, &[(at, field.one())], budget);
        let columns: Vec<Vector> = (0..self.tau.len() as u32).map(column).collect::<Result<_>>()?;
        Echelon::of(field, &columns, budget)
    }
}
