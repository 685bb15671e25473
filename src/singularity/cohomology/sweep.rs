//! Decides, degree by degree, which monomials are head terms of classes.
//!
//! A class must vanish on every multiple of a generator. Each such condition is a *row*, a power
//! series whose terms are made only when their degree is reached. As in Nabeshima, Nakamura and
//! Tajima's section 4.2, monomials are taken in order outwards from 1. Each is one of three things:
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
//!
//! A relation grows with the staircase. Where a generator leads with the same corner and is much
//! shorter, that replaces the monomials deep inside the ideal. Its own row makes it a combination of
//! relations, so nothing is lost.

use std::collections::{BTreeMap, BinaryHeap};

use super::conditions::Conditions;
use super::dual::{Dual, Relation};
use super::isolation::IsolationWatch;
use super::syzygies::unrelated_corners;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::trace::{Trace, matters};
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::monomial::{Monomial, coprime, divides, lcm};
use crate::algebra::polynomials::order::{Key, Order};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// How many times shorter than a relation a generator must be to take its place.
const SHORT_FORM_GAIN: usize = 4;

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

/// A generator that leads with a corner. It is another relation for that corner, whose tail is not
/// reduced, but does not grow.
struct ShortForm {
    corner: usize,
    /// The corner's square.
    square: Monomial,
    series: usize,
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
    is_queued: bool,
    /// Whether it is the least common multiple of two corners.
    is_lcm: bool,
    contributions: Vec<Contribution>,
}

/// One term of a multiple's series, by their numbers.
struct Contribution {
    multiple: u32,
    term: u32,
}

struct Sweep<'a, F: Field> {
    field: &'a F,
    order: &'a Order,
    budget: &'a Budget,
    table: MonomialTable,
    /// The generators come first.
    series: Vec<Series<F::Elem>>,
    generators: usize,
    corners: Vec<Monomial>,
    /// For each corner, the number of its relation's series.
    relations: Vec<usize>,
    multiples: Vec<Multiple<F::Elem>>,
    agenda: BTreeMap<u64, Agenda>,
    columns: Vec<Column>,
    queue: BinaryHeap<(Key, MonomialId)>,
    conditions: Conditions<'a, F>,
    /// Which rows an earlier run needed.
    lesson: &'a [bool],
    short_forms: Vec<ShortForm>,
    work: Accumulator<'a, F>,
    stored_bytes: usize,
    memory: Reservation,
}

/// The dual space of the ideal in a graded local order, or `None` if the origin is not isolated.
pub fn sweep<F: Field>(
    field: &F,
    generators: Vec<Terms<F::Elem>>,
    order: &Order,
    budget: &Budget,
) -> Result<Option<Dual<F::Elem>>> {
    debug_assert!(order.is_local() && order.is_graded());
    let mut watch = IsolationWatch::new(order.variables(), &generators);
    let mut sweep = Sweep::new(field, generators, order, budget)?;
    // The highest degree of a head term, once the staircase is finite.
    let mut top_degree = None;
    while let Some((degree, agenda)) = sweep.agenda.pop_first() {
        match top_degree {
            Some(top) if degree > top => break,
            None if watch.proves_infinite(&sweep.staircase(), order, degree, budget)? => {
                break;
            }
            _ => budget.report("finding head terms, by degree", degree, top_degree),
        }
        let corners_before = sweep.corners.len();
        sweep.run_degree(degree, agenda)?;
        if sweep.corners.len() > corners_before && sweep.staircase().is_finite() {
            top_degree = Some(sweep.staircase().top_degree(order.weights(), budget)?.unwrap_or(0));
        }
    }
    if let Some(trace) = field.trace() {
        let conditions = &sweep.conditions;
        trace.learn((0..conditions.rows()).map(|row| conditions.is_needed(row)).collect());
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
            relations: Vec::new(),
            multiples: Vec::new(),
            agenda: BTreeMap::new(),
            columns: Vec::new(),
            queue: BinaryHeap::new(),
            conditions: Conditions::new(field, budget),
            lesson: field.trace().map_or(&[], Trace::next_lesson),
            short_forms: Vec::new(),
            work: Accumulator::new(field),
            stored_bytes: 0,
            memory: budget.reservation(),
        };
        generators.into_iter().try_for_each(|generator| sweep.add_generator(generator))?;
        Ok(sweep)
    }

    /// As a series, and as a row that is 1 times that series.
    fn add_generator(&mut self, generator: Terms<F::Elem>) -> Result<()> {
        self.budget.spend(cost::TERM * generator.len())?;
        let one = self.table.intern(&Monomial::one(self.order.variables()));
        let term = |(monomial, coefficient): (Monomial, F::Elem)| Term {
            degree: self.order.degree(&monomial),
            monomial: self.table.intern(&monomial),
            coefficient,
        };
        let mut terms: Vec<_> = generator.into_iter().map(term).collect();
        sort_by_key(&mut terms, |term| term.degree);
        let row = self.conditions.new_row();
        let multiple = self.new_multiple(self.series.len(), one, vec![(row, self.field.one())]);
        self.series.push(Series { terms, waiting: Vec::new() });
        self.schedule(multiple);
        Ok(())
    }

    fn staircase(&self) -> Staircase<'_> {
        Staircase { variables: self.order.variables(), corners: &self.corners }
    }

    /// The number of the series that is a corner's relation.
    fn series_of(&self, corner: usize) -> usize {
        self.relations[corner]
    }

    fn run_degree(&mut self, degree: u64, agenda: Agenda) -> Result<()> {
        for multiple in agenda.multiples {
            self.contribute(multiple, degree)?;
        }
        for pair in agenda.corner_pairs {
            self.mark_lcm(pair)?;
        }
        while let Some((_, monomial)) = self.queue.pop() {
            self.decide(monomial, degree)?;
        }
        Ok(())
    }

    fn mark_lcm(&mut self, [a, b]: [u32; 2]) -> Result<()> {
        let common = self.table.intern(&lcm(&self.corners[a as usize], &self.corners[b as usize]));
        self.column(common).is_lcm = true;
        self.budget.spend(cost::TERM)
    }

    /// The three cases of this file's head.
    fn decide(&mut self, monomial: MonomialId, degree: u64) -> Result<()> {
        let column = std::mem::take(&mut self.columns[monomial as usize]);
        let mut in_rows = self.evaluate(&column)?;
        if in_rows.is_empty() && !column.is_lcm {
            return Ok(());
        }
        if let Some(mut corner) = self.shortest_relation_dividing(monomial) {
            let mut series = self.series_of(corner);
            if column.is_lcm {
                in_rows.extend(self.start_syzygy_rows(monomial, degree, corner)?);
            } else if let Some(short) = self.short_form_for(monomial, series) {
                corner = short.corner;
                series = short.series;
            }
            self.replace(monomial, degree, corner, series, in_rows)?;
        } else {
            let in_conditions = self.conditions.column(&in_rows)?;
            match self.conditions.choose_pivot(&in_conditions) {
                Some(pivot) => self.add_corner(monomial, in_conditions, pivot)?,
                None => self.add_head_term(monomial, degree, in_conditions),
            }
        }
        let tables = self.table.bytes() + self.conditions.bytes() + size_of_val(&self.columns[..]);
        self.memory.resize(self.stored_bytes + tables)
    }

    fn column(&mut self, monomial: MonomialId) -> &mut Column {
        if self.columns.len() <= monomial as usize {
            self.columns.resize_with(self.table.len(), Column::default);
        }
        let column = &mut self.columns[monomial as usize];
        if !std::mem::replace(&mut column.is_queued, true) {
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
            self.column(product).contributions.push(Contribution { multiple: number, term: next });
            next += 1;
        }
        self.multiples[number as usize].next_term = next;
        self.schedule(number);
        let entered = (next - first) as usize;
        self.stored_bytes += entered * size_of::<Contribution>();
        self.memory.grow(entered * size_of::<Contribution>())?;
        self.budget.spend(cost::ENTRY * (1 + entered))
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
        let mut products = cost::ROW + self.corners.len();
        for &Contribution { multiple, term } in &column.contributions {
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
            .min_by_key(|&corner| self.series[self.series_of(corner)].terms.len())
    }

    /// One that is much shorter than this series, for a monomial deep inside the ideal. Such monomials
    /// are the many, but few rows reach them.
    fn short_form_for(&self, monomial: MonomialId, series: usize) -> Option<&ShortForm> {
        let length = |series: usize| self.series[series].terms.len();
        self.short_forms.iter().find(|short| {
            SHORT_FORM_GAIN * length(short.series) < length(series)
                && divides(&short.square, self.table.get(monomial))
        })
    }

    /// From the shortest generator that leads with a new corner, if one does.
    fn add_short_form(&mut self, corner: usize, monomial: MonomialId) -> Result<()> {
        let field = self.field;
        let lead = |generator: &'_ Series<F::Elem>| -> Option<usize> {
            let lowest =
                generator.terms.iter().take_while(|t| t.degree == generator.terms[0].degree);
            let (at, lead) = lowest
                .enumerate()
                .max_by_key(|(_, t)| self.order.key(self.table.get(t.monomial)))?;
            (lead.monomial == monomial).then_some(at)
        };
        let degree = self.order.degree(&self.corners[corner]);
        let generators = self.series[..self.generators].iter();
        let leading = generators
            .filter(|generator| generator.terms.first().is_some_and(|term| term.degree == degree))
            .filter_map(|generator| Some((&generator.terms, lead(generator)?)));
        let Some((terms, lead)) = leading.min_by_key(|(terms, _)| terms.len()) else {
            return Ok(());
        };
        // A costly inverse would be a pivot that the answer does not need.
        if field.cost(&terms[lead].coefficient) > 2 * field.cost(&field.one()) {
            return Ok(());
        }
        self.budget.spend(cost::TERM * terms.len())?;
        let scale = field.neg(&field.inverse_within(&terms[lead].coefficient, self.budget)?);
        let tail = terms.iter().filter(|term| term.monomial != monomial);
        let tail =
            tail.map(|term| Term { coefficient: field.mul(&term.coefficient, &scale), ..*term });
        let tail = Series { terms: tail.collect(), waiting: Vec::new() };
        let square = self.corners[corner].times(&self.corners[corner]);
        self.short_forms.push(ShortForm { corner, square, series: self.series.len() });
        self.series.push(tail);
        Ok(())
    }

    /// For each other way to replace a common multiple of corners, a new row: that way's result less
    /// the monomial. Returns the monomial's entries in them.
    fn start_syzygy_rows(
        &mut self,
        monomial: MonomialId,
        degree: u64,
        chosen: usize,
    ) -> Result<SparseVector<F::Elem>> {
        let mut entries = Vec::new();
        for other in unrelated_corners(&self.corners, self.table.get(monomial), chosen) {
            let row = self.conditions.new_row();
            if !matters(self.lesson, row as usize) {
                continue;
            }
            entries.push((row, self.field.minus_one()));
            self.replace(
                monomial,
                degree,
                other,
                self.series_of(other),
                vec![(row, self.field.one())],
            )?;
        }
        Ok(entries)
    }

    /// Replaces a proper multiple of a corner by the corner's relation, in the rows where it has
    /// these entries.
    fn replace(
        &mut self,
        monomial: MonomialId,
        degree: u64,
        corner: usize,
        series: usize,
        entries: SparseVector<F::Elem>,
    ) -> Result<()> {
        if entries.is_empty() {
            return Ok(());
        }
        let lead = self.table.intern(&self.corners[corner]);
        let shift = self.table.quotient(monomial, lead);
        let multiple = self.new_multiple(series, shift, entries);
        self.contribute(multiple, degree)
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

    /// Each condition that involves it is a corner's relation, and gains a term.
    fn add_head_term(&mut self, monomial: MonomialId, degree: u64, column: SparseVector<F::Elem>) {
        self.stored_bytes += 2 * column.len() * size_of::<Term<F::Elem>>();
        for (condition, coefficient) in column {
            let corner = self.conditions.corner_of(condition).expect("an unused one is a pivot");
            let series = self.series_of(corner as usize);
            let series = &mut self.series[series];
            series.terms.push(Term { degree, monomial, coefficient });
            for multiple in std::mem::take(&mut series.waiting) {
                self.schedule(multiple);
            }
        }
    }

    /// The pivot's condition becomes its relation, which has no terms yet.
    fn add_corner(
        &mut self,
        monomial: MonomialId,
        column: SparseVector<F::Elem>,
        pivot: usize,
    ) -> Result<()> {
        let number = self.corners.len() as u32;
        self.conditions.fix_corner(number, column, pivot)?;
        let corner = self.table.monomial(monomial);
        self.budget.spend(cost::ENTRY * self.corners.len())?;
        for (earlier, other) in (0..).zip(&self.corners) {
            // Buchberger's product criterion.
            if !coprime(&corner, other) {
                let degree = self.order.degree(&lcm(&corner, other));
                self.agenda.entry(degree).or_default().corner_pairs.push([earlier, number]);
                self.stored_bytes += 2 * size_of::<[u32; 2]>();
            }
        }
        self.corners.push(corner);
        self.relations.push(self.series.len());
        self.series.push(Series { terms: Vec::new(), waiting: Vec::new() });
        self.add_short_form(number as usize, monomial)
    }

    fn finish(mut self, top_degree: u64) -> Dual<F::Elem> {
        let relation = |(corner, series): (Monomial, usize)| {
            let terms = std::mem::take(&mut self.series[series].terms).into_iter();
            let tail = terms.map(|term| (self.table.monomial(term.monomial), term.coefficient));
            Relation { corner, tail: tail.collect() }
        };
        Dual {
            order: self.order.clone(),
            relations: self.corners.into_iter().zip(self.relations).map(relation).collect(),
            weights: self.order.weights().to_vec(),
            top_degree,
        }
    }
}
