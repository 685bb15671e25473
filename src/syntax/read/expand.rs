//! Arithmetic on polynomials being read. Each operation's size and cost are bounded before it is done.

use rug::{Integer, Rational};

use crate::algebra::fields::field::bit_size;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, TermSum};
use crate::syntax::limits::{
    MAX_COEFFICIENT_BITS, MAX_EXPANDED_BYTES, MAX_EXPANSION_WORK, MAX_EXPONENT, MAX_TERMS,
};

/// The limit that an operation would pass, in words.
pub type Excess = String;

/// The work of a few hundredths of a second.
const QUICK_WORK: f64 = 100_000.0;

/// How much work a reading may take.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Anything large is refused as `too_large`, and can be read again in full. A short text can take
    /// seconds, and only this tells it from the others.
    Quick,
    Full,
}

/// Upper bounds on a polynomial, as floats so that they cannot overflow.
#[derive(Clone)]
struct Size {
    terms: f64,
    /// Of the largest coefficient.
    bits: f64,
    is_integral: bool,
    exponents: Vec<f64>,
    degree: f64,
}

fn binomial(top: f64, bottom: f64) -> f64 {
    let steps = bottom.min(top - bottom).min(2000.0) as u32;
    (1..=steps).fold(1.0, |value, k| value * (top - f64::from(steps - k)) / f64::from(k))
}

fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

impl Size {
    fn of(polynomial: &Polynomial, variables: usize) -> Self {
        let terms = polynomial.terms().len() as f64;
        let mut size = Self {
            terms,
            bits: 0.0,
            is_integral: true,
            exponents: vec![0.0; variables],
            degree: 0.0,
        };
        for (monomial, coefficient) in polynomial.terms() {
            size.bits = size.bits.max(log2(coefficient.numer()) + log2(coefficient.denom()));
            size.is_integral &= *coefficient.denom() == 1;
            size.degree = size.degree.max(monomial.degree() as f64);
            for (bound, &exponent) in size.exponents.iter_mut().zip(monomial.iter()) {
                *bound = bound.max(exponent.into());
            }
        }
        size
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            terms: self.terms * other.terms,
            bits: self.bits + other.bits + self.terms.min(other.terms).max(1.0).log2(),
            is_integral: self.is_integral && other.is_integral,
            exponents: self.exponents.iter().zip(&other.exponents).map(|(a, b)| a + b).collect(),
            degree: self.degree + other.degree,
        }
        .capped()
    }

    fn power(&self, exponent: f64) -> Self {
        Self {
            terms: binomial(exponent + self.terms - 1.0, exponent),
            bits: exponent * (self.bits + self.terms.log2()),
            is_integral: self.is_integral,
            exponents: self.exponents.iter().map(|bound| bound * exponent).collect(),
            degree: self.degree * exponent,
        }
        .capped()
    }

    /// There are no more terms than monomials within the bounds.
    fn capped(mut self) -> Self {
        if self.terms > 1.0 {
            let in_box: f64 = self.exponents.iter().map(|bound| bound + 1.0).product();
            let variables = self.exponents.iter().filter(|&&bound| bound > 0.0).count() as f64;
            self.terms = self.terms.min(in_box).min(binomial(self.degree + variables, variables));
        }
        self
    }

    fn check(&self) -> Result<(), Excess> {
        let bytes = self.terms * (self.bits / 8.0 + term_bytes(self.exponents.len()) as f64);
        if self.exponents.iter().any(|&bound| bound > f64::from(MAX_EXPONENT)) {
            Err(exponent_excess())
        } else if self.terms > MAX_TERMS as f64 {
            Err(terms_excess())
        } else if self.bits > MAX_COEFFICIENT_BITS as f64 {
            Err(coefficient_excess())
        } else if bytes > MAX_EXPANDED_BYTES as f64 {
            Err(bytes_excess())
        } else {
            Ok(())
        }
    }
}

fn term_bytes(variables: usize) -> usize {
    32 + 4 * variables
}

pub fn exponent_excess() -> Excess {
    format!("an exponent is above the limit of {MAX_EXPONENT}")
}

pub fn coefficient_excess() -> Excess {
    format!("a number has more than the limit of {MAX_COEFFICIENT_BITS} bits")
}

fn terms_excess() -> Excess {
    format!("the expansion can have more than the limit of {MAX_TERMS} terms")
}

fn bytes_excess() -> Excess {
    format!("the expansion can take more than the limit of {} MiB", MAX_EXPANDED_BYTES >> 20)
}

pub struct Expander {
    variables: usize,
    work_left: f64,
    bytes_left: usize,
}

/// A sum under way, and the memory that it takes.
#[derive(Default)]
pub struct Sum {
    terms: TermSum,
    bytes: usize,
}

impl Expander {
    pub fn new(variables: usize, effort: Effort) -> Self {
        let work_left = match effort {
            Effort::Quick => QUICK_WORK,
            Effort::Full => MAX_EXPANSION_WORK as f64,
        };
        Self { variables, work_left, bytes_left: MAX_EXPANDED_BYTES }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn work_left(&self) -> f64 {
        self.work_left
    }

    /// The work of one operation on terms with numbers of these sizes. Fractions need a gcd.
    fn cost(&self, bits: f64, other_bits: f64, is_integral: bool) -> f64 {
        let (short, long) = (bits.min(other_bits) / 64.0 + 1.0, bits.max(other_bits) / 64.0 + 1.0);
        let arithmetic = long * short.sqrt() / if is_integral { 20.0 } else { 1.0 };
        1.0 + self.variables as f64 / 16.0 + arithmetic
    }

    pub fn spend(&mut self, work: f64) -> Result<(), Excess> {
        self.work_left -= work;
        if self.work_left < 0.0 {
            return Err(format!(
                "expanding takes more than the limit of {MAX_EXPANSION_WORK} steps"
            ));
        }
        Ok(())
    }

    pub fn add(&mut self, sum: &mut Sum, polynomial: Polynomial) -> Result<(), Excess> {
        for (monomial, coefficient) in polynomial.into_terms() {
            self.add_term(sum, monomial, coefficient)?;
        }
        Ok(())
    }

    fn add_term(
        &mut self,
        sum: &mut Sum,
        monomial: Monomial,
        value: Rational,
    ) -> Result<(), Excess> {
        let (bits, is_integral) = (bit_size(&value), *value.denom() == 1);
        let terms_before = sum.terms.len();
        let total_bits = bit_size(sum.terms.add(monomial, value));
        if sum.terms.len() > terms_before {
            sum.bytes += term_bytes(self.variables) + bits / 8;
        }
        if total_bits > MAX_COEFFICIENT_BITS + 2 {
            return Err(coefficient_excess());
        } else if sum.terms.len() > MAX_TERMS {
            return Err(terms_excess());
        } else if sum.bytes > self.bytes_left {
            return Err(bytes_excess());
        }
        let other_bits = if is_integral || sum.terms.len() > terms_before { 0 } else { bits };
        self.spend(self.cost(total_bits as f64, other_bits as f64, is_integral))
    }

    pub fn total(&self, sum: Sum) -> Polynomial {
        sum.terms.finish()
    }

    /// Counts a finished polynomial against the request's memory.
    pub fn keep(&mut self, polynomial: &Polynomial) -> Result<(), Excess> {
        let terms = polynomial.terms().iter();
        let bytes: usize = terms.map(|(_, c)| term_bytes(self.variables) + bit_size(c) / 8).sum();
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or_else(bytes_excess)?;
        Ok(())
    }

    /// Charges for a pass over the terms, such as a copy or a derivative takes.
    pub fn traverse(&mut self, polynomial: &Polynomial) -> Result<(), Excess> {
        let terms = polynomial.terms().iter();
        self.spend(terms.map(|(_, c)| self.cost(bit_size(c) as f64, 0.0, true)).sum())
    }

    pub fn negate(&mut self, polynomial: Polynomial) -> Result<Polynomial, Excess> {
        self.spend(polynomial.terms().len() as f64 / 8.0)?;
        Ok(-polynomial)
    }

    pub fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial, Excess> {
        if a.is_zero() || b.is_zero() {
            return Ok(Polynomial::default());
        }
        let (left, right) = (Size::of(a, self.variables), Size::of(b, self.variables));
        let product = left.times(&right);
        product.check()?;
        self.spend(
            left.terms * right.terms * self.cost(left.bits, right.bits, product.is_integral),
        )?;
        Ok(a.times(b))
    }

    pub fn power(&mut self, base: &Polynomial, exponent: u32) -> Result<Polynomial, Excess> {
        if exponent == 0 {
            return Ok(Polynomial::constant(self.variables, 1.into()));
        } else if base.is_zero() {
            return Ok(Polynomial::default());
        }
        let size = Size::of(base, self.variables);
        let result = size.power(exponent.into());
        result.check()?;
        if base.terms().len() == 1 {
            self.spend(self.cost(result.bits, result.bits, true))?;
        } else {
            // It costs no more than multiplying again and again.
            for factor in (0..exponent).map(|k| size.power(f64::from(k))) {
                self.spend(
                    factor.terms * size.terms * self.cost(factor.bits, size.bits, size.is_integral),
                )?;
            }
        }
        Ok(base.power(exponent))
    }

    /// Substitutes x + a for each variable x, where a is its coordinate of the point.
    pub fn translate(
        &mut self,
        original: &Polynomial,
        point: &[Rational],
    ) -> Result<Polynomial, Excess> {
        let mut polynomial = original.clone();
        for (variable, coordinate) in point.iter().enumerate().filter(|(_, a)| **a != 0) {
            let growth = 1.0 + log2(coordinate.numer()) + log2(coordinate.denom());
            for (monomial, coefficient) in polynomial.terms() {
                let exponent = f64::from(monomial[variable]);
                let bits = bit_size(coefficient) as f64 + exponent * growth;
                if bits > MAX_COEFFICIENT_BITS as f64 {
                    return Err(coefficient_excess());
                }
                self.spend((exponent + 1.0) * self.cost(bits, growth, false) / 4.0)?;
            }
            let mut sum = Sum::default();
            for (monomial, mut coefficient) in polynomial.into_terms() {
                let top = monomial[variable];
                for exponent in (0..=top).rev() {
                    let lowered = monomial.with_exponent(variable, exponent);
                    self.add_term(&mut sum, lowered, coefficient.clone())?;
                    coefficient *= Rational::from((exponent, top - exponent + 1)) * coordinate;
                }
            }
            polynomial = self.total(sum);
        }
        if polynomial != *original {
            self.keep(&polynomial)?;
        }
        Ok(polynomial)
    }
}
