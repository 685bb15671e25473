//! Polynomials over any field, as plain lists of terms.

use hashbrown::HashMap;
use rug::{Integer, Rational};

use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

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
    let mut sums: HashMap<Monomial, F::Sum> = HashMap::new();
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
    let (mut sums, mut memory) = (HashMap::<Monomial, F::Sum>::new(), budget.reservation());
    for (left, c) in a {
        budget.spend(b.len() * (16 + field.cost(c)))?;
        for (right, d) in b {
            field.add_product(sums.entry(left.times(right)).or_default(), c, d);
        }
        memory.resize(sums.len() * (128 + field.heap_bytes(c)))?;
    }
    Ok(finish(field, sums))
}

fn finish<F: Field>(field: &F, sums: HashMap<Monomial, F::Sum>) -> Terms<F::Elem> {
    let mut sums: Vec<_> = sums.into_iter().collect();
    sums.sort_unstable_by(|a, b| a.0.cmp(&b.0));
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
    let top = terms.iter().map(|(monomial, _)| monomial[variable]).max().unwrap_or(0);
    let (mut sums, mut memory) = (HashMap::<Monomial, F::Sum>::new(), budget.reservation());
    let mut by_exponent: Vec<_> = terms.iter().collect();
    by_exponent.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial[variable]));
    let mut power = vec![field.one()];
    for exponent in 0..=top {
        let cost = power.len() * (8 + field.cost(&power[0]));
        while let Some((monomial, c)) = by_exponent.pop_if(|term| term.0[variable] == exponent) {
            budget.spend(cost)?;
            for (lower, d) in (0..).zip(&power) {
                field.add_product(
                    sums.entry(monomial.with_exponent(variable, lower)).or_default(),
                    c,
                    d,
                );
            }
            memory.resize(sums.len() * (128 + field.heap_bytes(&power[0])))?;
        }
        if exponent < top {
            budget.spend(cost)?;
            power = crate::algebra::polynomials::univariate::multiply(
                field,
                &power,
                &[shift.clone(), field.one()],
            );
        }
    }
    Ok(finish(field, sums))
}

/// In coordinates centred on the point.
pub fn translated(
    polynomial: &Polynomial,
    point: &[Rational],
    budget: &Budget,
) -> Result<Polynomial> {
    let mut moved = point.iter().enumerate().filter(|(_, coordinate)| **coordinate != 0);
    let terms = moved.try_fold(polynomial.terms().to_vec(), |terms, (i, coordinate)| {
        shifted(&Rationals, &terms, i, coordinate, budget)
    })?;
    Ok(terms.into_iter().collect())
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
