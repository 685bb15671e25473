//! From the relations to L/L', and the minimal polynomial of s on it.

use super::echelon::{Echelon, Term};
use super::relations::{Generators, Relations};
use super::stalk::Transform;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::linear::krylov::first_relation;
use crate::algebra::linear::sparse::Coordinates;
use crate::algebra::polynomials::univariate::lcm;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// L/L'.
pub struct Cokernel<'a> {
    field: &'a SmallField,
    relations: Relations<'a>,
    generators: Generators,
    /// It has a column for each generator.
    presentation: Echelon<'a>,
    /// Away from its roots, the relations gave L/L' even before their torsion was removed.
    pub excess: Vec<u32>,
    budget: &'a Budget,
}

impl<'a> Cokernel<'a> {
    /// The generators must present a module of L's rank, and reach as far as their products with f.
    pub fn new(
        field: &'a SmallField,
        mut relations: Relations<'a>,
        generators: Generators,
        f: &Transform,
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut presentation = Echelon::new(field, budget);
        let mut known = Vec::new();
        for &column in &generators.columns {
            presentation.add_columns(1, relations.column_degree(column))?;
            known.push(generators.renumber(relations.relation(column)));
        }
        known.retain(|relation| !relation.is_empty());
        for relation in &known {
            presentation.insert(relation)?;
        }
        // P(s) f^s -> P(s + 1) f^(s+1) takes L onto L', and so generators to generators.
        for &column in &generators.columns {
            presentation.insert(&generators.renumber(relations.product(column, f)?))?;
        }
        presentation.interreduce()?;
        // L has no torsion, so it is the module presented, modulo the torsion of that.
        let mut excess = vec![field.one()];
        for relation in saturation(field, &known, generators.columns.len(), budget)? {
            let order = order_in(field, &mut presentation, relation.clone(), budget)?;
            excess = lcm(field, &excess, &order);
            presentation.insert(&relation)?;
        }
        Ok(Self { field, relations, generators, presentation, excess, budget })
    }

    /// What kills the class of f^s at a generic stalk kills its derivatives in c, which span the rest.
    pub fn minimal_polynomial(&mut self) -> Result<Vec<u32>> {
        self.order_of(&[Term { column: 0, power: 0, value: 1 }])
    }

    /// The same on the submodule that the monomials of the highest degree within reach generate. If
    /// no variable is fixed, that is the whole module at every point but the origin.
    pub fn minimal_polynomial_off_origin(&mut self) -> Result<Vec<u32>> {
        let random =
            |column| Term { column, power: 0, value: rand::random_range(0..self.field.prime()) };
        let form: Vec<Term> = self.relations.of_degree(self.generators.reach).map(random).collect();
        self.order_of(&form)
    }

    /// For a vector in K[z, s].
    fn order_of(&mut self, vector: &[Term]) -> Result<Vec<u32>> {
        let vector = self.generators.renumber(self.relations.normal_form(vector)?);
        order_in(self.field, &mut self.presentation, vector, self.budget)
    }
}

/// The monic polynomial of least degree that kills a vector's class. There must be one.
fn order_in(
    field: &SmallField,
    presentation: &mut Echelon,
    mut vector: Vec<Term>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let mut coordinates = Coordinates::new();
    let next_power = || {
        let reduced = presentation.normal_form(&vector)?;
        vector = reduced.iter().map(|term| Term { power: term.power + 1, ..*term }).collect();
        Ok(coordinates.vector(reduced.iter().map(|term| ((term.column, term.power), term.value))))
    };
    first_relation(field, next_power, budget)
}

fn transposed(rows: &[Vec<Term>], columns: usize) -> Vec<Vec<Term>> {
    let mut transposed = vec![Vec::new(); columns];
    for (row, terms) in (0..).zip(rows) {
        for term in terms {
            transposed[term.column as usize].push(Term { column: row, ..*term });
        }
    }
    transposed
}

/// A basis of the vectors that have a multiple in the span of these independent rows. If the square
/// matrix B is a basis of the columns' span, the rows' matrix is B U, and that basis is U.
fn saturation(
    field: &SmallField,
    rows: &[Vec<Term>],
    width: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Term>>> {
    let columns = transposed(rows, width);
    let mut span = Echelon::new(field, budget);
    span.add_columns(rows.len(), 0)?;
    for column in &columns {
        span.insert(column)?;
    }
    let mut quotients = Vec::new();
    for column in &columns {
        let mut quotient = Vec::new();
        let remainder = span.divide(column, &mut |term| quotient.push(term))?;
        debug_assert!(remainder.is_empty());
        quotients.push(quotient);
    }
    Ok(transposed(&quotients, rows.len()))
}
