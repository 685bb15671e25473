//! The field of rational functions over Q, in lowest terms.

use std::rc::Rc;

use rug::{Integer, Rational};

use super::variety::Variety;
use crate::algebra::fields::field::{Field, bit_size};
use crate::algebra::flint::cancel;
use crate::algebra::polynomials::leading::{coefficients, monomials};
use crate::algebra::polynomials::monomial::{gcd, quotient};
use crate::algebra::polynomials::polynomial::{Polynomial, TermSum, clear_denominators};
use crate::runtime::cost;

/// A term with a small coefficient, and its place in a list.
const TERM_BYTES: usize = 96;

#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub numerator: Polynomial,
    /// Its last term has the coefficient 1.
    pub denominator: Polynomial,
}

impl Fraction {
    /// In lowest terms.
    pub fn new(numerator: Polynomial, denominator: Polynomial) -> Self {
        assert!(!denominator.is_zero(), "a fraction's denominator is zero");
        if numerator.is_zero() {
            return Self { numerator, denominator: denominator.to_one() };
        }
        let fraction = Self { numerator, denominator };
        if fraction.numerator.terms().len() > 1 && fraction.denominator.terms().len() > 1 {
            fraction.without_common_factor().with_monic_denominator()
        } else {
            fraction.without_common_monomial().with_monic_denominator()
        }
    }

    fn without_common_factor(self) -> Self {
        let (above, above_multiplier) = clear_denominators(self.numerator.terms());
        let (below, below_multiplier) = clear_denominators(self.denominator.terms());
        // If FLINT gives up, the fraction is still right, though not in lowest terms.
        let Ok([above, below]) = cancel(&above, &below) else { return self };
        let scale = Rational::from((below_multiplier, above_multiplier));
        Self {
            numerator: Polynomial::from_integers(above).scaled(&scale),
            denominator: Polynomial::from_integers(below),
        }
    }

    fn without_common_monomial(self) -> Self {
        if self.denominator.degree() == 0 {
            return self;
        }
        let all = monomials(self.numerator.terms()).chain(monomials(self.denominator.terms()));
        let common = all.cloned().reduce(|common, next| gcd(&common, &next));
        let Some(common) = common.filter(|common| !common.is_one()) else { return self };
        let divided = |part: Polynomial| part.map_monomials(|monomial| quotient(monomial, &common));
        Self { numerator: divided(self.numerator), denominator: divided(self.denominator) }
    }

    fn with_monic_denominator(self) -> Self {
        let last = coefficients(self.denominator.terms()).next_back();
        let Some(last) = last.filter(|last| **last != 1) else { return self };
        let scale = last.clone().recip();
        Self {
            numerator: self.numerator.scaled(&scale),
            denominator: self.denominator.scaled(&scale),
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

/// The products in a sum that have one denominator.
struct LikeFractions {
    denominator: Polynomial,
    numerator: TermSum,
}

pub struct RationalFunctions {
    one: Rc<Fraction>,
    variables: usize,
    /// With a variety, fractions stand for the functions on it, and no denominator vanishes there.
    /// They are not reduced modulo its prime, except that each one which vanishes is 0.
    variety: Option<Variety>,
}

impl RationalFunctions {
    pub fn new(variables: usize) -> Self {
        let one = Polynomial::constant(variables, 1.into());
        Self {
            one: Rc::new(Fraction { numerator: one.clone(), denominator: one }),
            variables,
            variety: None,
        }
    }

    pub fn on(variety: Variety, variables: usize) -> Self {
        Self { variety: Some(variety), ..Self::new(variables) }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn polynomial(&self, numerator: Polynomial) -> Rc<Fraction> {
        let numerator = match &self.variety {
            Some(variety) if numerator.degree() > 0 => variety.remainder(&numerator),
            _ => numerator,
        };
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
        let mut groups: Vec<LikeFractions> = Vec::new();
        for [a, b] in sum.drain(..) {
            let denominator = a.denominator.times(&b.denominator);
            let known = groups.iter().position(|group| group.denominator == denominator);
            let at = known.unwrap_or_else(|| {
                groups.push(LikeFractions { denominator, numerator: TermSum::default() });
                groups.len() - 1
            });
            for (left, c) in a.numerator.terms() {
                for (right, d) in b.numerator.terms() {
                    groups[at].numerator.add(left.times(right), Rational::from(c * d));
                }
            }
        }
        let total = groups
            .into_iter()
            .map(|group| Fraction::new(group.numerator.finish(), group.denominator))
            .reduce(|total, next| total.plus(&next));
        let vanishes =
            |total: &Fraction| self.variety.as_ref().is_some_and(|v| v.vanishes(&total.numerator));
        total
            .filter(|total| !vanishes(total))
            .map_or_else(|| self.integer(&Integer::new()), Rc::new)
    }

    fn cost(&self, a: &Self::Elem) -> usize {
        let terms = a.numerator.terms().len() + a.denominator.terms().len();
        cost::RATIONAL / 2 * (terms + a.numerator.degree() as usize) * terms
    }

    fn heap_bytes(&self, a: &Self::Elem) -> usize {
        let all = coefficients(a.numerator.terms()).chain(coefficients(a.denominator.terms()));
        all.map(|c| TERM_BYTES + bit_size(c) / 8).sum()
    }
}
