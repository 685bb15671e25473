//! Polynomials over any field, as plain lists of terms.

use hashbrown::HashMap;
use rug::{Integer, Rational};

use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::polynomials::leading::{coefficients, degree_in};
use crate::algebra::polynomials::monomial::{Monomial, sort_by_exponents};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::univariate;
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A monomial and its sum, with their share of a hash table.
const BYTES_PER_SUM: usize = 128;

/// A polynomial under way.
type Sums<F> = HashMap<Monomial, <F as Field>::Sum>;

pub fn image<F: Field>(field: &F, terms: &[(Monomial, Integer)]) -> Terms<F::Elem> {
    let images = terms.iter().map(|(monomial, c)| (monomial.clone(), field.integer(c)));
    images.filter(|(_, c)| !field.is_zero(c)).collect()
}

/// The denominator must not vanish in the field.
pub fn fraction<F: Field>(field: &F, value: &Rational) -> F::Elem {
    field.mul(&field.integer(value.numer()), &field.inverse(&field.integer(value.denom())))
}

/// The image of terms over Q. No denominator may vanish in the field.
pub fn rational_image<F: Field>(field: &F, terms: &[(Monomial, Rational)]) -> Terms<F::Elem> {
    let images = terms.iter().map(|(monomial, c)| (monomial.clone(), fraction(field, c)));
    images.filter(|(_, c)| !field.is_zero(c)).collect()
}

/// The monomial as a polynomial, with the coefficient 1.
pub fn from_monomial<F: Field>(field: &F, monomial: Monomial) -> Terms<F::Elem> {
    vec![(monomial, field.one())]
}

pub fn negated<F: Field>(field: &F, terms: &[(Monomial, F::Elem)]) -> Terms<F::Elem> {
    scaled(field, terms, &field.minus_one())
}

/// The sum of the terms, sorted by exponent vector.
pub fn collect<F: Field>(
    field: &F,
    terms: impl IntoIterator<Item = (Monomial, F::Elem)>,
) -> Terms<F::Elem> {
    let mut sums = Sums::<F>::new();
    for (monomial, coefficient) in terms {
        field.add_product(sums.entry(monomial).or_default(), &coefficient, &field.one());
    }
    finish(field, sums)
}

/// The commutative product, sorted by exponent vector.
pub fn multiply<F: Field>(
    field: &F,
    a: &[(Monomial, F::Elem)],
    b: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    multiply_up_to(field, a, b, u64::MAX, budget)
}

/// The same, without the terms above a degree.
pub fn multiply_up_to<F: Field>(
    field: &F,
    a: &[(Monomial, F::Elem)],
    b: &[(Monomial, F::Elem)],
    degree: u64,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let mut sums = Sums::<F>::new();
    let mut memory = budget.reservation();
    let cost_in_b = coefficients(b).map(|d| field.cost(d)).max().unwrap_or(0);
    for (left, c) in a {
        let Some(room) = degree.checked_sub(left.degree()) else { continue };
        let fitting = || b.iter().filter(|(right, _)| degree == u64::MAX || right.degree() <= room);
        budget.spend(fitting().count() * (cost::TERM + field.cost(c).max(cost_in_b)))?;
        for (right, d) in fitting() {
            field.add_product(sums.entry(left.times(right)).or_default(), c, d);
        }
        memory.resize(sums.len() * (BYTES_PER_SUM + field.heap_bytes(c)))?;
    }
    Ok(finish(field, sums))
}

fn finish<F: Field>(field: &F, sums: Sums<F>) -> Terms<F::Elem> {
    // The sums are taken in a fixed sequence, so that a recording does not depend on the hash.
    let mut sums: Vec<_> = sums.into_iter().collect();
    sort_by_exponents(&mut sums);
    let terms = sums.into_iter().map(|(monomial, mut sum)| (monomial, field.take(&mut sum)));
    terms.filter(|(_, c)| !field.is_zero(c)).collect()
}

/// The map must keep the monomials distinct.
pub fn relabel<C: Clone>(terms: &[(Monomial, C)], map: impl Fn(&Monomial) -> Monomial) -> Terms<C> {
    terms.iter().map(|(monomial, c)| (map(monomial), c.clone())).collect()
}

/// In a ring of `variables` variables, and multiplied by one of the new ones.
pub fn tagged<C: Clone>(terms: &[(Monomial, C)], variables: usize, tag: usize) -> Terms<C> {
    relabel(terms, |monomial| monomial.resized(variables).times_variable(tag))
}

pub fn resized<C: Clone>(terms: &[(Monomial, C)], variables: usize) -> Terms<C> {
    relabel(terms, |monomial| monomial.resized(variables))
}

/// With one more variable, which brings each term up to the highest degree.
pub fn homogenised<C: Clone>(terms: &[(Monomial, C)]) -> Terms<C> {
    let top = terms.iter().map(|(monomial, _)| monomial.degree()).max().unwrap_or(0);
    relabel(terms, |m| m.iter().copied().chain([(top - m.degree()) as u32]).collect())
}

pub fn scaled<F: Field>(
    field: &F,
    terms: &[(Monomial, F::Elem)],
    factor: &F::Elem,
) -> Terms<F::Elem> {
    terms.iter().map(|(monomial, c)| (monomial.clone(), field.mul(c, factor))).collect()
}

pub fn derivative<F: Field>(
    field: &F,
    terms: &[(Monomial, F::Elem)],
    variable: usize,
) -> Terms<F::Elem> {
    let derive = |(monomial, c): &(Monomial, F::Elem)| {
        let exponent = monomial[variable];
        Some((
            monomial.with_exponent(variable, exponent.checked_sub(1)?),
            field.mul(c, &field.integer(&exponent.into())),
        ))
    };
    terms.iter().filter_map(derive).collect()
}

/// The partial derivatives in the first so many variables.
pub fn gradient<F: Field>(
    field: &F,
    terms: &[(Monomial, F::Elem)],
    variables: usize,
) -> Vec<Terms<F::Elem>> {
    (0..variables).map(|variable| derivative(field, terms, variable)).collect()
}

/// With `variable + shift` in place of the variable.
pub fn shifted<F: Field>(
    field: &F,
    terms: &[(Monomial, F::Elem)],
    variable: usize,
    shift: &F::Elem,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let top = degree_in(terms, variable);
    let mut sums = Sums::<F>::new();
    let mut memory = budget.reservation();
    let mut by_exponent: Vec<_> = terms.iter().collect();
    sort_by_key(&mut by_exponent, |(monomial, _)| top - monomial[variable]);
    // The coefficients of (variable + shift)^exponent.
    let mut power = vec![field.one()];
    for exponent in 0..=top {
        let work = power.len() * (cost::ENTRY + field.cost(&power[0]));
        while let Some((monomial, c)) = by_exponent.pop_if(|(m, _)| m[variable] == exponent) {
            budget.spend(work)?;
            for (lower, d) in (0..).zip(&power) {
                let sum = sums.entry(monomial.with_exponent(variable, lower)).or_default();
                field.add_product(sum, c, d);
            }
            memory.resize(sums.len() * (BYTES_PER_SUM + field.heap_bytes(&power[0])))?;
        }
        if exponent < top {
            budget.spend(work)?;
            power = univariate::multiply(field, &power, &[shift.clone(), field.one()]);
        }
    }
    Ok(finish(field, sums))
}

/// In coordinates centred on the point.
pub fn centred<F: Field>(
    field: &F,
    mut terms: Terms<F::Elem>,
    point: &[F::Elem],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    for (variable, coordinate) in point.iter().enumerate() {
        if !field.is_zero(coordinate) {
            terms = shifted(field, &terms, variable, coordinate, budget)?;
        }
    }
    Ok(terms)
}

/// `centred`, over Q.
pub fn translated(
    polynomial: &Polynomial,
    point: &[Rational],
    budget: &Budget,
) -> Result<Polynomial> {
    centred(&Rationals, polynomial.terms().to_vec(), point, budget).map(Polynomial::from_sorted)
}

impl Polynomial {
    /// The product, for polynomials that may be large.
    pub fn times_within(&self, other: &Self, budget: &Budget) -> Result<Self> {
        multiply(&Rationals, self.terms(), other.terms(), budget).map(Self::from_sorted)
    }

    /// With another polynomial in place of one variable, by Horner's rule.
    pub fn substitute(&self, variable: usize, image: &Self, budget: &Budget) -> Result<Self> {
        let mut result = Self::default();
        for exponent in (0..=self.degree_in(variable)).rev() {
            budget.spend(self.terms().len())?;
            let terms = self.terms().iter().filter(|(monomial, _)| monomial[variable] == exponent);
            let coefficient =
                terms.map(|(monomial, c)| (monomial.with_exponent(variable, 0), c.clone()));
            let product = result.times_within(image, budget)?;
            result = product.into_terms().into_iter().chain(coefficient).collect();
        }
        Ok(result)
    }
}

pub fn evaluate<F: Field>(field: &F, terms: &[(Monomial, F::Elem)], point: &[F::Elem]) -> F::Elem {
    let mut sum = F::Sum::default();
    for (monomial, c) in terms {
        let mut value = field.one();
        for (coordinate, &exponent) in point.iter().zip(monomial.iter()) {
            value = field.mul(&value, &power(field, coordinate, exponent));
        }
        field.add_product(&mut sum, c, &value);
    }
    field.take(&mut sum)
}

fn power<F: Field>(field: &F, base: &F::Elem, exponent: u32) -> F::Elem {
    (0..u32::BITS - exponent.leading_zeros()).rev().fold(field.one(), |power, bit| {
        let square = field.mul(&power, &power);
        if exponent >> bit & 1 == 1 { field.mul(&square, base) } else { square }
    })
}
