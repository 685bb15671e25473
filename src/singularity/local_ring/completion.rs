//! Buchberger's algorithm for power series, by ascending degree.
//!
//! The rows are the generators and the S-polynomials of Schreyer's frame: for each element, one for
//! each minimal monomial that takes its leading monomial into the ideal of the earlier ones. A row
//! whose remainder is not zero gives a new element, which is a polynomial. After each degree the
//! leading monomials are final up to there. But a row whose remainder is zero may stay open for ever.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::division::{Division, Remainder, term_key};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::echelon::echelon;
use crate::algebra::linear::rows::Row;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::{Monomial, coprime, divides, lcm};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A generator, or the S-polynomial of two elements.
pub struct Origin {
    /// The leading monomial of the generator, or the one that cancels.
    pub monomial: Monomial,
    /// The generator, or the later element.
    pub polynomial: usize,
    earlier: Option<usize>,
}

/// A pair of the newest element with an earlier one.
struct Pair {
    lcm: Monomial,
    earlier: usize,
    /// Whether Buchberger's product criterion shows that it reduces to zero.
    is_coprime: bool,
}

/// The generators are numbered from 0, and the elements after them.
pub struct Completion<'a, F: Field> {
    field: &'a F,
    order: &'a Order,
    budget: &'a Budget,
    pub division: Division<'a, F>,
    generators: usize,
    elements: usize,
    is_ideal: bool,
    waiting: BTreeMap<u64, Vec<Origin>>,
    /// A later row has a smaller leading term in Schreyer's order.
    pub open: BTreeMap<u32, Origin>,
    /// The rows that have given an element.
    pub fruitful: Vec<u32>,
    /// If it is known, the ascending list of the rows that will. No other is then divided.
    pub trace: Option<&'a [u32]>,
    /// If they are wanted, the rows that have come to zero, as `Division::combination` gives them.
    pub syzygies: Option<Vec<Terms<F::Elem>>>,
}

impl<'a, F: Field> Completion<'a, F> {
    /// For an ideal. No generator may be zero.
    pub fn of_ideal(
        field: &'a F,
        order: &'a Order,
        generators: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        Self::new(field, order, generators.to_vec(), None, budget)
    }

    /// For a submodule of a free module, up to a degree.
    pub fn of_module(
        field: &'a F,
        order: &'a Order,
        generators: Vec<Terms<F::Elem>>,
        top_degree: u64,
        budget: &'a Budget,
    ) -> Result<Self> {
        Self::new(field, order, generators, Some(top_degree), budget)
    }

    fn new(
        field: &'a F,
        order: &'a Order,
        generators: Vec<Terms<F::Elem>>,
        module_degree: Option<u64>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let entries = order.variables() + usize::from(module_degree.is_some());
        let top_degree = module_degree.unwrap_or(u64::MAX);
        let mut completion = Self {
            field,
            order,
            budget,
            division: Division::new(field, order, entries, top_degree, budget),
            generators: generators.len(),
            elements: 0,
            is_ideal: module_degree.is_none(),
            waiting: BTreeMap::new(),
            open: BTreeMap::new(),
            fruitful: Vec::new(),
            trace: None,
            syzygies: None,
        };
        for mut terms in generators {
            budget.spend(cost::SORT_KEY * terms.len())?;
            sort_by_key(&mut terms, |(monomial, _)| term_key(order, monomial));
            terms.reverse();
            let polynomial = completion.division.keep(terms)?;
            let monomial = completion.division.lead(polynomial).into();
            completion.await_degree(Origin { monomial, polynomial, earlier: None });
        }
        Ok(completion)
    }

    /// The numbers of the elements, whose leading monomials descend.
    pub fn elements(&self) -> std::ops::Range<usize> {
        self.generators..self.generators + self.elements
    }

    pub fn corners(&self) -> Vec<Monomial> {
        self.elements().map(|element| self.division.lead(element).into()).collect()
    }

    pub fn basis(&self) -> Vec<Terms<F::Elem>> {
        self.elements().map(|element| self.division.terms(element)).collect()
    }

    /// What breaks ties in Schreyer's order: the later element is the greater, and every generator
    /// is above them.
    pub fn rank(&self, polynomial: usize) -> u32 {
        polynomial.checked_sub(self.generators).unwrap_or(self.elements + polynomial) as u32
    }

    fn await_degree(&mut self, origin: Origin) {
        self.waiting.entry(self.order.degree(&origin.monomial)).or_default().push(origin);
    }

    /// `None` once the elements are a standard basis.
    pub fn next_degree(&self) -> Option<u64> {
        let of_open_rows = self.division.next_degree().filter(|_| !self.open.is_empty());
        self.waiting.keys().next().copied().into_iter().chain(of_open_rows).min()
    }

    /// Finds the elements of the next degree.
    pub fn step(&mut self, degree: u64) -> Result<()> {
        // What is left of closed rows must leave the agenda.
        while let Some(stale) = self.division.next_degree().filter(|&next| next < degree) {
            self.division.divide(stale)?;
        }
        self.open_rows(degree);
        let remainders = self.division.divide(degree)?;
        if !remainders.is_empty() {
            self.add_elements(remainders)?;
        }
        let rows = self.open.keys().copied();
        let ended: Vec<u32> = rows.filter(|&row| self.division.ends_by(row, degree)).collect();
        ended.into_iter().try_for_each(|row| self.close_as_zero(row))
    }

    fn open_rows(&mut self, degree: u64) {
        let mut origins = self.waiting.remove(&degree).unwrap_or_default();
        sort_by_key(&mut origins, |origin| {
            let mut key = term_key(self.order, &origin.monomial);
            key.push(self.rank(origin.polynomial).into());
            key
        });
        for origin in origins.into_iter().rev() {
            let row = self.division.open_row();
            if self.trace.is_some_and(|trace| trace.binary_search(&row).is_err()) {
                self.division.close_row(row);
                continue;
            }
            self.division.add(row, self.field.one(), origin.polynomial, &origin.monomial);
            if let Some(earlier) = origin.earlier {
                self.division.add(row, self.field.minus_one(), earlier, &origin.monomial);
            }
            self.open.insert(row, origin);
        }
    }

    /// Gives up a row that is known to be of no use.
    pub fn close(&mut self, row: u32) {
        self.open.remove(&row);
        self.division.close_row(row);
    }

    fn close_as_zero(&mut self, row: u32) -> Result<()> {
        if let Some(syzygies) = &mut self.syzygies {
            syzygies.push(self.division.combination(row)?);
        }
        self.close(row);
        Ok(())
    }

    /// Makes elements whose initial forms are the echelon form of the remainders, and divides by them.
    fn add_elements(&mut self, remainders: Vec<Remainder<F::Elem>>) -> Result<()> {
        let (rows, initial_forms): (Vec<_>, Vec<_>) =
            self.independent_rows(&remainders)?.into_iter().unzip();
        let tails = self.division.tails(&rows)?;
        let elements = self.echelon_form(&remainders, initial_forms, tails)?;
        let mut remainders = remainders.into_iter();
        for element in elements {
            let lead = element.leading_monomial();
            let at_lead = remainders.find(|remainder| remainder.monomial == *lead);
            let number = self.division.keep_divisor(element)?;
            self.division.cancel(at_lead.expect("independent rows lead in this degree"), number);
            self.elements += 1;
            self.add_pairs(number)?;
        }
        self.fruitful.extend(&rows);
        rows.into_iter().try_for_each(|row| self.close_as_zero(row))
    }

    /// Chooses from the last row. The remainder of a row that may be given up is a combination of
    /// later rows' remainders, so the choice does not depend on when that is found out.
    fn independent_rows(
        &self,
        remainders: &[Remainder<F::Elem>],
    ) -> Result<Vec<(u32, SparseVector<F::Elem>)>> {
        let mut by_row: BTreeMap<u32, SparseVector<F::Elem>> = BTreeMap::new();
        for (column, remainder) in (0..).zip(remainders) {
            for (row, coefficient) in &remainder.coefficients {
                by_row.entry(*row).or_default().push((column, coefficient.clone()));
            }
        }
        let mut span = Span::new(self.field, self.budget);
        let mut independent = Vec::new();
        while let Some((row, vector)) = by_row.pop_last() {
            if span.insert(&vector)? {
                independent.push((row, vector));
            }
        }
        Ok(independent)
    }

    /// Of polynomials whose initial forms are given on the remainders' monomials.
    fn echelon_form(
        &self,
        remainders: &[Remainder<F::Elem>],
        initial_forms: Vec<SparseVector<F::Elem>>,
        tails: Vec<Terms<F::Elem>>,
    ) -> Result<Vec<Terms<F::Elem>>> {
        let mut column_of: HashMap<Monomial, u32> =
            tails.iter().flat_map(|tail| monomials(tail)).map(|m| (m.clone(), 0)).collect();
        self.budget.spend(cost::SORT_KEY * column_of.len())?;
        let mut columns: Vec<Monomial> = column_of.keys().cloned().collect();
        sort_by_key(&mut columns, |monomial| term_key(self.order, monomial));
        columns.extend(remainders.iter().rev().map(|remainder| remainder.monomial.clone()));
        columns.reverse();
        column_of.extend(columns.iter().cloned().zip(0..));

        let row = |(mut vector, tail): (SparseVector<F::Elem>, Terms<F::Elem>)| {
            vector.extend(tail.into_iter().map(|(monomial, c)| (column_of[&monomial], c)));
            Row::from(vector)
        };
        let rows: Vec<_> = initial_forms.into_iter().zip(tails).map(row).collect();
        let no_pivots = columns.iter().map(|_| None).collect();
        let to_terms = |row: &Row<F::Elem>| {
            let monomials = row.columns.iter().map(|&column| columns[column as usize].clone());
            monomials.zip(row.coefficients.iter().cloned()).collect()
        };
        Ok(echelon(self.field, no_pivots, rows, self.budget)?.iter().map(to_terms).collect())
    }

    /// The newest element's part of Schreyer's frame, less what the product criterion settles.
    fn add_pairs(&mut self, element: usize) -> Result<()> {
        let lead = Monomial::from(self.division.lead(element));
        let earlier = self.division.divisors_beside(&lead).iter().filter(|&&old| old != element);
        let pair = |&earlier: &usize| {
            let other = self.division.lead(earlier);
            Pair {
                lcm: lcm(&lead, other),
                earlier,
                is_coprime: self.is_ideal && coprime(&lead, other),
            }
        };
        let mut pairs: Vec<Pair> = earlier.map(pair).collect();
        sort_by_key(&mut pairs, |pair| (pair.lcm.degree(), !pair.is_coprime));
        let mut minimal: Vec<Monomial> = Vec::new();
        for Pair { lcm: monomial, earlier, is_coprime } in pairs {
            self.budget.spend(cost::TERM + minimal.len())?;
            if minimal.iter().any(|kept| divides(kept, &monomial)) {
                continue;
            }
            minimal.push(monomial.clone());
            if !is_coprime {
                self.await_degree(Origin { monomial, polynomial: element, earlier: Some(earlier) });
            }
        }
        Ok(())
    }
}
