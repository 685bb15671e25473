//! Polynomials with rational or integer coefficients, in a canonical form.

use hashbrown::HashMap;
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::algebra::polynomials::leading::{degree_in, monomials};
use crate::algebra::polynomials::monomial::{Monomial, sort_by_exponents};

/// Terms with distinct monomials and no zero coefficient, in a sequence that their maker states.
pub type Terms<C> = Vec<(Monomial, C)>;

/// A polynomial over Q. Its terms are sorted by exponent vector, so equality is structural.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    terms: Terms<Rational>,
}

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        Self { terms: if coefficient == 0 { Vec::new() } else { vec![(monomial, coefficient)] } }
    }

    pub fn constant(variables: usize, value: Rational) -> Self {
        Self::term(Monomial::one(variables), value)
    }

    pub fn variable(variables: usize, variable: usize) -> Self {
        Self::term(Monomial::variable(variables, variable), 1.into())
    }

    pub fn from_integers(terms: Terms<Integer>) -> Self {
        terms.into_iter().map(|(monomial, coefficient)| (monomial, coefficient.into())).collect()
    }

    /// From terms that are sorted by exponent vector, distinct and not zero.
    pub(super) fn from_sorted(terms: Terms<Rational>) -> Self {
        debug_assert!(monomials(&terms).is_sorted_by(|a, b| a < b));
        Self { terms }
    }

    /// The highest degree of a term; 0 for zero.
    pub fn degree(&self) -> u64 {
        monomials(&self.terms).map(Monomial::degree).max().unwrap_or(0)
    }

    /// The constant 1 in the same variables. This polynomial must not be zero.
    pub fn to_one(&self) -> Self {
        let monomial = monomials(&self.terms).next().expect("zero knows no variables");
        Self::constant(monomial.len(), 1.into())
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        degree_in(&self.terms, variable)
    }

    pub fn map_monomials(&self, map: impl Fn(&Monomial) -> Monomial) -> Self {
        self.terms.iter().map(|(monomial, c)| (map(monomial), c.clone())).collect()
    }

    /// With variables appended, or with the last ones set to 1.
    pub fn resized(&self, variables: usize) -> Self {
        self.map_monomials(|monomial| monomial.resized(variables))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let terms = self.terms.iter().filter(|_| *factor != 0);
        Self {
            terms: terms
                .map(|(monomial, c)| (monomial.clone(), Rational::from(c * factor)))
                .collect(),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.terms.iter().chain(&other.terms).cloned().collect()
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&-other.clone())
    }

    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.terms
    }

    pub fn into_terms(self) -> Terms<Rational> {
        self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self.terms.as_slice() {
            [] => Some(Rational::new()),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    /// The lowest degree of a term.
    pub fn order(&self) -> Option<u64> {
        monomials(&self.terms).map(Monomial::degree).min()
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let derive = |(monomial, coefficient): &(Monomial, Rational)| {
            let exponent = monomial[variable];
            let lowered = monomial.with_exponent(variable, exponent.checked_sub(1)?);
            Some((lowered, Rational::from(coefficient * exponent)))
        };
        Self { terms: self.terms.iter().filter_map(derive).collect() }
    }

    /// The partial derivatives in the first so many variables.
    pub fn gradient(&self, variables: usize) -> Vec<Self> {
        (0..variables).map(|variable| self.derivative(variable)).collect()
    }

    /// The terms times their least common denominator.
    pub fn integral(&self) -> Terms<Integer> {
        let (terms, _denominator) = clear_denominators(&self.terms);
        terms
    }

    pub fn times(&self, other: &Self) -> Self {
        let products = self.terms.iter().flat_map(|(a, c)| {
            other.terms.iter().map(move |(b, d)| (a.times(b), Rational::from(c * d)))
        });
        if self.terms.len() == 1 || other.terms.len() == 1 {
            // Multiplying by one term keeps the terms distinct and in order.
            return Self { terms: products.collect() };
        }
        if self.terms.iter().chain(&other.terms).any(|(_, c)| *c.denom() != 1) {
            return products.collect();
        }
        // Integers add up in place, with no gcd.
        let mut sums = HashMap::<Monomial, Integer>::new();
        for (a, c) in &self.terms {
            for (b, d) in &other.terms {
                *sums.entry(a.times(b)).or_default() += c.numer() * d.numer();
            }
        }
        Self::from_integers(sums.into_iter().collect())
    }

    /// By the binomial theorem on the first term and the rest, whose powers have far fewer terms.
    /// This polynomial must not be zero.
    pub fn power(&self, exponent: u32) -> Self {
        let ((monomial, c), rest) = self.terms.split_first().expect("the base is not zero");
        let first_to = |exponent: u32| {
            Self::term(monomial.iter().map(|e| e * exponent).collect(), c.pow(exponent).into())
        };
        if rest.is_empty() {
            return first_to(exponent);
        }
        let rest = Self { terms: rest.to_vec() };
        let mut rest_to_k = self.to_one();
        let mut binomial = Rational::from(1);
        let mut sum = TermSum::default();
        for k in 0..=exponent {
            if k > 0 {
                rest_to_k = rest_to_k.times(&rest);
                binomial *= Rational::from((exponent - k + 1, k));
            }
            for (monomial, c) in first_to(exponent - k).scaled(&binomial).times(&rest_to_k).terms {
                sum.add(monomial, c);
            }
        }
        sum.finish()
    }

    /// The multiple with coprime integer coefficients, the last of them positive.
    pub fn primitive(&self) -> Self {
        let terms = self.integral();
        let mut content = Integer::new();
        for (_, coefficient) in &terms {
            content.gcd_mut(coefficient);
        }
        if terms.last().is_some_and(|(_, coefficient)| *coefficient < 0) {
            content = -content;
        }
        let divide = |(monomial, coefficient): (Monomial, Integer)| {
            (monomial, coefficient.div_exact(&content).into())
        };
        Self { terms: terms.into_iter().map(divide).collect() }
    }
}

impl std::ops::Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        Self { terms: self.terms.into_iter().map(|(monomial, c)| (monomial, -c)).collect() }
    }
}

/// Sums the terms.
impl FromIterator<(Monomial, Rational)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let mut sum = TermSum::default();
        for (monomial, coefficient) in terms {
            sum.add(monomial, coefficient);
        }
        sum.finish()
    }
}

/// A polynomial being summed, at constant cost for each term.
#[derive(Default)]
pub struct TermSum(HashMap<Monomial, Rational>);

impl TermSum {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds a term, and returns the coefficient that its monomial now has.
    pub fn add(&mut self, monomial: Monomial, coefficient: Rational) -> &Rational {
        match self.0.entry(monomial) {
            hashbrown::hash_map::Entry::Vacant(entry) => entry.insert(coefficient),
            hashbrown::hash_map::Entry::Occupied(entry) => {
                let total = entry.into_mut();
                *total += coefficient;
                total
            }
        }
    }

    pub fn finish(self) -> Polynomial {
        let mut terms: Terms<Rational> = self.0.into_iter().filter(|(_, c)| *c != 0).collect();
        sort_by_exponents(&mut terms);
        Polynomial { terms }
    }
}

/// The terms times their least common denominator, and that denominator.
pub fn clear_denominators(terms: &[(Monomial, Rational)]) -> (Terms<Integer>, Integer) {
    let mut denominator = Integer::from(1);
    for (_, coefficient) in terms.iter().rev() {
        if !denominator.is_divisible(coefficient.denom()) {
            denominator.lcm_mut(coefficient.denom());
        }
    }
    let scale = |(monomial, coefficient): &(Monomial, Rational)| {
        let cofactor = Integer::from(denominator.div_exact_ref(coefficient.denom()));
        (monomial.clone(), cofactor * coefficient.numer())
    };
    (terms.iter().map(scale).collect(), denominator)
}
