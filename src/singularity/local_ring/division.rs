//! Hironaka's division of power series, one degree at a time and for many dividends at once.
//!
//! A dividend, or *row*, is a sum of multiples of polynomials. Its terms are made only when their
//! degree is reached, so a division that never ends costs no more than it is asked for.
//!
//! The polynomials may be vectors. A monomial then has one more entry, the number of its component,
//! which breaks ties in the order: the higher number is the greater.

use std::collections::{BTreeMap, BinaryHeap};

use hashbrown::HashMap;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::{Accumulator, SparseVector, entry};
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::{Key, Order};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A homogeneous part of a polynomial.
struct Part<E> {
    degree: u64,
    terms: Vec<(MonomialId, E)>,
}

/// `shift` times a polynomial, added to the rows with these multipliers.
struct Multiple<E> {
    polynomial: usize,
    shift: MonomialId,
    shift_degree: u64,
    /// The part that was added last, or is waiting for its degree.
    part: usize,
    multipliers: SparseVector<E>,
}

/// One term of a multiple's current part, by their numbers.
struct Contribution {
    multiple: u32,
    term: u32,
}

/// A monomial that no leading monomial divides, with its coefficient in each row.
pub struct Remainder<E> {
    pub monomial: Monomial,
    pub coefficients: SparseVector<E>,
}

pub struct Division<'a, F: Field> {
    field: &'a F,
    order: &'a Order,
    /// Terms of a higher degree are left out.
    top_degree: u64,
    table: MonomialTable,
    polynomials: Vec<Vec<Part<F::Elem>>>,
    /// For each component, the polynomials to divide by.
    divisors: Vec<Vec<usize>>,
    multiples: Vec<Multiple<F::Elem>>,
    /// The multiples whose next part has this degree.
    agenda: BTreeMap<u64, Vec<usize>>,
    /// For each row that is open, the highest degree that its multiples reach.
    reach: Vec<Option<u64>>,
    /// By monomial; empty between degrees.
    columns: Vec<Vec<Contribution>>,
    queue: BinaryHeap<(Key, MonomialId)>,
    budget: &'a Budget,
    stored_bytes: usize,
    memory: Reservation,
}

/// Compares as the monomial does, its component included.
pub fn term_key(order: &Order, monomial: &[u32]) -> Key {
    let (exponents, component) = monomial.split_at(order.variables());
    let mut key = order.key(exponents);
    key.extend(component.iter().map(|&number| number.into()));
    key
}

impl<'a, F: Field> Division<'a, F> {
    /// The order is local and graded. Each monomial has `entries` entries.
    pub fn new(
        field: &'a F,
        order: &'a Order,
        entries: usize,
        top_degree: u64,
        budget: &'a Budget,
    ) -> Self {
        debug_assert!(order.is_local() && order.is_graded());
        Self {
            field,
            order,
            top_degree,
            table: MonomialTable::new(entries),
            polynomials: Vec::new(),
            divisors: Vec::new(),
            multiples: Vec::new(),
            agenda: BTreeMap::new(),
            reach: Vec::new(),
            columns: Vec::new(),
            queue: BinaryHeap::new(),
            budget,
            stored_bytes: 0,
            memory: budget.reservation(),
        }
    }

    /// Keeps a polynomial whose terms descend, and gives its number.
    pub fn keep(&mut self, terms: Terms<F::Elem>) -> Result<usize> {
        self.budget.spend(cost::TERM * terms.len())?;
        let mut parts: Vec<Part<F::Elem>> = Vec::new();
        for (monomial, coefficient) in terms {
            let degree = self.order.degree(&monomial);
            self.stored_bytes += size_of::<(u32, F::Elem)>() + self.field.heap_bytes(&coefficient);
            let term = (self.table.intern(&monomial), coefficient);
            match parts.last_mut() {
                Some(part) if part.degree == degree => part.terms.push(term),
                _ => parts.push(Part { degree, terms: vec![term] }),
            }
        }
        self.polynomials.push(parts);
        self.claim_memory(0)?;
        Ok(self.polynomials.len() - 1)
    }

    /// The same for a monic polynomial, which is from now on divided by.
    pub fn keep_divisor(&mut self, terms: Terms<F::Elem>) -> Result<usize> {
        let number = self.keep(terms)?;
        let component = self.component(self.lead(number));
        self.divisors.resize(self.divisors.len().max(component + 1), Vec::new());
        self.divisors[component].push(number);
        Ok(number)
    }

    pub fn lead(&self, polynomial: usize) -> &[u32] {
        self.table.get(self.polynomials[polynomial][0].terms[0].0)
    }

    pub fn terms(&self, polynomial: usize) -> Terms<F::Elem> {
        let terms = self.polynomials[polynomial].iter().flat_map(|part| &part.terms);
        terms.map(|(id, c)| (self.table.monomial(*id), c.clone())).collect()
    }

    fn component(&self, monomial: &[u32]) -> usize {
        monomial.get(self.order.variables()).map_or(0, |&number| number as usize)
    }

    /// The divisors that lead in this monomial's component, from the oldest.
    pub fn divisors_beside(&self, monomial: &[u32]) -> &[usize] {
        self.divisors.get(self.component(monomial)).map_or(&[], Vec::as_slice)
    }

    pub fn divisor_of(&self, monomial: &[u32]) -> Option<usize> {
        let divides_it = |&divisor: &usize| divides(self.lead(divisor), monomial);
        self.divisors_beside(monomial).iter().copied().find(divides_it)
    }

    /// Opens a row, which is zero so far. Rows are numbered from 0.
    pub fn open_row(&mut self) -> u32 {
        self.reach.push(Some(0));
        self.reach.len() as u32 - 1
    }

    pub fn close_row(&mut self, row: u32) {
        self.reach[row as usize] = None;
    }

    /// Whether the open row has no term above this degree.
    pub fn ends_by(&self, row: u32, degree: u64) -> bool {
        self.reach[row as usize].is_some_and(|reach| reach <= degree)
    }

    /// Adds the multiple of a polynomial that leads with `lead`, whose degree is yet to come.
    pub fn add(&mut self, row: u32, coefficient: F::Elem, polynomial: usize, lead: &[u32]) {
        let multiple = self.new_multiple(polynomial, lead, vec![(row, coefficient)]);
        self.schedule(multiple);
    }

    /// Subtracts a divisor that leads with a remainder of the last degree, and whose initial form is
    /// known to cancel with the rows'.
    pub fn cancel(&mut self, remainder: Remainder<F::Elem>, divisor: usize) {
        let multipliers = self.negated(remainder.coefficients);
        let multiple = self.new_multiple(divisor, &remainder.monomial, multipliers);
        self.advance(multiple);
    }

    fn negated(&self, mut vector: SparseVector<F::Elem>) -> SparseVector<F::Elem> {
        vector.iter_mut().for_each(|(_, c)| *c = self.field.neg(c));
        vector
    }

    fn new_multiple(
        &mut self,
        polynomial: usize,
        lead: &[u32],
        multipliers: SparseVector<F::Elem>,
    ) -> usize {
        let shift = quotient(lead, self.lead(polynomial));
        let shift_degree = self.order.degree(&shift);
        let highest = self.polynomials[polynomial].last().map_or(0, |part| part.degree);
        for (row, multiplier) in &multipliers {
            let reach = &mut self.reach[*row as usize];
            *reach = (*reach).max(Some(shift_degree + highest));
            self.stored_bytes += size_of::<(u32, F::Elem)>() + self.field.heap_bytes(multiplier);
        }
        self.stored_bytes += 2 * size_of::<Multiple<F::Elem>>();
        let shift = self.table.intern(&shift);
        self.multiples.push(Multiple { polynomial, shift, shift_degree, part: 0, multipliers });
        self.multiples.len() - 1
    }

    fn advance(&mut self, multiple: usize) {
        self.multiples[multiple].part += 1;
        self.schedule(multiple);
    }

    fn schedule(&mut self, number: usize) {
        let Multiple { polynomial, shift_degree, part, .. } = self.multiples[number];
        if let Some(part) = self.polynomials[polynomial].get(part)
            && shift_degree + part.degree <= self.top_degree
        {
            self.agenda.entry(shift_degree + part.degree).or_default().push(number);
        }
    }

    /// The next degree in which a row may have terms.
    pub fn next_degree(&self) -> Option<u64> {
        self.agenda.keys().next().copied()
    }

    /// Divides the rows' terms of this degree, which is not above the next. The remainders descend.
    pub fn divide(&mut self, degree: u64) -> Result<Vec<Remainder<F::Elem>>> {
        let mut due = self.agenda.remove(&degree).unwrap_or_default();
        let Self { multiples, reach, .. } = self;
        due.retain(|&multiple| {
            let multipliers = &mut multiples[multiple].multipliers;
            multipliers.retain(|(row, _)| reach[*row as usize].is_some());
            !multipliers.is_empty()
        });
        let mut entries = 0;
        for &multiple in &due {
            entries += self.scatter(multiple, 0)?;
            self.claim_memory(entries)?;
        }
        let mut work = Accumulator::new(self.field);
        let mut remainders = Vec::new();
        while let Some((_, id)) = self.queue.pop() {
            let coefficients = self.gather(id, &mut work)?;
            if coefficients.is_empty() {
                continue;
            }
            let monomial = self.table.monomial(id);
            self.budget.spend(cost::SORT_KEY + self.divisors_beside(&monomial).len())?;
            let Some(divisor) = self.divisor_of(&monomial) else {
                remainders.push(Remainder { monomial, coefficients });
                continue;
            };
            let multiple = self.new_multiple(divisor, &monomial, self.negated(coefficients));
            // Its leading term cancels the monomial, and so is left out.
            entries += self.scatter(multiple, 1)?;
            due.push(multiple);
            self.claim_memory(entries)?;
        }
        due.into_iter().for_each(|multiple| self.advance(multiple));
        Ok(remainders)
    }

    /// Enters the multiple's current part in the columns, from one term on. Gives how many those are.
    fn scatter(&mut self, multiple: usize, first_term: usize) -> Result<usize> {
        let Multiple { polynomial, shift, part, .. } = self.multiples[multiple];
        let terms = &self.polynomials[polynomial][part].terms;
        self.budget.spend(cost::ROW + cost::TERM * terms.len())?;
        for (term, (monomial, _)) in (0..).zip(terms).skip(first_term) {
            let id = self.table.product(shift, *monomial);
            if self.columns.len() <= id as usize {
                self.columns.resize_with(self.table.len(), Vec::new);
            }
            let column = &mut self.columns[id as usize];
            if column.is_empty() {
                self.queue.push((term_key(self.order, self.table.get(id)), id));
            }
            column.push(Contribution { multiple: multiple as u32, term });
        }
        Ok(terms.len())
    }

    /// The monomial's coefficient in each row.
    fn gather(
        &mut self,
        monomial: MonomialId,
        work: &mut Accumulator<F>,
    ) -> Result<SparseVector<F::Elem>> {
        let mut spent = cost::SORT_KEY;
        for contribution in std::mem::take(&mut self.columns[monomial as usize]) {
            let Multiple { polynomial, part, ref multipliers, .. } =
                self.multiples[contribution.multiple as usize];
            let (_, c) = &self.polynomials[polynomial][part].terms[contribution.term as usize];
            spent += multipliers.len() * self.field.cost(c).max(self.field.cost(&multipliers[0].1));
            work.add_multiple(c, multipliers);
        }
        self.budget.spend(spent)?;
        Ok(work.drain())
    }

    /// The terms that these rows have above the last degree, in no particular sequence.
    pub fn tails(&mut self, rows: &[u32]) -> Result<Vec<Terms<F::Elem>>> {
        let Self { field, table, budget, .. } = self;
        let place_of: HashMap<u32, usize> = rows.iter().copied().zip(0..).collect();
        let mut memory = budget.reservation();
        // For each monomial that is met, one sum for each row.
        let mut first_sum: HashMap<MonomialId, usize> = HashMap::new();
        let mut met = Vec::new();
        let mut sums: Vec<F::Sum> = Vec::new();
        for multiple in self.agenda.values().flatten().map(|&number| &self.multiples[number]) {
            let wanted = |(row, _): &(u32, F::Elem)| place_of.get(row).copied();
            let multipliers: Vec<_> =
                multiple.multipliers.iter().filter_map(|m| Some((wanted(m)?, &m.1))).collect();
            budget.spend(cost::LOOKUP * multiple.multipliers.len())?;
            let Some(&(_, sample)) = multipliers.first() else { continue };
            let parts = self.polynomials[multiple.polynomial][multiple.part..].iter();
            for part in parts.take_while(|p| multiple.shift_degree + p.degree <= self.top_degree) {
                let product = field.cost(sample).max(field.cost(&part.terms[0].1));
                budget.spend(part.terms.len() * (cost::TERM + multipliers.len() * product))?;
                for (monomial, c) in &part.terms {
                    let id = table.product(multiple.shift, *monomial);
                    let first = *first_sum.entry(id).or_insert_with(|| {
                        met.push(id);
                        sums.resize_with(met.len() * rows.len(), F::Sum::default);
                        sums.len() - rows.len()
                    });
                    for &(place, multiplier) in &multipliers {
                        field.add_product(&mut sums[first + place], multiplier, c);
                    }
                }
            }
            let bytes = 2 * size_of::<F::Sum>() + field.heap_bytes(sample);
            memory.resize(sums.len() * (bytes + size_of::<Monomial>()))?;
        }
        let mut tails = vec![Vec::new(); rows.len()];
        for (&id, sums) in met.iter().zip(sums.chunks_mut(rows.len())) {
            for (tail, sum) in tails.iter_mut().zip(sums) {
                let value = field.take(sum);
                if !field.is_zero(&value) {
                    tail.push((table.monomial(id), value));
                }
            }
        }
        Ok(tails)
    }

    /// An open row as a vector: a term for each of its multiples, whose last entry is the number of
    /// the polynomial.
    pub fn combination(&self, row: u32) -> Result<Terms<F::Elem>> {
        self.budget.spend(cost::LOOKUP * self.multiples.len())?;
        let term = |multiple: &Multiple<F::Elem>| {
            let coefficient = entry(&multiple.multipliers, row)?.clone();
            let shift = self.table.get(multiple.shift).iter().copied();
            Some((shift.chain([multiple.polynomial as u32]).collect(), coefficient))
        };
        Ok(self.multiples.iter().filter_map(term).collect())
    }

    fn claim_memory(&mut self, contributions: usize) -> Result<()> {
        let columns = self.columns.len() * size_of::<Vec<Contribution>>();
        let matrix = contributions * size_of::<Contribution>();
        self.memory.resize(self.stored_bytes + self.table.bytes() + columns + matrix)
    }
}
