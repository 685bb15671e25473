//! The field of rational functions over Q, in lowest terms.

use std::rc::Rc;

use rug::{Integer, Rational};

use crate::algebra::fields::field::Field;
use crate::algebra::flint::cancel;
use crate::algebra::polynomials::monomial::{Monomial, quotient};
use crate::algebra::polynomials::polynomial::{Polynomial, TermSum, bit_size, clear_denominators};

#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub numerator: Polynomial,
    /// Its last term has the coefficient 1.
    pub denominator: Polynomial,
}

impl Fraction {
    /// The denominator must not be zero.
    pub fn new(mut numerator: Polynomial, mut denominator: Polynomial) -> Self {
        if numerator.is_zero() {
            return Self { numerator, denominator: denominator.to_one() };
        }
        if numerator.terms().len() > 1 && denominator.terms().len() > 1 {
            let [(above, a), (below, b)] =
                [&numerator, &denominator].map(|part| clear_denominators(part.terms()));
            // If FLINT gives up, the fraction is still right, though not in lowest terms.
            if let Ok([above, below]) = cancel(&above, &below) {
                (numerator, denominator) = (
                    Polynomial::from_integers(above).scaled(&(b, a).into()),
                    Polynomial::from_integers(below),
                );
            }
        } else if denominator.degree() > 0 {
            let monomials = numerator.terms().iter().chain(denominator.terms()).map(|term| &term.0);
            let gcd = |gcd: Monomial, next: &Monomial| {
                gcd.iter().zip(next.iter()).map(|(a, b)| *a.min(b)).collect()
            };
            let common = monomials.fold(denominator.terms()[0].0.clone(), gcd);
            if !common.is_one() {
                [numerator, denominator] = [numerator, denominator]
                    .map(|part| part.map_monomials(|m| quotient(m, &common)));
            }
        }
        match denominator
            .terms()
            .last()
            .map(|(_, lead)| lead)
            .filter(|lead| **lead != 1)
            .cloned()
            .map(Rational::recip)
        {
            Some(scale) => Self {
                numerator: numerator.scaled(&scale),
                denominator: denominator.scaled(&scale),
            },
            None => Self { numerator, denominator },
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        // The denominators without their common factor.
        let Self { numerator: mine, denominator: theirs } =
            Self::new(self.denominator.clone(), other.denominator.clone());
        Self::new(
            self.numerator.times(&theirs).plus(&other.numerator.times(&mine)),
            self.denominator.times(&theirs),
        )
    }
}

pub struct RationalFunctions {
    one: Rc<Fraction>,
    variables: usize,
}

impl RationalFunctions {
    pub fn new(variables: usize) -> Self {
        let one = Polynomial::constant(variables, 1.into());
        Self { one: Rc::new(Fraction { numerator: one.clone(), denominator: one }), variables }
    }

    pub fn polynomial(&self, numerator: Polynomial) -> Rc<Fraction> {
        Rc::new(Fraction { numerator, denominator: self.one.denominator.clone() })
    }
}

impl Field for RationalFunctions {
    type Elem = Rc<Fraction>;
    /// The pairs of factors. Those with equal denominators are added before any gcd is taken.
    type Sum = Vec<[Rc<Fraction>; 2]>;

    fn integer(&self, value: &Integer) -> Self::Elem {
        self.polynomial(Polynomial::constant(self.variables, value.into()))
    }

    fn one(&self) -> Self::Elem {
        self.one.clone()
    }

    fn minus_one(&self) -> Self::Elem {
        self.integer(&(-1).into())
    }

    fn inverse(&self, a: &Self::Elem) -> Self::Elem {
        Rc::new(Fraction::new(a.denominator.clone(), a.numerator.clone()))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.numerator.is_zero()
    }

    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem) {
        sum.push([a.clone(), b.clone()]);
    }

    fn take(&self, sum: &mut Self::Sum) -> Self::Elem {
        if let [pair] = &sum[..]
            && let Some(one) = pair.iter().position(|factor| Rc::ptr_eq(factor, &self.one))
        {
            return sum.remove(0)[1 - one].clone();
        }
        let mut groups: Vec<(Polynomial, TermSum)> = Vec::new();
        for [a, b] in sum.drain(..) {
            let denominator = a.denominator.times(&b.denominator);
            let at =
                groups.iter().position(|(other, _)| *other == denominator).unwrap_or_else(|| {
                    groups.push((denominator, TermSum::default()));
                    groups.len() - 1
                });
            for (left, c) in a.numerator.terms() {
                for (right, d) in b.numerator.terms() {
                    groups[at].1.add(left.times(right), Rational::from(c * d));
                }
            }
        }
        let fractions = groups
            .into_iter()
            .map(|(denominator, numerator)| Fraction::new(numerator.finish(), denominator));
        fractions
            .reduce(|total, next| total.plus(&next))
            .map_or_else(|| self.integer(&Integer::new()), Rc::new)
    }

    fn cost(&self, a: &Self::Elem) -> usize {
        let terms = a.numerator.terms().len() + a.denominator.terms().len();
        32 * (terms + a.numerator.degree() as usize) * terms
    }

    fn heap_bytes(&self, a: &Self::Elem) -> usize {
        a.numerator
            .terms()
            .iter()
            .chain(a.denominator.terms())
            .map(|(_, c)| 96 + bit_size(c) / 8)
            .sum()
    }
}
