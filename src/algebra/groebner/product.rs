//! Packed polynomials, and their products by a monomial on the left: the one place where a Weyl
//! algebra differs from a commutative ring.

use std::rc::Rc;

use hashbrown::HashMap;

use super::packed::{Packed, PackedSet, Packing, difference};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The leading term is first; the others are in no particular order.
pub struct PackedPolynomial<E> {
    pub monomials: Vec<u64>,
    pub coefficients: Rc<[E]>,
}

impl<E> PackedPolynomial<E> {
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.monomials[..]) + size_of_val(&self.coefficients[..])
    }
}

struct Rule {
    operator: usize,
    variable: usize,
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
    known: HashMap<(usize, Packed), Rc<PackedPolynomial<F::Elem>>>,
    pub bytes: usize,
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

    /// `monomial * polynomial`, as a shift and what it shifts. `name` identifies the polynomial.
    pub fn multiply(
        &mut self,
        mut monomial: Packed,
        name: usize,
        polynomial: &Rc<PackedPolynomial<F::Elem>>,
        budget: &Budget,
    ) -> Result<(Packed, Rc<PackedPolynomial<F::Elem>>)> {
        let mut operators = Packed::from_elem(0, monomial.len());
        for rule in &self.rules {
            let exponent = u64::from(self.packing.exponent(&monomial, rule.operator));
            for (word, raise) in rule.raise.iter().enumerate() {
                operators[word] += exponent * raise;
                monomial[word] -= exponent * raise;
            }
        }
        // Takes operators off until a known product is left, and then puts them back.
        let (mut key, mut missing) = ((name, operators), Vec::new());
        let mut product = loop {
            let has_operator = |rule: &Rule| self.packing.exponent(&key.1, rule.operator) > 0;
            let Some(rule) = self.rules.iter().rposition(has_operator) else {
                break polynomial.clone();
            };
            if let Some(known) = self.known.get(&key) {
                break known.clone();
            }
            let smaller = (name, difference(&key.1, &self.rules[rule].raise));
            missing.push((rule, std::mem::replace(&mut key, smaller)));
        };
        for (rule, key) in missing.into_iter().rev() {
            budget.spend(
                16 * product.len() * self.field.cost(&product.coefficients[product.len() - 1]),
            )?;
            product = Rc::new(self.apply(rule, &product));
            self.bytes += 128 + product.bytes();
            self.known.insert(key, product.clone());
        }
        Ok((monomial, product))
    }

    /// One operator times the polynomial, by Leibniz's rule.
    fn apply(
        &mut self,
        rule: usize,
        polynomial: &PackedPolynomial<F::Elem>,
    ) -> PackedPolynomial<F::Elem> {
        let Self { field, packing, integers, .. } = self;
        let (Rule { variable, raise, lower, .. }, words) = (&self.rules[rule], packing.words);
        let (mut with_variable, mut factors) =
            (Vec::with_capacity(polynomial.monomials.len()), Vec::with_capacity(polynomial.len()));
        for (monomial, coefficient) in
            polynomial.monomials.chunks_exact(words).zip(&*polynomial.coefficients)
        {
            let exponent = packing.exponent(monomial, *variable);
            if exponent > 0 {
                with_variable.extend_from_slice(monomial);
                factors.push((exponent, coefficient));
            }
        }
        let mut set = PackedSet::new(words, polynomial.len() + factors.len());
        set.insert_products(raise, &polynomial.monomials);
        let mut coefficients = polynomial.coefficients.to_vec();
        let mut sum = F::Sum::default();
        for (number, (exponent, coefficient)) in
            set.insert_products(lower, &with_variable).into_iter().zip(factors)
        {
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
        let mut monomials = set.into_monomials();
        if coefficients.iter().any(|coefficient| field.is_zero(coefficient)) {
            let kept =
                monomials.chunks_exact(words).zip(&coefficients).filter(|(_, c)| !field.is_zero(c));
            monomials = kept.flat_map(|(monomial, _)| monomial).copied().collect();
            coefficients.retain(|coefficient| !field.is_zero(coefficient));
        }
        PackedPolynomial { monomials, coefficients: coefficients.into() }
    }
}
