//! Dense polynomials in one variable over a field, lowest coefficient first and with no leading zero.

use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::leading::degree_in;
use crate::algebra::polynomials::monomial::Monomial;

/// From terms in one variable only.
pub fn to_dense<F: Field>(
    field: &F,
    terms: &[(Monomial, F::Elem)],
    variable: usize,
) -> Vec<F::Elem> {
    if terms.is_empty() {
        return Vec::new();
    }
    let mut dense = vec![field.zero(); degree_in(terms, variable) as usize + 1];
    for (monomial, c) in terms {
        debug_assert!(monomial.is_power_of(variable));
        dense[monomial[variable] as usize] = c.clone();
    }
    dense
}

/// As terms in a single variable, descending.
pub fn from_dense<F: Field>(field: &F, dense: Vec<F::Elem>) -> Vec<(Monomial, F::Elem)> {
    let terms = dense.into_iter().enumerate().rev().filter(|(_, c)| !field.is_zero(c));
    terms.map(|(degree, c)| (Monomial::power(1, 0, degree as u32), c)).collect()
}

fn trimmed<F: Field>(field: &F, mut polynomial: Vec<F::Elem>) -> Vec<F::Elem> {
    while polynomial.pop_if(|last| field.is_zero(last)).is_some() {}
    polynomial
}

pub fn multiply<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let coefficient = |degree: usize| {
        let mut sum = F::Sum::default();
        for i in degree.saturating_sub(b.len() - 1)..=degree.min(a.len() - 1) {
            field.add_product(&mut sum, &a[i], &b[degree - i]);
        }
        field.take(&mut sum)
    };
    if a.is_empty() || b.is_empty() {
        Vec::new()
    } else {
        (0..a.len() + b.len() - 1).map(coefficient).collect()
    }
}

/// The quotient and the remainder.
pub fn divide<F: Field>(
    field: &F,
    dividend: &[F::Elem],
    divisor: &[F::Elem],
) -> (Vec<F::Elem>, Vec<F::Elem>) {
    let degree = divisor.len() - 1;
    let inverse = field.inverse(&divisor[degree]);
    let mut quotient = Vec::new();
    let mut remainder = dividend.to_vec();
    while remainder.len() > degree {
        let Some(top) = remainder.pop() else { break };
        let coefficient = field.mul(&top, &inverse);
        let negated = field.neg(&coefficient);
        let start = remainder.len() - degree;
        for (entry, factor) in remainder[start..].iter_mut().zip(divisor) {
            *entry = field.mul_add(&negated, factor, entry);
        }
        quotient.push(coefficient);
    }
    quotient.reverse();
    (quotient, trimmed(field, remainder))
}

/// The quotient by a polynomial that divides.
pub fn exact_quotient<F: Field>(
    field: &F,
    dividend: &[F::Elem],
    divisor: &[F::Elem],
) -> Vec<F::Elem> {
    let (quotient, remainder) = divide(field, dividend, divisor);
    assert!(remainder.is_empty(), "the division is not exact");
    quotient
}

/// The least common multiple of two polynomials that are not zero, with `a`'s and `b`'s scale.
pub fn lcm<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    multiply(field, a, &exact_quotient(field, b, &gcd(field, a, b)))
}

/// The monic greatest common divisor.
pub fn gcd<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        let (_, remainder) = divide(field, &a, &b);
        a = std::mem::replace(&mut b, remainder);
    }
    let inverse = a.last().map(|lead| field.inverse(lead));
    inverse.map_or_else(Vec::new, |inverse| a.iter().map(|c| field.mul(c, &inverse)).collect())
}

/// The monic greatest common divisor with the derivative, which has each root once less. The
/// characteristic is 0 or above the degree, and the polynomial is not zero.
pub fn repeated_part<F: Field>(field: &F, polynomial: &[F::Elem]) -> Vec<F::Elem> {
    let term = |(exponent, c): (u32, &F::Elem)| field.mul(c, &field.integer(&exponent.into()));
    let derivative: Vec<F::Elem> = (1..).zip(&polynomial[1..]).map(term).collect();
    gcd(field, polynomial, &derivative)
}
