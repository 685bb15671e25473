//! Decides, degree by degree, which monomials are head terms of classes.
//!
//! A class must vanish on every multiple of a generator. Each such condition is a *row*, a power
//! series whose terms are made only when their degree is reached. As in the papers, monomials are
//! taken in order outwards from 1, and each is one of three things:
//!
//! - A proper multiple of a corner is no head term. Its coefficient in every class follows from
//!   later ones, by the corner's relation, so it is replaced in all rows at once.
//! - Otherwise, if a condition that is not yet used involves it, that condition fixes its
//!   coefficient: it is a new corner, and the condition becomes its relation.
//! - Otherwise it is a head term, and the relations give its class's coefficients at the corners.
//!
//! The rows are the generators and, where two corners have a common multiple, the difference of the
//! two ways to replace it; by Buchberger's criterion no other condition is new. The sweep ends when
//! no head term can lie ahead. No degree bound is guessed, and no term beyond that point is made.

use std::collections::{BTreeMap, BinaryHeap};

use super::dual::{Dual, Relation};
use super::isolation::IsolationWatch;
use super::syzygies::unrelated_corners;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::algebra::polynomials::monomial::{Monomial, coprime, divides, lcm};
use crate::algebra::polynomials::order::{Key, Order};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::Result;

struct Term<E> {
    degree: u64,
    monomial: MonomialId,
    coefficient: E,
}

/// A generator, or the growing right-hand side of a corner's relation.
struct Series<E> {
    terms: Vec<Term<E>>,
    /// The multiples that have used every term so far.
    waiting: Vec<u32>,
}

/// `shift` times a series, added to the rows with these multipliers.
struct Multiple<E> {
    series: u32,
    shift: MonomialId,
    shift_degree: u64,
    next_term: u32,
    multipliers: SparseVector<E>,
}

/// What is to be done at one degree.
#[derive(Default)]
struct Agenda {
    multiples: Vec<u32>,
    corner_pairs: Vec<[u32; 2]>,
}

/// A monomial of the current degree that some row involves.
#[derive(Default)]
struct Column {
    queued: bool,
    is_lcm: bool,
    /// Each a multiple, and the number of its series' term.
    contributions: Vec<[u32; 2]>,
}

struct Sweep<'a, F: Field> {
    field: &'a F,
    order: &'a Order,
    budget: &'a Budget,
    table: MonomialTable,
    /// The generators, then one for each corner.
    series: Vec<Series<F::Elem>>,
    generators: usize,
    corners: Vec<Monomial>,
    multiples: Vec<Multiple<F::Elem>>,
    agenda: BTreeMap<u64, Agenda>,
    columns: Vec<Column>,
    queue: BinaryHeap<(Key, MonomialId)>,
    /// The conditions are the rows after Gauss-Jordan elimination on the corners. This is, for each
    /// row, its share in each condition.
    shares: Vec<SparseVector<F::Elem>>,
    corner_of_condition: Vec<Option<u32>>,
    work: Accumulator<'a, F>,
    stored_bytes: usize,
    memory: Reservation,
}

/// The dual space of the ideal in a graded local order, or `None` if the origin is not isolated.
pub fn sweep<F: Field>(
    field: &F,
    generators: Vec<Terms<F::Elem>>,
    order: &Order,
    mut watch: IsolationWatch,
    budget: &Budget,
) -> Result<Option<Dual<F::Elem>>> {
    debug_assert!(order.is_local() && order.is_graded());
    let mut sweep = Sweep::new(field, generators, order, budget)?;
    let mut top_degree = None;
    while let Some((degree, agenda)) = sweep.agenda.pop_first() {
        match top_degree {
            Some(top) if degree > top => break,
            None if watch.proves_infinite(&sweep.staircase(), order, degree, budget)? => {
                return Ok(None);
            }
            _ => budget.report("finding head terms, by degree", degree, top_degree),
        }
        let corners_before = sweep.corners.len();
        sweep.run_degree(degree, agenda)?;
        if sweep.corners.len() > corners_before && sweep.staircase().is_finite() {
            top_degree = Some(sweep.staircase().top_degree(order.weights(), budget)?.unwrap_or(0));
        }
    }
    // With nothing left to do, the corners are final.
    Ok(top_degree.map(|top| sweep.finish(top)))
}

impl<'a, F: Field> Sweep<'a, F> {
    fn new(
        field: &'a F,
        generators: Vec<Terms<F::Elem>>,
        order: &'a Order,
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut sweep = Self {
            field,
            order,
            budget,
            table: MonomialTable::new(order.variables()),
            series: Vec::new(),
            generators: generators.len(),
            corners: Vec::new(),
            multiples: Vec::new(),
            agenda: BTreeMap::new(),
            columns: Vec::new(),
            queue: BinaryHeap::new(),
            shares: Vec::new(),
            corner_of_condition: Vec::new(),
            work: Accumulator::new(field),
            stored_bytes: 0,
            memory: budget.reservation(),
        };
        let one = sweep.table.intern(&Monomial::one(order.variables()));
        for (number, generator) in generators.into_iter().enumerate() {
            budget.spend(16 * generator.len())?;
            let term = |(monomial, coefficient): (Monomial, F::Elem)| Term {
                degree: order.degree(&monomial),
                monomial: sweep.table.intern(&monomial),
                coefficient,
            };
            let mut terms: Vec<_> = generator.into_iter().map(term).collect();
            terms.sort_by_key(|term| term.degree);
            sweep.series.push(Series { terms, waiting: Vec::new() });
            let row = sweep.new_row();
            let multiple = sweep.new_multiple(number, one, vec![(row, field.one())]);
            sweep.schedule(multiple);
        }
        Ok(sweep)
    }

    fn staircase(&self) -> Staircase<'_> {
        Staircase { variables: self.order.variables(), corners: &self.corners }
    }

    fn run_degree(&mut self, degree: u64, agenda: Agenda) -> Result<()> {
        for multiple in agenda.multiples {
            self.contribute(multiple, degree)?;
        }
        for [a, b] in agenda.corner_pairs {
            self.budget.spend(16)?;
            let common =
                self.table.intern(&lcm(&self.corners[a as usize], &self.corners[b as usize]));
            self.column(common).is_lcm = true;
        }
        while let Some((_, monomial)) = self.queue.pop() {
            let column = std::mem::take(&mut self.columns[monomial as usize]);
            let entries = self.evaluate(&column)?;
            if entries.is_empty() && !column.is_lcm {
                continue;
            }
            match self.shortest_relation_dividing(monomial) {
                Some(corner) => self.replace(monomial, degree, corner, entries, column.is_lcm)?,
                None => self.classify(monomial, degree, &entries)?,
            }
            let columns = size_of_val(&self.columns[..]);
            self.memory.resize(self.stored_bytes + self.table.bytes() + columns)?;
        }
        Ok(())
    }

    fn column(&mut self, monomial: MonomialId) -> &mut Column {
        if self.columns.len() <= monomial as usize {
            self.columns.resize_with(self.table.len(), Column::default);
        }
        let column = &mut self.columns[monomial as usize];
        if !std::mem::replace(&mut column.queued, true) {
            self.queue.push((self.order.key(self.table.get(monomial)), monomial));
        }
        column
    }

    /// Enters a multiple's terms of this degree in their columns.
    fn contribute(&mut self, number: u32, degree: u64) -> Result<()> {
        let Multiple { series, shift, shift_degree, next_term: first, .. } =
            self.multiples[number as usize];
        let mut next = first;
        while let Some(term) = self.series[series as usize].terms.get(next as usize)
            && term.degree + shift_degree == degree
        {
            let product = self.table.product(shift, term.monomial);
            self.column(product).contributions.push([number, next]);
            next += 1;
        }
        self.multiples[number as usize].next_term = next;
        self.schedule(number);
        let entered = (next - first) as usize;
        self.stored_bytes += entered * size_of::<[u32; 2]>();
        self.memory.grow(entered * size_of::<[u32; 2]>())?;
        self.budget.spend(8 + 8 * entered)
    }

    fn schedule(&mut self, number: u32) {
        let multiple = &self.multiples[number as usize];
        let series = &mut self.series[multiple.series as usize];
        match series.terms.get(multiple.next_term as usize) {
            Some(term) => {
                let degree = term.degree + multiple.shift_degree;
                self.agenda.entry(degree).or_default().multiples.push(number);
            }
            None => series.waiting.push(number),
        }
    }

    /// The column's entry in each row.
    fn evaluate(&mut self, column: &Column) -> Result<SparseVector<F::Elem>> {
        let mut products = 32 + self.corners.len();
        for &[multiple, term] in &column.contributions {
            let Multiple { series, multipliers, .. } = &self.multiples[multiple as usize];
            let term = &self.series[*series as usize].terms[term as usize];
            self.work.add_multiple(&term.coefficient, multipliers);
            products += multipliers.len() * self.field.cost(&term.coefficient);
        }
        self.stored_bytes -= size_of_val(&column.contributions[..]);
        self.budget.spend(products)?;
        Ok(self.work.drain())
    }

    fn shortest_relation_dividing(&self, monomial: MonomialId) -> Option<usize> {
        let monomial = self.table.get(monomial);
        (0..self.corners.len())
            .rev()
            .filter(|&corner| divides(&self.corners[corner], monomial))
            .min_by_key(|&corner| self.series[self.generators + corner].terms.len())
    }

    /// Replaces a proper multiple of a corner in all rows, and starts the rows that it calls for.
    fn replace(
        &mut self,
        monomial: MonomialId,
        degree: u64,
        corner: usize,
        mut entries: SparseVector<F::Elem>,
        is_lcm: bool,
    ) -> Result<()> {
        if is_lcm {
            for other in unrelated_corners(&self.corners, self.table.get(monomial), corner) {
                let row = self.new_row();
                entries.push((row, self.field.minus_one()));
                self.add_relation(monomial, degree, other, vec![(row, self.field.one())])?;
            }
        }
        if entries.is_empty() {
            return Ok(());
        }
        self.add_relation(monomial, degree, corner, entries)
    }

    fn add_relation(
        &mut self,
        monomial: MonomialId,
        degree: u64,
        corner: usize,
        multipliers: SparseVector<F::Elem>,
    ) -> Result<()> {
        let lead = self.table.intern(&self.corners[corner]);
        let shift = self.table.quotient(monomial, lead);
        let multiple = self.new_multiple(self.generators + corner, shift, multipliers);
        self.contribute(multiple, degree)
    }

    fn new_row(&mut self) -> u32 {
        let row = self.shares.len() as u32;
        self.shares.push(vec![(row, self.field.one())]);
        self.corner_of_condition.push(None);
        row
    }

    fn new_multiple(
        &mut self,
        series: usize,
        shift: MonomialId,
        multipliers: SparseVector<F::Elem>,
    ) -> u32 {
        self.stored_bytes += 2 * size_of::<Multiple<F::Elem>>() + size_of_val(&multipliers[..]);
        let shift_degree = self.order.degree(self.table.get(shift));
        let series = series as u32;
        self.multiples.push(Multiple { series, shift, shift_degree, next_term: 0, multipliers });
        self.multiples.len() as u32 - 1
    }

    /// Makes a monomial that no corner divides a corner or a head term.
    fn classify(
        &mut self,
        monomial: MonomialId,
        degree: u64,
        entries: &[(u32, F::Elem)],
    ) -> Result<()> {
        for (row, value) in entries {
            self.budget.spend(self.shares[*row as usize].len() * self.field.cost(value))?;
            self.work.add_multiple(value, &self.shares[*row as usize]);
        }
        let conditions = self.work.drain();
        // The simplest pivot has the fewest zeros among parameters; then, the latest row is shortest.
        let is_unused = |(row, _): &(u32, _)| self.corner_of_condition[*row as usize].is_none();
        let unused = (0..conditions.len()).rev().filter(|&at| is_unused(&conditions[at]));
        if let Some(pivot) = unused.min_by_key(|&at| self.field.cost(&conditions[at].1)) {
            return self.add_corner(monomial, conditions, pivot);
        }
        self.stored_bytes += 2 * conditions.len() * size_of::<Term<F::Elem>>();
        for (condition, coefficient) in conditions {
            let Some(corner) = self.corner_of_condition[condition as usize] else { continue };
            let series = &mut self.series[self.generators + corner as usize];
            series.terms.push(Term { degree, monomial, coefficient });
            for multiple in std::mem::take(&mut series.waiting) {
                self.schedule(multiple);
            }
        }
        Ok(())
    }

    /// One Gauss-Jordan step: the pivot's entry becomes -1, and the other conditions lose theirs.
    fn add_corner(
        &mut self,
        monomial: MonomialId,
        mut conditions: SparseVector<F::Elem>,
        pivot: usize,
    ) -> Result<()> {
        let field = self.field;
        let (condition, value) = &mut conditions[pivot];
        let (condition, scale) = (*condition, field.neg(&field.inverse(value)));
        *value = field.one();
        self.budget.spend(self.shares.len())?;
        for shares in &mut self.shares {
            let Some(share) = entry(shares, condition) else { continue };
            self.budget.spend((shares.len() + conditions.len()) * field.cost(share))?;
            self.work.add_multiple(&field.mul(share, &scale), &conditions);
            self.stored_bytes += size_of_val(&conditions[..]);
            let before = size_of_val(&shares[..]) + size_of_val(&conditions[..]);
            shares.retain(|(row, _)| *row != condition);
            self.work.add_multiple(&field.one(), shares);
            *shares = self.work.drain();
            self.stored_bytes =
                (self.stored_bytes + size_of_val(&shares[..])).saturating_sub(before);
        }

        let (number, corner) = (self.corners.len() as u32, self.table.monomial(monomial));
        self.budget.spend(8 * self.corners.len())?;
        for (earlier, other) in (0..).zip(&self.corners) {
            if !coprime(&corner, other) {
                let degree = self.order.degree(&lcm(&corner, other));
                self.agenda.entry(degree).or_default().corner_pairs.push([earlier, number]);
                self.stored_bytes += 2 * size_of::<[u32; 2]>();
            }
        }
        self.corner_of_condition[condition as usize] = Some(number);
        self.corners.push(corner);
        self.series.push(Series { terms: Vec::new(), waiting: Vec::new() });
        Ok(())
    }

    fn finish(mut self, top_degree: u64) -> Dual<F::Elem> {
        let relation = |(corner, series): (Monomial, Series<F::Elem>)| {
            let terms = series.terms.into_iter();
            let tail = terms.map(|term| (self.table.monomial(term.monomial), term.coefficient));
            Relation { corner, tail: tail.collect() }
        };
        let tails = self.series.drain(self.generators..);
        Dual {
            order: self.order.clone(),
            relations: self.corners.into_iter().zip(tails).map(relation).collect(),
            weights: self.order.weights().to_vec(),
            top_degree,
        }
    }
}
