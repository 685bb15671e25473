//! The dual space in its most compact form, and the answers that are read off it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::{Key, Order, weighted_degree};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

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
pub type Column<E> = (Monomial, SparseVector<E>);

impl<E: Clone> Dual<E> {
    pub fn corners(&self) -> Vec<Monomial> {
        self.relations.iter().map(|relation| relation.corner.clone()).collect()
    }

    /// The reduced standard or Gröbner basis (theorem 11 of the paper).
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
        for (monomial, coefficients) in self.columns(field, heads, budget)? {
            // Lifting keeps several copies of each term.
            memory.grow(4 * coefficients.len() * Monomial::bytes(monomial.len()))?;
            budget.spend(8 * coefficients.len())?;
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
        let mut terms: Vec<(&Monomial, usize, &E)> = Vec::new();
        for (number, relation) in self.relations.iter().enumerate() {
            terms.extend(relation.tail.iter().map(|(monomial, c)| (monomial, number, c)));
        }
        terms.sort_by_key(|&(monomial, ..)| (monomial.degree(), monomial));
        let by_monomial: Vec<_> = terms.chunk_by(|a, b| a.0 == b.0).collect();

        let mut front = Front::<ColumnSources<E>>::new(&self.order);
        let mut queue = BinaryHeap::new();
        for (class, head) in (0..).zip(heads) {
            budget.spend(32)?;
            front.reach(head, |key, id| queue.push(Reverse((key, id)))).head_of = Some(class);
        }
        let mut columns: Vec<Column<E>> = Vec::new();
        let (mut work, mut memory) = (Accumulator::new(field), budget.reservation());
        while let Some(Reverse((_, id))) = queue.pop() {
            let (monomial, sources) = front.take(id);
            for &(coefficient, column) in &sources.earlier {
                budget.spend(columns[column].1.len() * field.cost(coefficient))?;
                work.add_multiple(coefficient, &columns[column].1);
            }
            let coefficients =
                sources.head_of.map_or_else(|| work.drain(), |class| vec![(class, field.one())]);
            if coefficients.is_empty() {
                continue;
            }
            let degree = monomial.degree();
            let low = by_monomial.partition_point(|uses| uses[0].0.degree() <= degree);
            let mut reached = 0;
            for uses in by_monomial[..low].iter().filter(|uses| divides(uses[0].0, &monomial)) {
                let shift = quotient(&monomial, uses[0].0);
                for &(_, number, coefficient) in *uses {
                    let target = shift.times(&self.relations[number].corner);
                    let sources = front.reach(&target, |key, id| queue.push(Reverse((key, id))));
                    if *sources.relation.get_or_insert_with(|| self.relation_dividing(&target))
                        == Some(number)
                    {
                        sources.earlier.push((coefficient, columns.len()));
                    }
                }
                reached += uses.len();
            }
            budget.spend(32 + low + 16 * reached)?;
            memory.grow(
                size_of_val(&coefficients[..]) + 4 * Monomial::bytes(monomial.len()) + 8 * reached,
            )?;
            columns.push((monomial, coefficients));
        }
        Ok(columns)
    }

    /// The polynomial's residue against each class, listed under the head terms: its normal form.
    /// This is `columns` transposed, and touches only the monomials that the polynomial leads to.
    pub fn normal_form<F: Field<Elem = E>>(
        &self,
        field: &F,
        polynomial: &[(Monomial, E)],
        budget: &Budget,
    ) -> Result<Terms<E>> {
        let mut front = Front::<F::Sum>::new(&self.order);
        let mut queue = BinaryHeap::new();
        let mut memory = budget.reservation();
        let mut normal_form = Terms::new();
        let mut next = (Monomial::one(self.order.variables()), field.one(), polynomial);
        loop {
            let (shift, scale, terms) = &next;
            for (term, coefficient) in *terms {
                let monomial = shift.times(term);
                if weighted_degree(&monomial, &self.weights) <= self.top_degree {
                    let sum = front.reach(&monomial, |key, id| queue.push((key, id)));
                    field.add_product(sum, scale, coefficient);
                }
            }
            budget.spend(32 + (16 + field.cost(scale)) * terms.len())?;
            memory.resize(front.bytes())?;
            next = loop {
                let Some((_, id)) = queue.pop() else { return Ok(normal_form) };
                let (monomial, mut sum) = front.take(id);
                let value = field.take(&mut sum);
                if field.is_zero(&value) {
                    continue;
                }
                match self.relation_dividing(&monomial).map(|number| &self.relations[number]) {
                    Some(relation) => {
                        break (quotient(&monomial, &relation.corner), value, &relation.tail);
                    }
                    None => normal_form.push((monomial, value)),
                }
            };
        }
    }

    fn relation_dividing(&self, monomial: &[u32]) -> Option<usize> {
        (0..self.relations.len())
            .filter(|&number| divides(&self.relations[number].corner, monomial))
            .min_by_key(|&number| self.relations[number].tail.len())
    }
}

/// What a column will be made from.
struct ColumnSources<'a, E> {
    head_of: Option<u32>,
    /// The one relation that is used for it, once that is chosen.
    relation: Option<Option<usize>>,
    earlier: Vec<(&'a E, usize)>,
}

impl<E> Default for ColumnSources<'_, E> {
    fn default() -> Self {
        Self { head_of: None, relation: None, earlier: Vec::new() }
    }
}

/// The monomials that a walk along the order has reached, each with what it has gathered.
struct Front<'a, T> {
    order: &'a Order,
    table: MonomialTable,
    gathered: Vec<T>,
}

impl<'a, T: Default> Front<'a, T> {
    fn new(order: &'a Order) -> Self {
        Self { order, table: MonomialTable::new(order.variables()), gathered: Vec::new() }
    }

    fn reach(&mut self, monomial: &[u32], enqueue: impl FnOnce(Key, MonomialId)) -> &mut T {
        let id = self.table.intern(monomial);
        if id as usize == self.gathered.len() {
            self.gathered.push(T::default());
            enqueue(self.order.key(monomial), id);
        }
        &mut self.gathered[id as usize]
    }

    fn take(&mut self, id: MonomialId) -> (Monomial, T) {
        (self.table.monomial(id), std::mem::take(&mut self.gathered[id as usize]))
    }

    fn bytes(&self) -> usize {
        self.table.bytes() + self.gathered.len() * (size_of::<T>() + size_of::<Key>())
    }
}
