//! The saturated lattice L, modulo a power of σ.

use std::collections::VecDeque;

use super::connection::Connection;
use super::germ::Germ;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::runtime::error::Result;

/// The power of σ by which L is divided.
#[derive(Clone, Copy)]
pub enum Depth {
    /// The first.
    Residue,
    /// One that takes L into σH.
    BelowSigmaH,
}

/// L modulo σ^depth L, in some basis.
pub struct Quotient<E> {
    pub depth: u32,
    /// The columns of τ.
    pub tau: Vec<SparseVector<E>>,
    /// The images of σ^k m, for k below the depth and then for each standard monomial m.
    pub lattice: Vec<SparseVector<E>>,
}

/// What the quotients of one germ's lattice share.
pub struct Saturation<'g, F: Field> {
    pub germ: &'g Germ<'g, F>,
    pub connection: Connection<'g, F>,
    /// L is known to have at least this one.
    pole_order: u32,
}

impl<'g, F: Field> Saturation<'g, F> {
    pub fn new(germ: &'g Germ<'g, F>) -> Result<Self> {
        Ok(Self { germ, connection: Connection::new(germ)?, pole_order: 0 })
    }

    pub fn quotient(&mut self, depth: Depth) -> Result<Quotient<F::Elem>> {
        loop {
            let Self { germ, pole_order, .. } = *self;
            let depth = match depth {
                Depth::Residue => 1,
                Depth::BelowSigmaH => pole_order + 1,
            };
            let t = self.connection.columns((depth + pole_order + 1) as usize)?;
            let work = Accumulator::new(germ.field);
            let mu = germ.milnor_number() as u32;
            let mut window = Window { germ, t, mu, pole_order, depth, work };
            if let Some(basis) = window.saturate()? {
                return window.quotient(&basis);
            }
            self.pole_order += 1;
        }
    }
}

/// σ^(-pole_order - 1) H modulo σ^depth H. Entry `level * mu + i` stands for
/// σ^(level - pole_order - 1) times the standard monomial i.
struct Window<'a, F: Field> {
    germ: &'a Germ<'a, F>,
    t: Vec<SparseVector<F::Elem>>,
    mu: u32,
    pole_order: u32,
    depth: u32,
    work: Accumulator<'a, F>,
}

impl<F: Field> Window<'_, F> {
    /// The entries that stand for H.
    fn entries_of_h(&self) -> std::ops::Range<u32> {
        let first_level = self.pole_order + 1;
        self.mu * first_level..self.mu * (first_level + self.depth)
    }

    fn basis_of_h(&self) -> Vec<SparseVector<F::Elem>> {
        self.entries_of_h().map(|at| vec![(at, self.germ.field.one())]).collect()
    }

    fn times_sigma(&self, vector: &[(u32, F::Elem)], power: u32) -> SparseVector<F::Elem> {
        let end = self.entries_of_h().end;
        let moved = vector.iter().map(|(at, c)| (at + power * self.mu, c.clone()));
        moved.filter(|(at, _)| *at < end).collect()
    }

    /// τ σ^k m = σ^(k-1) t m + k σ^k m. The vector has nothing at level 0.
    fn tau(&mut self, vector: &[(u32, F::Elem)]) -> Result<SparseVector<F::Elem>> {
        let Germ { field, budget, .. } = *self.germ;
        for (at, c) in vector {
            let level = at / self.mu;
            let column = self.times_sigma(&self.t[(at % self.mu) as usize], level - 1);
            budget.spend(column.len() * field.cost(c))?;
            self.work.add_multiple(c, &column);
            let k = i64::from(level) - i64::from(self.pole_order) - 1;
            self.work.add_multiple(c, &[(*at, field.integer(&k.into()))]);
        }
        Ok(self.work.drain())
    }

    /// A basis of L, or `None` if it reaches level 0, which is a higher pole.
    fn saturate(&mut self) -> Result<Option<Vec<SparseVector<F::Elem>>>> {
        let mut span = Span::new(self.germ.field, self.germ.budget);
        let mut waiting = VecDeque::from(self.basis_of_h());
        let mut basis = Vec::new();
        while let Some(vector) = waiting.pop_front() {
            if vector.first().is_some_and(|(at, _)| *at < self.mu) {
                return Ok(None);
            }
            if span.insert(&vector)? {
                waiting.extend([self.tau(&vector)?, self.times_sigma(&vector, 1)]);
                basis.push(vector);
            }
        }
        Ok(Some(basis))
    }

    fn quotient(&mut self, basis: &[SparseVector<F::Elem>]) -> Result<Quotient<F::Elem>> {
        let mut span = Span::new(self.germ.field, self.germ.budget);
        for vector in basis {
            span.insert(&self.times_sigma(vector, self.depth))?;
        }
        let divided_out = span.dimension() as u32;
        let mut images = Vec::new();
        for vector in basis {
            if span.insert(vector)? {
                images.push(self.tau(vector)?);
            }
        }
        let mut coordinates = |vector: &SparseVector<F::Elem>| {
            let all = span.express(vector)?.into_iter();
            Ok(all.filter_map(|(at, c)| Some((at.checked_sub(divided_out)?, c))).collect())
        };
        Ok(Quotient {
            depth: self.depth,
            tau: images.iter().map(&mut coordinates).collect::<Result<_>>()?,
            lattice: self.basis_of_h().iter().map(coordinates).collect::<Result<_>>()?,
        })
    }
}
