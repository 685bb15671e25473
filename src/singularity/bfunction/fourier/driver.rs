//! The least common multiple over the slices, with annihilators of as low an order as will do.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rug::{Integer, Rational};

use super::lattice::Cokernel;
use super::relations::{Generators, Relations};
use super::slices::{rank, stalks_on_singular_locus};
use super::stalk::Stalk;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::univariate::{exact_quotient, lcm};
use crate::algebra::roots::{RootField, with_roots};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::hypersurface::Hypersurface;
use crate::singularity::bfunction::progress::report_roots;
use crate::singularity::bfunction::syzygies::{Grading, annihilators_up_to};

/// After so many degrees with no new leading term, the operators' order is taken to be too low.
const PATIENCE: u32 = 2;

pub struct GlobalBFunction {
    /// b(s)/(s+1), dense.
    pub reduced: Vec<u32>,
    /// A divisor of that, and a multiple of the reduced local b-function at any point but the origin.
    pub off_origin: Vec<u32>,
    /// An order up to which the operators that kill f^s generate them all over K(s).
    pub order: u32,
    /// Those operators.
    pub annihilators: Vec<Terms<u32>>,
    /// Away from its roots, they and f generate Ann f^s + (f).
    pub excess: Vec<u32>,
}

/// A rough measure of the work: the monomials up to twice the degree of f, on every slice.
pub fn columns_needed(hypersurface: &Hypersurface, singular_dimension: usize) -> Integer {
    let n = hypersurface.n as u32;
    let most_fixed = (singular_dimension as u32).min(n.saturating_sub(2));
    let slices: Integer = (0..=most_fixed).map(|fixed| Integer::from(n).binomial(fixed)).sum();
    slices * Integer::from(2 * hypersurface.f.degree() + u64::from(n)).binomial(n)
}

/// It keeps `order_reached` up to date, for those who race it.
pub fn global_b_function(
    field: &SmallField,
    hypersurface: &Hypersurface,
    order_reached: &AtomicU32,
    budget: &Budget,
) -> Result<GlobalBFunction> {
    let annihilators = Vec::new();
    let mut search = Search { field, hypersurface, order: 0, order_reached, annihilators, budget };
    search.raise_order()?;
    let mut b = on_components(field, hypersurface, budget)?;
    let mut off_origin = b.clone();
    let mut excess = vec![field.one()];
    budget.report("finding the slices", 0, None);
    let stalks = stalks_on_singular_locus(field, hypersurface, budget)?;
    for (done, stalk) in stalks.iter().rev().enumerate() {
        let roots = field.guess_roots(&b, hypersurface.expected_roots())?;
        let so_far = roots.iter().map(|(root, _)| root);
        report_roots(budget, "going through the slices", so_far, done, stalks.len());
        let mut cokernel = search.cokernel(stalk)?;
        let seen = cokernel.minimal_polynomial()?;
        b = lcm(field, &b, &seen);
        excess = lcm(field, &excess, &cokernel.excess);
        // What no smaller slice sees lives at finitely many points.
        let elsewhere = if !stalk.is_whole_space() {
            seen
        } else if hypersurface.is_homogeneous {
            vec![field.one()]
        } else {
            cokernel.minimal_polynomial_off_origin()?
        };
        off_origin = lcm(field, &off_origin, &elsewhere);
    }
    let s_plus_one = [field.one(), field.one()];
    Ok(GlobalBFunction {
        reduced: exact_quotient(field, &b, &s_plus_one),
        off_origin: exact_quotient(field, &off_origin, &s_plus_one),
        order: search.order,
        annihilators: search.annihilators,
        excess,
    })
}

/// At the generic point of a component of multiplicity m, the roots are -1/m, -2/m, ..., -1.
fn on_components(
    field: &SmallField,
    hypersurface: &Hypersurface,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let mut roots = Vec::new();
    for component in hypersurface.components()? {
        let m = component.multiplicity;
        roots.extend((1..=m).map(|j| -Rational::from((j, m))));
    }
    roots.sort();
    roots.dedup();
    budget.spend(roots.len().saturating_pow(2))?;
    Ok(with_roots(field, roots.iter()))
}

/// The operators found so far, which all the slices share.
struct Search<'a> {
    field: &'a SmallField,
    hypersurface: &'a Hypersurface,
    order: u32,
    order_reached: &'a AtomicU32,
    annihilators: Vec<Terms<u32>>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    fn raise_order(&mut self) -> Result<()> {
        let Self { field, hypersurface, budget, .. } = *self;
        self.order += 1;
        self.order_reached.fetch_max(self.order, Relaxed);
        self.annihilators =
            annihilators_up_to(field, hypersurface, self.order, Grading::Standard, budget)?;
        Ok(())
    }

    fn cokernel(&mut self, stalk: &Stalk<'a>) -> Result<Cokernel<'a>> {
        let Self { field, hypersurface, budget, .. } = *self;
        let rank = rank(stalk, hypersurface.components()?, budget)?;
        let f = hypersurface.f_in(field, hypersurface.operator_variables());
        let f = stalk.transform(&f, budget)?;
        loop {
            let mut relations = Relations::new(stalk, &self.annihilators, budget)?;
            if let Some(generators) = self.present(&mut relations, rank, f.degree)? {
                return Cokernel::new(field, relations, generators, &f, budget);
            }
            self.raise_order()?;
        }
    }

    /// Extends the relations until they present a module of this rank, and reach the generators'
    /// products with f. It is `None` if they stall before that.
    fn present(
        &self,
        relations: &mut Relations,
        rank: usize,
        degree_of_f: u32,
    ) -> Result<Option<Generators>> {
        let mut corners = Vec::new();
        let mut idle_degrees = 0;
        while idle_degrees < PATIENCE || !relations.has_used_all() {
            relations.extend()?;
            if let Some(generators) = relations.generators().filter(|found| found.rank <= rank) {
                let needed = generators.relation_degree.max(generators.degree + degree_of_f);
                if generators.reach >= needed {
                    return Ok(Some(generators));
                }
                idle_degrees = 0;
                continue;
            }
            let before = std::mem::replace(&mut corners, relations.corners());
            idle_degrees = if corners == before { idle_degrees + 1 } else { 0 };
        }
        Ok(None)
    }
}
