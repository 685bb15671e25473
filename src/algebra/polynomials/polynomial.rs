//! Polynomials with rational or integer coefficients, in a canonical form.

use hashbrown::HashMap;
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::algebra::polynomials::monomial::Monomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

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

    /// The highest degree of a term; 0 for zero.
    pub fn degree(&self) -> u64 {
        self.terms.iter().map(|(monomial, _)| monomial.degree()).max().unwrap_or(0)
    }

    /// The constant 1 in the same variables. This polynomial must not be zero.
    pub fn to_one(&self) -> Self {
        Self::constant(self.terms[0].0.len(), 1.into())
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|(monomial, _)| monomial[variable]).max().unwrap_or(0)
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

    /// The product, for polynomials that may be large.
    pub fn times_within(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (mut sum, mut memory) = (TermSum::default(), budget.reservation());
        for (a, c) in &self.terms {
            budget.spend(
                other.terms.iter().map(|(_, d)| 64 + (bit_size(c) + bit_size(d)) / 8).sum(),
            )?;
            for (b, d) in &other.terms {
                sum.add(a.times(b), Rational::from(c * d));
            }
            memory.resize(sum.len() * (128 + bit_size(c) / 4))?;
        }
        Ok(sum.finish())
    }

    /// With another polynomial in place of one variable.
    pub fn substitute(&self, variable: usize, image: &Self, budget: &Budget) -> Result<Self> {
        let mut result = Self::default();
        for exponent in (0..=self.degree_in(variable)).rev() {
            budget.spend(self.terms.len())?;
            let terms = self.terms.iter().filter(|(monomial, _)| monomial[variable] == exponent);
            let coefficient =
                terms.map(|(monomial, c)| (monomial.with_exponent(variable, 0), c.clone()));
            result =
                result.times_within(image, budget)?.terms.into_iter().chain(coefficient).collect();
        }
        Ok(result)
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
        self.terms.iter().map(|(monomial, _)| monomial.degree()).min()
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
        let first_to = |exponent: u32| {
            let (monomial, c) = &self.terms[0];
            Self::term(monomial.iter().map(|e| e * exponent).collect(), c.pow(exponent).into())
        };
        let (rest, mut rest_to_k) = (Self { terms: self.terms[1..].to_vec() }, self.to_one());
        let (mut terms, mut binomial) = (TermSum::default(), Rational::from(1));
        for k in 0..=if rest.is_zero() { 0 } else { exponent } {
            if k > 0 {
                rest_to_k = rest_to_k.times(&rest);
                binomial *= Rational::from((exponent - k + 1, k));
            }
            for (monomial, c) in first_to(exponent - k).scaled(&binomial).times(&rest_to_k).terms {
                terms.add(monomial, c);
            }
        }
        terms.finish()
    }

    /// The multiple with coprime integer coefficients, the last of them positive.
    pub fn primitive(&self) -> Self {
        let (mut terms, _) = clear_denominators(&self.terms);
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
        Self { terms: terms.drain(..).map(divide).collect() }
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
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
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

/// The bits in the numerator and the denominator together.
pub fn bit_size(value: &Rational) -> usize {
    value.numer().significant_bits() as usize + value.denom().significant_bits() as usize
}
