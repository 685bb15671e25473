//! The relations of the lattice L in K[z, s], degree by degree.
//!
//! They are no ideal, but at a generic stalk they behave like one. Differentiating a relation in c_i
//! gives z_i times it, plus smaller terms. So leading terms, and the rows that add nothing, stay so
//! when they are multiplied by a monomial.

use std::ops::Range;

use super::echelon::{Echelon, Term};
use super::numbering::Numbering;
use super::stalk::{Stalk, Transform};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// An operator that kills f^s.
struct Source {
    transform: Transform,
    /// The least monomials whose rows added nothing.
    redundant: Vec<Monomial>,
}

pub struct Relations<'a> {
    field: &'a SmallField,
    sources: Vec<Source>,
    numbering: Numbering<'a>,
    /// It has a column for each numbered monomial.
    echelon: Echelon<'a>,
    budget: &'a Budget,
}

/// Monomials that generate L over K[s].
pub struct Generators {
    /// Their numbers, ascending.
    pub columns: Vec<u32>,
    /// The rank of the module that they and their known relations present.
    pub rank: usize,
    /// Up to this degree, every monomial is known in terms of them.
    pub reach: u32,
    /// The highest degree of one of them, and of one of their relations.
    pub degree: u32,
    pub relation_degree: u32,
}

impl Generators {
    /// A reduced vector within reach, with the generators as its columns.
    pub fn renumber(&self, vector: Vec<Term>) -> Vec<Term> {
        let place = |column| self.columns.binary_search(&column).expect("it is reduced") as u32;
        vector.into_iter().map(|term| Term { column: place(term.column), ..term }).collect()
    }
}

impl<'a> Relations<'a> {
    pub fn new(stalk: &Stalk<'a>, annihilators: &[Terms<u32>], budget: &'a Budget) -> Result<Self> {
        let mut sources = Vec::new();
        for operator in annihilators {
            let transform = stalk.transform(operator, budget)?;
            sources.push(Source { transform, redundant: Vec::new() });
        }
        sources.sort_by_key(|source| (source.transform.degree, source.transform.length()));
        Ok(Self {
            field: stalk.field,
            sources,
            numbering: Numbering::new(stalk.weights(), budget),
            echelon: Echelon::new(stalk.field, budget),
            budget,
        })
    }

    pub fn next_degree(&self) -> u32 {
        self.numbering.next_degree()
    }

    /// Whether every operator has given a row.
    pub fn has_used_all(&self) -> bool {
        self.sources.iter().all(|source| source.transform.degree < self.next_degree())
    }

    /// Adds the rows of the next degree.
    pub fn extend(&mut self) -> Result<()> {
        let degree = self.next_degree();
        self.echelon.add_columns(self.numbering.extend()?.len(), degree)?;
        for Source { transform, redundant } in &mut self.sources {
            let Some(rest) = degree.checked_sub(transform.degree) else { break };
            for number in self.numbering.of_degree(rest) {
                let monomial = &self.numbering.monomials[number as usize];
                if redundant.iter().any(|known| divides(known, monomial)) {
                    continue;
                }
                let row = transform.apply(self.field, monomial, &self.numbering, self.budget)?;
                if !self.echelon.insert(&row)? {
                    redundant.push(monomial.clone());
                }
            }
        }
        self.echelon.interreduce()
    }

    /// The least leading terms, with the value 1.
    pub fn corners(&self) -> Vec<Term> {
        let power =
            |monomial: &Monomial| self.echelon.leading_power(self.numbering.number(monomial));
        let corner = |(column, monomial): (u32, &Monomial)| {
            let own = power(monomial)?;
            let is_least = monomial.predecessors().all(|m| power(&m).is_none_or(|p| p > own));
            is_least.then_some(Term { column, power: own, value: 1 })
        };
        (0..).zip(&self.numbering.monomials).filter_map(corner).collect()
    }

    /// `None` until all monomials of some degree are known in terms of smaller ones.
    pub fn generators(&self) -> Option<Generators> {
        let is_eliminated = |column: u32| self.echelon.leading_power(column) == Some(0);
        let is_full = |&degree: &u32| self.numbering.of_degree(degree).all(is_eliminated);
        // Every monomial of a higher degree is a multiple of one in such a band.
        let band = self.numbering.weights.iter().copied().fold(1, u32::max);
        let starts_band = |&degree: &u32| (degree..degree + band).all(|degree| is_full(&degree));
        let first_full = (0..(self.next_degree() + 1).saturating_sub(band)).find(starts_band)?;
        let reach = (first_full..self.next_degree()).take_while(is_full).last()?;
        let lower = 0..self.numbering.of_degree(first_full).start;
        let columns: Vec<u32> = lower.filter(|&column| !is_eliminated(column)).collect();
        let relation_degree = |&column: &u32| {
            Some(self.echelon.column_degree(column) + self.echelon.leading_power(column)?)
        };
        let relation_degrees: Vec<u32> = columns.iter().filter_map(relation_degree).collect();
        Some(Generators {
            rank: columns.len() - relation_degrees.len(),
            reach,
            degree: first_full.saturating_sub(1),
            relation_degree: relation_degrees.into_iter().max().unwrap_or(0),
            columns,
        })
    }

    pub fn column_degree(&self, column: u32) -> u32 {
        self.echelon.column_degree(column)
    }

    /// The relation that leads in this column, if there is one.
    pub fn relation(&self, column: u32) -> Vec<Term> {
        self.echelon.row(column)
    }

    pub fn of_degree(&self, degree: u32) -> Range<u32> {
        self.numbering.of_degree(degree)
    }

    pub fn normal_form(&mut self, vector: &[Term]) -> Result<Vec<Term>> {
        self.echelon.normal_form(vector)
    }

    /// The normal form of a column's monomial times an operator.
    pub fn product(&mut self, column: u32, operator: &Transform) -> Result<Vec<Term>> {
        let monomial = &self.numbering.monomials[column as usize];
        let vector = operator.apply(self.field, monomial, &self.numbering, self.budget)?;
        self.echelon.normal_form(&vector)
    }
}
