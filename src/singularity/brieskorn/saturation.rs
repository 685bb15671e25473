//! The saturated lattice L, modulo a power of σ.

use super::Germ;
use super::connection::Connection;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::roots::RootField;
use crate::runtime::error::Result;

/// L modulo σ^depth L, in some basis.
pub struct Quotient<E> {
    pub depth: u32,
    /// The columns of τ.
    pub tau: Vec<SparseVector<E>>,
    /// The images of σ^k m, for k below the depth and then for each standard monomial m.
    pub lattice: Vec<SparseVector<E>>,
}

impl<E: Clone> Quotient<E> {
    /// `depth` is chosen from the least p for which σ^p L lies in H.
    pub fn new<F: RootField<Elem = E>>(
        germ: &Germ<F>,
        depth: impl Fn(usize) -> usize,
    ) -> Result<Self> {
        let connection = Connection::new(germ)?;
        let mut pole_order = 0;
        loop {
            let depth = depth(pole_order);
            if let Some(quotient) =
                Self::within(germ, &connection.columns(depth + pole_order + 1)?, pole_order, depth)?
            {
                return Ok(quotient);
            }
            pole_order += 1;
        }
    }

    /// Works modulo σ^depth H. Entry `level * mu + i` stands for σ^(level - pole_order - 1) times the
    /// standard monomial i. Gives `None` if level 0 is needed, which is a higher pole.
    fn within<F: RootField<Elem = E>>(
        germ: &Germ<F>,
        t: &[SparseVector<E>],
        pole_order: usize,
        depth: usize,
    ) -> Result<Option<Self>> {
        let Germ { field, budget, .. } = *germ;
        let mu = germ.standard.len() as u32;
        let (start, end) = (mu * (pole_order + 1) as u32, mu * (pole_order + 1 + depth) as u32);
        let shifted = |vector: &[(u32, E)], by: u32| -> SparseVector<E> {
            vector.iter().map(|(at, c)| (at + by, c.clone())).filter(|(at, _)| *at < end).collect()
        };
        let mut work = Accumulator::new(field);
        let mut tau = |vector: &[(u32, E)]| {
            for (at, c) in vector {
                let column = shifted(&t[(at % mu) as usize], at - at % mu - mu);
                budget.spend(column.len() * field.cost(c))?;
                work.add_multiple(c, &column);
                let power = i64::from(at / mu) - pole_order as i64 - 1;
                work.add_multiple(c, &[(*at, field.integer(&power.into()))]);
            }
            Result::<_>::Ok(work.drain())
        };

        let units: Vec<SparseVector<E>> = (start..end).map(|at| vec![(at, field.one())]).collect();
        let (mut span, mut waiting, mut basis) =
            (Span::new(field, budget), units.clone(), Vec::new());
        let mut next = 0;
        while let Some(vector) = waiting.get_mut(next).map(std::mem::take) {
            next += 1;
            if vector.first().is_some_and(|(at, _)| *at < mu) {
                return Ok(None);
            } else if span.insert(&vector)? {
                waiting.extend([tau(&vector)?, shifted(&vector, mu)]);
                basis.push(vector);
            }
        }

        let (mut span, mut below) = (Span::new(field, budget), 0);
        for vector in &basis {
            below += u32::from(span.insert(&shifted(vector, mu * depth as u32))?);
        }
        let mut images = Vec::new();
        for vector in &basis {
            if span.insert(vector)? {
                images.push(tau(vector)?);
            }
        }
        let mut coordinates = |vector: &SparseVector<E>| {
            let all = span.express(vector)?.into_iter();
            Ok(all.filter_map(|(at, c)| Some((at.checked_sub(below)?, c))).collect())
        };
        let tau = images.iter().map(&mut coordinates).collect::<Result<_>>()?;
        Ok(Some(Self {
            depth: depth as u32,
            tau,
            lattice: units.iter().map(coordinates).collect::<Result<_>>()?,
        }))
    }
}
