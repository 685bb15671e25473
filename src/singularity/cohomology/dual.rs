//! The dual space in its most compact form, and the answers that are read off it.

use std::collections::BinaryHeap;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::{Key, Order, weighted_degree};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Lifting keeps so many copies of each term.
const COPIES: usize = 4;

/// A corner's coefficient in each class, listed under the class's head term. Equally: modulo the
/// ideal, the corner is congruent to the tail. The tail descends in the order.
pub struct Relation<E> {
    pub corner: Monomial,
    pub tail: Terms<E>,
}

/// The reduced basis of the classes that an ideal kills. A class is fixed by its head term and its
/// coefficients at the corners, so only those are held.
pub struct Dual<E> {
    pub order: Order,
    /// Outwards from 1.
    pub relations: Vec<Relation<E>>,
    /// No class has a term of higher degree than `top_degree` for these weights.
    pub weights: Vec<u32>,
    pub top_degree: u64,
}

/// A monomial, and its coefficient in each of some classes.
pub struct Column<E> {
    pub monomial: Monomial,
    pub coefficients: SparseVector<E>,
}

impl<E: Clone> Dual<E> {
    pub fn corners(&self) -> Vec<Monomial> {
        self.relations.iter().map(|relation| relation.corner.clone()).collect()
    }

    /// Outwards from 1. In a local order they are the head terms of the classes.
    pub fn standard_monomials(&self, budget: &Budget) -> Result<Vec<Monomial>> {
        let staircase = Staircase { variables: self.order.variables(), corners: &self.corners() };
        staircase.monomials_from_one(&self.order, budget)
    }

    /// The reduced standard or Gröbner basis (Nabeshima, Nakamura and Tajima, theorem 11).
    pub fn basis<F: Field<Elem = E>>(&self, field: &F) -> Vec<Terms<E>> {
        let element = |Relation { corner, tail }: &Relation<E>| {
            let negated = tail.iter().map(|(monomial, c)| (monomial.clone(), field.neg(c)));
            std::iter::once((corner.clone(), field.one())).chain(negated).collect()
        };
        self.relations.iter().map(element).collect()
    }

    /// The classes with these head terms, each with its head first. The order must be local.
    pub fn classes<F: Field<Elem = E>>(
        &self,
        field: &F,
        heads: &[Monomial],
        budget: &Budget,
    ) -> Result<Vec<Terms<E>>> {
        let mut classes = vec![Terms::new(); heads.len()];
        let mut memory = budget.reservation();
        for Column { monomial, coefficients } in self.columns(field, heads, budget)? {
            memory.grow(COPIES * coefficients.len() * Monomial::bytes(monomial.len()))?;
            budget.spend(cost::ENTRY * coefficients.len())?;
            for (class, coefficient) in coefficients {
                classes[class as usize].push((monomial.clone(), coefficient));
            }
        }
        Ok(classes)
    }

    /// The non-zero columns of the classes with these head terms, ascending in the local order.
    ///
    /// A class vanishes on each multiple of a relation, so its coefficient at `shift * corner` is
    /// the tail's combination of those at `shift * term`, which come earlier.
    pub fn columns<F: Field<Elem = E>>(
        &self,
        field: &F,
        heads: &[Monomial],
        budget: &Budget,
    ) -> Result<Vec<Column<E>>> {
        debug_assert!(self.order.is_local());
        let tail_terms = self.tail_terms();
        let by_monomial: Vec<_> = tail_terms.chunk_by(|a, b| a.monomial == b.monomial).collect();
        let mut front = Front::<Sources<E>>::new(&self.order, Direction::Ascending);
        for (class, head) in (0..).zip(heads) {
            budget.spend(cost::ROW)?;
            front.reach(head).head_of = Some(class);
        }
        let mut columns: Vec<Column<E>> = Vec::new();
        let mut work = Accumulator::new(field);
        let mut memory = budget.reservation();
        while let Some((monomial, sources)) = front.pop() {
            for &(coefficient, column) in &sources.earlier {
                let earlier = &columns[column].coefficients;
                budget.spend(earlier.len() * field.cost(coefficient))?;
                work.add_multiple(coefficient, earlier);
            }
            let coefficients =
                sources.head_of.map_or_else(|| work.drain(), |class| vec![(class, field.one())]);
            if coefficients.is_empty() {
                continue;
            }
            let degree = monomial.degree();
            let low = by_monomial.partition_point(|uses| uses[0].monomial.degree() <= degree);
            let reached = self.pass_on(&monomial, columns.len(), &by_monomial[..low], &mut front);
            budget.spend(cost::ROW + low + cost::TERM * reached)?;
            let bytes = size_of_val(&coefficients[..]) + COPIES * Monomial::bytes(monomial.len());
            memory.grow(bytes + size_of::<usize>() * reached)?;
            columns.push(Column { monomial, coefficients });
        }
        Ok(columns)
    }

    /// The terms of all the tails, by degree, and with equal monomials together.
    fn tail_terms(&self) -> Vec<TailTerm<'_, E>> {
        let mut terms = Vec::new();
        for (relation, Relation { tail, .. }) in self.relations.iter().enumerate() {
            terms.extend(tail.iter().map(|(monomial, coefficient)| TailTerm {
                monomial,
                coefficient,
                relation,
            }));
        }
        sort_by_key(&mut terms, |term| (term.monomial.degree(), term.monomial));
        terms
    }

    /// Makes a monomial's column a source of each `shift * corner` for which it is a `shift * term`.
    /// Returns how many those are.
    fn pass_on<'d>(
        &self,
        monomial: &Monomial,
        column: usize,
        by_monomial: &[&[TailTerm<'d, E>]],
        front: &mut Front<Sources<'d, E>>,
    ) -> usize {
        let mut reached = 0;
        for uses in by_monomial.iter().filter(|uses| divides(uses[0].monomial, monomial)) {
            let shift = quotient(monomial, uses[0].monomial);
            for term in *uses {
                let target = shift.times(&self.relations[term.relation].corner);
                let sources = front.reach(&target);
                sources.relation = sources.relation.or_else(|| self.relation_dividing(&target));
                if sources.relation == Some(term.relation) {
                    sources.earlier.push((term.coefficient, column));
                }
            }
            reached += uses.len();
        }
        reached
    }

    /// The polynomial's residue against each class, listed under the head terms: its normal form
    /// (Nabeshima, Nakamura and Tajima, section 5.2). This is `columns` transposed, and touches only
    /// the monomials that the polynomial leads to.
    pub fn normal_form<F: Field<Elem = E>>(
        &self,
        field: &F,
        polynomial: &[(Monomial, E)],
        budget: &Budget,
    ) -> Result<Terms<E>> {
        let mut memory = budget.reservation();
        let mut add =
            |front: &mut Front<F::Sum>, scale: &E, shift: &Monomial, terms: &[(Monomial, E)]| {
                for (term, coefficient) in terms {
                    let monomial = shift.times(term);
                    if weighted_degree(&monomial, &self.weights) <= self.top_degree {
                        field.add_product(front.reach(&monomial), scale, coefficient);
                    }
                }
                budget.spend(cost::ROW + (cost::TERM + field.cost(scale)) * terms.len())?;
                memory.resize(front.bytes())
            };
        let mut front = Front::new(&self.order, Direction::Descending);
        add(&mut front, &field.one(), &Monomial::one(self.order.variables()), polynomial)?;
        let mut normal_form = Terms::new();
        while let Some((monomial, mut sum)) = front.pop() {
            let value = field.take(&mut sum);
            if field.is_zero(&value) {
                continue;
            }
            match self.relation_dividing(&monomial).map(|number| &self.relations[number]) {
                Some(Relation { corner, tail }) => {
                    add(&mut front, &value, &quotient(&monomial, corner), tail)?
                }
                None => normal_form.push((monomial, value)),
            }
        }
        Ok(normal_form)
    }

    /// The one with the shortest tail.
    fn relation_dividing(&self, monomial: &[u32]) -> Option<usize> {
        (0..self.relations.len())
            .filter(|&number| divides(&self.relations[number].corner, monomial))
            .min_by_key(|&number| self.relations[number].tail.len())
    }
}

struct TailTerm<'d, E> {
    monomial: &'d Monomial,
    coefficient: &'d E,
    relation: usize,
}

/// What a column will be made from.
struct Sources<'d, E> {
    /// The class, if the monomial is a head term.
    head_of: Option<u32>,
    /// The one relation that is used for it, once that is chosen.
    relation: Option<usize>,
    /// Multiples of earlier columns.
    earlier: Vec<(&'d E, usize)>,
}

impl<E> Default for Sources<'_, E> {
    fn default() -> Self {
        Self { head_of: None, relation: None, earlier: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Ascending,
    Descending,
}

/// The monomials that a walk along the order has reached, each with what it has gathered.
struct Front<'a, T> {
    order: &'a Order,
    direction: Direction,
    table: MonomialTable,
    queue: BinaryHeap<(Key, MonomialId)>,
    gathered: Vec<T>,
}

impl<'a, T: Default> Front<'a, T> {
    fn new(order: &'a Order, direction: Direction) -> Self {
        let table = MonomialTable::new(order.variables());
        Self { order, direction, table, queue: BinaryHeap::new(), gathered: Vec::new() }
    }

    /// The monomial must lie ahead.
    fn reach(&mut self, monomial: &[u32]) -> &mut T {
        let id = self.table.intern(monomial);
        if id as usize == self.gathered.len() {
            self.gathered.push(T::default());
            let mut key = self.order.key(monomial);
            if self.direction == Direction::Ascending {
                key.iter_mut().for_each(|entry| *entry = -*entry);
            }
            self.queue.push((key, id));
        }
        &mut self.gathered[id as usize]
    }

    /// Steps to the next monomial.
    fn pop(&mut self) -> Option<(Monomial, T)> {
        let (_, id) = self.queue.pop()?;
        Some((self.table.monomial(id), std::mem::take(&mut self.gathered[id as usize])))
    }

    fn bytes(&self) -> usize {
        self.table.bytes() + self.gathered.len() * (size_of::<T>() + size_of::<Key>())
    }
}
