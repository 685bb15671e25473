//! Packed polynomials, and their products by a monomial on the left: the one place where a Weyl
//! algebra differs from a commutative ring.

use std::rc::Rc;

use hashbrown::HashMap;

use super::packed::{Packed, PackedSet, Packing, difference};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// What a remembered product takes besides its terms.
const BYTES_PER_PRODUCT: usize = 128;

/// The leading term is first; the others are in no particular order.
pub struct PackedPolynomial<E> {
    pub monomials: Vec<u64>,
    pub coefficients: Rc<[E]>,
}

impl<E> PackedPolynomial<E> {
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// The leading monomial. The polynomial must not be zero.
    pub fn lead(&self) -> &[u64] {
        &self.monomials[..self.monomials.len() / self.len()]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.monomials[..]) + size_of_val(&self.coefficients[..])
    }
}

/// `shift * polynomial`, where the shift holds no operator and so only moves the terms.
pub struct Product<E> {
    pub shift: Packed,
    pub polynomial: Rc<PackedPolynomial<E>>,
}

/// Names a monomial in the operators times one of a basis's elements.
#[derive(PartialEq, Eq, Hash)]
struct ProductName {
    element: usize,
    operators: Packed,
}

/// A commutator, as what it does to packed monomials.
struct Rule {
    operator: usize,
    variable: usize,
    /// The operator.
    raise: Packed,
    /// The commutator's value over its variable.
    lower: Packed,
}

/// Makes products, and remembers those by operators: the rest of a monomial only shifts the terms.
pub struct Multiplier<'a, F: Field> {
    field: &'a F,
    packing: Packing,
    rules: Vec<Rule>,
    integers: HashMap<u32, F::Elem>,
    known: HashMap<ProductName, Rc<PackedPolynomial<F::Elem>>>,
    bytes: usize,
}

impl<'a, F: Field> Multiplier<'a, F> {
    pub fn new(field: &'a F, ring: &Ring, packing: Packing) -> Result<Self> {
        let mut rules = Vec::new();
        for rule in &ring.commutators {
            let lower = difference(&packing.pack(&rule.value)?, &packing.variable(rule.variable));
            let raise = packing.variable(rule.operator);
            rules.push(Rule { operator: rule.operator, variable: rule.variable, raise, lower });
        }
        Ok(Self {
            field,
            packing,
            rules,
            integers: HashMap::new(),
            known: HashMap::new(),
            bytes: 0,
        })
    }

    pub fn forget(&mut self) {
        self.known.clear();
        self.bytes = 0;
    }

    /// Of the products that it remembers.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// `monomial * polynomial`, for the basis's element of this number.
    pub fn multiply(
        &mut self,
        mut shift: Packed,
        element: usize,
        polynomial: &Rc<PackedPolynomial<F::Elem>>,
        budget: &Budget,
    ) -> Result<Product<F::Elem>> {
        let mut name = ProductName { element, operators: self.take_operators(&mut shift) };
        // Takes operators off until a known product is left, and then puts them back.
        let mut missing = Vec::new();
        let mut product = loop {
            let Some(rule) = self.last_rule_in(&name.operators) else { break polynomial.clone() };
            if let Some(known) = self.known.get(&name) {
                break known.clone();
            }
            let operators = difference(&name.operators, &self.rules[rule].raise);
            missing.push((rule, std::mem::replace(&mut name, ProductName { element, operators })));
        };
        for (rule, name) in missing.into_iter().rev() {
            product = Rc::new(self.apply(rule, &product, budget)?);
            self.bytes += BYTES_PER_PRODUCT + product.bytes();
            self.known.insert(name, product.clone());
        }
        Ok(Product { shift, polynomial: product })
    }

    /// The same for any polynomial, with nothing remembered.
    pub fn multiply_once(
        &mut self,
        mut shift: Packed,
        polynomial: &Rc<PackedPolynomial<F::Elem>>,
        budget: &Budget,
    ) -> Result<Product<F::Elem>> {
        let operators = self.take_operators(&mut shift);
        let mut product = polynomial.clone();
        for rule in 0..self.rules.len() {
            for _ in 0..self.packing.exponent(&operators, self.rules[rule].operator) {
                product = Rc::new(self.apply(rule, &product, budget)?);
            }
        }
        Ok(Product { shift, polynomial: product })
    }

    /// Divides a monomial by its part in the operators, and returns that.
    fn take_operators(&self, monomial: &mut Packed) -> Packed {
        let mut operators = Packed::from_elem(0, monomial.len());
        for rule in &self.rules {
            let exponent = u64::from(self.packing.exponent(monomial, rule.operator));
            for (word, raise) in rule.raise.iter().enumerate() {
                operators[word] += exponent * raise;
                monomial[word] -= exponent * raise;
            }
        }
        operators
    }

    fn last_rule_in(&self, operators: &[u64]) -> Option<usize> {
        self.rules.iter().rposition(|rule| self.packing.exponent(operators, rule.operator) > 0)
    }

    /// One operator times the polynomial, by Leibniz's rule: each term is raised by the operator, and
    /// adds its derivative in the variable times the commutator's value.
    fn apply(
        &mut self,
        rule: usize,
        polynomial: &PackedPolynomial<F::Elem>,
        budget: &Budget,
    ) -> Result<PackedPolynomial<F::Elem>> {
        let Self { field, packing, integers, .. } = self;
        let Rule { variable, raise, lower, .. } = &self.rules[rule];
        let last = &polynomial.coefficients[polynomial.len() - 1];
        budget.spend(cost::TERM * polynomial.len() * field.cost(last))?;

        let mut with_variable = Vec::with_capacity(polynomial.monomials.len());
        let mut factors = Vec::with_capacity(polynomial.len());
        let terms = polynomial.monomials.chunks_exact(packing.words).zip(&*polynomial.coefficients);
        for (monomial, coefficient) in terms {
            let exponent = packing.exponent(monomial, *variable);
            if exponent > 0 {
                with_variable.extend_from_slice(monomial);
                factors.push((exponent, coefficient));
            }
        }

        let mut set = PackedSet::new(packing.words, polynomial.len() + factors.len());
        set.insert_products(raise, &polynomial.monomials);
        let lowered = set.insert_products(lower, &with_variable);
        let mut coefficients = polynomial.coefficients.to_vec();
        let mut sum = F::Sum::default();
        for (number, (exponent, coefficient)) in lowered.into_iter().zip(factors) {
            let exponent =
                integers.entry(exponent).or_insert_with(|| field.integer(&exponent.into()));
            field.add_product(&mut sum, exponent, coefficient);
            match coefficients.get_mut(number as usize) {
                Some(existing) => {
                    field.add_product(&mut sum, existing, &field.one());
                    *existing = field.take(&mut sum);
                }
                None => coefficients.push(field.take(&mut sum)),
            }
        }
        Ok(self.without_zeros(set.into_monomials(), coefficients))
    }

    fn without_zeros(
        &self,
        mut monomials: Vec<u64>,
        mut coefficients: Vec<F::Elem>,
    ) -> PackedPolynomial<F::Elem> {
        let is_kept = |coefficient: &F::Elem| !self.field.is_zero(coefficient);
        if !coefficients.iter().all(is_kept) {
            let terms = monomials.chunks_exact(self.packing.words).zip(&coefficients);
            monomials = terms.filter(|(_, c)| is_kept(c)).flat_map(|(m, _)| m).copied().collect();
            coefficients.retain(is_kept);
        }
        PackedPolynomial { monomials, coefficients: coefficients.into() }
    }
}
