//! The basis in any order, by way of the one in `degrevlex`.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::orders::{homogeneous_ring_of, ring_of};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring};
use crate::algebra::linear::span::{Insertion, Span};
use crate::algebra::linear::sparse::{Accumulator, Coordinates, SparseVector};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{from_monomial, homogenised, resized};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

pub fn converted_basis<F: Field>(
    field: &F,
    generators: &[Terms<F::Elem>],
    order: &Order,
    budget: &Budget,
) -> Result<Generators<F>> {
    let variables = order.variables();
    let ring = Ring::degrevlex(variables);
    let mut basis = Basis::complete(field, &ring, generators, budget)?;
    let staircase = Staircase { variables, corners: &basis.leads() };
    if staircase.is_finite() {
        let standard = staircase.monomials(budget)?;
        return by_linear_algebra(Quotient::new(field, basis, standard, budget), order, budget);
    }
    by_homogenising(field, &basis.reduced(|_| true)?, order, budget)
}

/// A basis in a graded order homogenises to generators of the projective closure. Its basis is found
/// degree by degree, without the falls of degree that make other orders slow.
fn by_homogenising<F: Field>(
    field: &F,
    graded: &[Terms<F::Elem>],
    order: &Order,
    budget: &Budget,
) -> Result<Generators<F>> {
    budget.report("changing the order", 0, None);
    let generators: Vec<_> = graded.iter().map(|terms| homogenised(terms)).collect();
    let ring = homogeneous_ring_of(order);
    let homogeneous = Basis::complete(field, &ring, &generators, budget)?.elements(|_| true);
    let mut elements: Vec<_> = homogeneous.iter().map(|g| resized(g, order.variables())).collect();
    // A divisor retires the multiples that came before it.
    order.sort_from_one(&mut elements, |element| element.leading_monomial());
    elements.reverse();
    Basis::from_reduced(field, &ring_of(order), &elements, budget)?.reduced(|_| true)
}

/// The finite quotient, on the standard monomials of its first basis.
struct Quotient<'a, F: Field> {
    field: &'a F,
    basis: Basis<'a, F>,
    standard: Vec<Monomial>,
    coordinates: Coordinates<Monomial>,
    /// For each variable that has been needed, its product with each standard monomial.
    matrices: HashMap<usize, Vec<SparseVector<F::Elem>>>,
    budget: &'a Budget,
    memory: Reservation,
}

impl<'a, F: Field> Quotient<'a, F> {
    fn new(field: &'a F, basis: Basis<'a, F>, standard: Vec<Monomial>, budget: &'a Budget) -> Self {
        let mut coordinates = Coordinates::new();
        coordinates.vector(standard.iter().map(|monomial| (monomial.clone(), ())));
        let memory = budget.reservation();
        Self { field, basis, standard, coordinates, matrices: HashMap::new(), budget, memory }
    }

    fn vectors(&mut self, monomials: Vec<Monomial>) -> Result<Vec<SparseVector<F::Elem>>> {
        let monomials: Vec<_> =
            monomials.into_iter().map(|m| from_monomial(self.field, m)).collect();
        let normal_forms = self.basis.normal_forms(&monomials)?.into_iter();
        let vectors: Vec<_> = normal_forms.map(|terms| self.coordinates.vector(terms)).collect();
        self.memory.grow(vectors.iter().map(|vector| size_of_val(&vector[..])).sum())?;
        Ok(vectors)
    }

    fn times(
        &mut self,
        variable: usize,
        vector: &[(u32, F::Elem)],
    ) -> Result<SparseVector<F::Elem>> {
        if !self.matrices.contains_key(&variable) {
            let products = self.standard.iter().map(|m| m.times_variable(variable)).collect();
            let matrix = self.vectors(products)?;
            self.matrices.insert(variable, matrix);
        }
        let matrix = &self.matrices[&variable];
        let mut sum = Accumulator::new(self.field);
        for (place, coefficient) in vector {
            let column = &matrix[*place as usize];
            self.budget.spend(cost::ENTRY + column.len() * self.field.cost(coefficient))?;
            sum.add_multiple(coefficient, column);
        }
        let product = sum.drain();
        self.memory.grow(size_of_val(&product[..]))?;
        Ok(product)
    }
}

/// Faugère, Gianni, Lazard and Mora, "Efficient computation of zero-dimensional Gröbner bases by
/// change of ordering": a monomial is standard if it is independent of the smaller ones.
fn by_linear_algebra<F: Field>(
    mut quotient: Quotient<F>,
    order: &Order,
    budget: &Budget,
) -> Result<Generators<F>> {
    let field = quotient.field;
    let size = quotient.standard.len() as u64;
    let mut span = Span::new(field, budget);
    let mut standard: Vec<Monomial> = Vec::new();
    let mut vectors: HashMap<Monomial, SparseVector<F::Elem>> = HashMap::new();
    let mut elements: Generators<F> = Vec::new();
    let one = Monomial::one(order.variables());
    let mut candidates = BTreeMap::new();
    candidates.insert(order.key(&one), one);
    while let Some((_, monomial)) = candidates.pop_first() {
        budget.spend(cost::SORT_KEY + elements.len())?;
        if elements.iter().any(|element| divides(element.leading_monomial(), &monomial)) {
            continue;
        }
        budget.report("changing the order", standard.len() as u64, Some(size));
        // In the lexicographic order, the last variable's matrix is usually the only one needed.
        let vector = match monomial.support().next_back().filter(|_| monomial.degree() > 1) {
            Some(last) => {
                quotient.times(last, &vectors[&monomial.with_exponent(last, monomial[last] - 1)])?
            }
            None => quotient.vectors(vec![monomial.clone()])?.remove(0),
        };
        match span.insert_or_express(&vector)? {
            Insertion::Kept => {
                for multiple in (0..order.variables()).map(|i| monomial.times_variable(i)) {
                    candidates.insert(order.key(&multiple), multiple);
                }
                vectors.insert(monomial.clone(), vector);
                standard.push(monomial);
            }
            Insertion::Combination(combination) => {
                let mut element = from_monomial(field, monomial);
                for (place, coefficient) in combination.iter().rev() {
                    element.push((standard[*place as usize].clone(), field.neg(coefficient)));
                }
                elements.push(element);
            }
        }
    }
    Ok(elements)
}
