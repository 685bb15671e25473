//! Algebraic numbers in fixed point, and in decimals for a reader.
//!
//! The roots of a minimal polynomial come from Aberth's iteration ("Iteration methods for finding all
//! zeros of a polynomial simultaneously").

use std::cmp::Ordering;

use rug::{Integer, Rational};

use crate::algebra::fields::field::Rationals;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::univariate::to_dense;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

const DIGITS: usize = 10;
const FIRST_PRECISION: u32 = 64;
/// At one precision. What has not converged by then goes on at the next.
const MAX_ITERATIONS: usize = 200;

/// A complex number, each part with `DIGITS` significant digits. A part that is negligible beside
/// the other may be 0.
#[derive(Clone, PartialEq)]
pub struct Decimal {
    pub real: String,
    pub imaginary: String,
}

impl Decimal {
    pub(super) fn is_real(&self) -> bool {
        self.imaginary == "0"
    }

    pub(super) fn is_zero(&self) -> bool {
        self.is_real() && self.real == "0"
    }

    /// As `FixedPoint::preference`, but by the digits that are shown.
    pub(super) fn preference(&self) -> (bool, f64, f64) {
        let value = |part: &String| part.parse().unwrap_or(f64::NAN);
        (self.is_real(), value(&self.imaginary), value(&self.real))
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { real, imaginary } = self;
        match real.as_str() {
            _ if self.is_real() => write!(formatter, "{real}"),
            "0" => write!(formatter, "{imaginary}i"),
            _ if imaginary.starts_with('-') => write!(formatter, "{real}{imaginary}i"),
            _ => write!(formatter, "{real}+{imaginary}i"),
        }
    }
}

/// Both parts are multiplied by 2 to the precision.
#[derive(Clone, Default)]
pub struct Complex {
    real: Integer,
    imaginary: Integer,
}

impl Complex {
    fn plus(&self, other: &Self) -> Self {
        Self {
            real: (&self.real + &other.real).into(),
            imaginary: (&self.imaginary + &other.imaginary).into(),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        Self {
            real: (&self.real - &other.real).into(),
            imaginary: (&self.imaginary - &other.imaginary).into(),
        }
    }

    /// Of the larger part.
    fn bits(&self) -> u32 {
        self.real.significant_bits().max(self.imaginary.significant_bits())
    }
}

#[derive(Clone, Copy)]
pub struct FixedPoint<'a> {
    precision: u32,
    budget: &'a Budget,
}

impl<'a> FixedPoint<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { precision: FIRST_PRECISION, budget }
    }

    /// The numbers keep their values.
    pub fn double_precision(&mut self, numbers: &mut [Complex]) {
        for Complex { real, imaginary } in numbers {
            *real <<= self.precision;
            *imaginary <<= self.precision;
        }
        self.precision *= 2;
    }

    /// Whether it is within the rounding errors of 0.
    fn is_negligible(self, part: &Integer) -> bool {
        part.significant_bits() <= self.precision / 2
    }

    /// Of all the conjugates, the greatest real one comes last, or else that with the greatest
    /// imaginary part. For a square root, that is the principal value.
    pub fn preference(self, a: &Complex, b: &Complex) -> Ordering {
        let is_real = |number: &Complex| self.is_negligible(&number.imaginary);
        let sign =
            |part: &Integer| if self.is_negligible(part) { Ordering::Equal } else { part.cmp0() };
        let difference = a.minus(b);
        is_real(a).cmp(&is_real(b)).then(sign(&difference.imaginary)).then(sign(&difference.real))
    }

    fn rational(self, value: &Rational) -> Complex {
        Complex {
            real: Integer::from(value.numer() << self.precision) / value.denom(),
            imaginary: Integer::new(),
        }
    }

    fn times(self, a: &Complex, b: &Complex) -> Complex {
        let real = Integer::from(&a.real * &b.real) - &a.imaginary * &b.imaginary;
        let imaginary = Integer::from(&a.real * &b.imaginary) + &a.imaginary * &b.real;
        Complex { real: real >> self.precision, imaginary: imaginary >> self.precision }
    }

    /// A divisor that has rounded to 0 counts as the least that there is.
    fn over(self, a: &Complex, b: &Complex) -> Complex {
        let norm = (Integer::from(b.real.square_ref()) + b.imaginary.square_ref()).max(1.into());
        let real = Integer::from(&a.real * &b.real) + &a.imaginary * &b.imaginary;
        let imaginary = Integer::from(&a.imaginary * &b.real) - &a.real * &b.imaginary;
        Complex {
            real: (real << self.precision) / &norm,
            imaginary: (imaginary << self.precision) / &norm,
        }
    }

    pub fn coefficients(self, polynomial: &Polynomial) -> Vec<Complex> {
        to_dense(&Rationals, polynomial.terms(), 0).iter().map(|c| self.rational(c)).collect()
    }

    pub fn value(self, coefficients: &[Complex], at: &Complex) -> Result<Complex> {
        let value = coefficients
            .iter()
            .rev()
            .fold(Complex::default(), |sum, c| self.times(&sum, at).plus(c));
        self.budget
            .spend(coefficients.len() * cost::RATIONAL * (1 + self.precision as usize / 64))?;
        Ok(value)
    }

    /// Improves the roots, and says whether each now has a disc of its own.
    pub fn refine(self, minimal: &Polynomial, roots: &mut [Complex]) -> Result<bool> {
        let coefficients = self.coefficients(minimal);
        let slopes = self.coefficients(&minimal.derivative(0));
        let one = self.rational(&1.into());
        // A root lies within the degree times Newton's step.
        let margin = roots.len().ilog2() + 4;
        for _ in 0..MAX_ITERATIONS {
            let mut has_converged = true;
            for i in 0..roots.len() {
                let newton = self
                    .over(&self.value(&coefficients, &roots[i])?, &self.value(&slopes, &roots[i])?);
                let mut repulsion = Complex::default();
                for j in (0..roots.len()).filter(|&j| j != i) {
                    let distance = roots[i].minus(&roots[j]);
                    has_converged &= newton.bits() + margin < distance.bits();
                    repulsion = repulsion.plus(&self.over(&one, &distance));
                }
                has_converged &= newton.bits() < self.precision / 3;
                let step = self.over(&newton, &one.minus(&self.times(&newton, &repulsion)));
                roots[i] = roots[i].minus(&step);
            }
            if has_converged {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// On a circle whose radius is about Fujiwara's bound, and off the axes.
    pub fn starting_points(self, minimal: &Polynomial) -> Vec<Complex> {
        let degree = minimal.degree();
        let exponent = |(monomial, c): &(Monomial, Rational)| {
            let bits =
                i64::from(c.numer().significant_bits()) - i64::from(c.denom().significant_bits());
            bits.checked_div((degree - monomial.degree()) as i64)
        };
        let radius_bits =
            minimal.terms().iter().filter_map(exponent).max().unwrap_or(0).max(0) as u32 + 1;
        let scaled = |part: f64| {
            Integer::from((part * 2f64.powi(32)) as i64) << (self.precision + radius_bits - 32)
        };
        let angle = |k: u64| std::f64::consts::TAU * k as f64 / degree as f64 + 0.4;
        (0..degree)
            .map(|k| Complex { real: scaled(angle(k).cos()), imaginary: scaled(angle(k).sin()) })
            .collect()
    }

    pub fn decimal(self, number: &Complex) -> Decimal {
        Decimal { real: self.digits(&number.real), imaginary: self.digits(&number.imaginary) }
    }

    fn digits(self, part: &Integer) -> String {
        if self.is_negligible(part) {
            return "0".into();
        }
        let places = self.precision / 3;
        let scaled =
            (Integer::from(&*part.as_abs() * &Integer::from(Integer::u_pow_u(10, places))))
                >> self.precision;
        let dropped = scaled.to_string().len().saturating_sub(DIGITS) as u32;
        let (rounded, _) = scaled.div_rem_round(Integer::u_pow_u(10, dropped).into());
        let digits = rounded.to_string();
        let exponent = digits.len() as i64 - 1 + i64::from(dropped) - i64::from(places);
        let sign = if *part < 0 { "-" } else { "" };
        let mantissa = format!("{sign}{}.{}", &digits[..1], &digits[1..]);
        match exponent {
            // A float holds these digits, and prints the shortest form.
            -6..=9 => {
                format!("{mantissa}e{exponent}").parse::<f64>().unwrap_or(f64::NAN).to_string()
            }
            _ => format!("{}e{exponent}", mantissa.trim_end_matches('0').trim_end_matches('.')),
        }
    }
}
