//! Polynomials whose coefficients are fractions in parameters.

use serde::{Deserialize, Serialize};

use super::decimal::DecimalPolynomial;
use super::printer::{Format, Printed, Printer};
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, clear_denominators};

/// Each term has a numerator and a denominator with coprime integer coefficients.
#[derive(Clone, Serialize, Deserialize)]
pub struct ParametricPolynomial(Vec<(Monomial, [DecimalPolynomial; 2])>);

impl ParametricPolynomial {
    pub fn new(terms: &[(Monomial, Fraction)]) -> Self {
        let integral = |Fraction { numerator, denominator }: &Fraction| {
            let scale =
                clear_denominators(&[numerator.terms(), denominator.terms()].concat()).1.into();
            let parts = [numerator.scaled(&scale), denominator.scaled(&scale)];
            let is_negative = DecimalPolynomial::descending(&parts[1]).is_negative();
            parts.map(|part: Polynomial| {
                DecimalPolynomial::descending(&if is_negative { -part } else { part })
            })
        };
        Self(
            terms
                .iter()
                .map(|(monomial, coefficient)| (monomial.clone(), integral(coefficient)))
                .collect(),
        )
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
}

impl Printer {
    pub fn parametric(&self, polynomial: &ParametricPolynomial, parameters: &Self) -> Printed {
        let term = |(monomial, parts): &(Monomial, [DecimalPolynomial; 2])| {
            (monomial.clone(), parameters.fraction(parts))
        };
        self.polynomial(&DecimalPolynomial(polynomial.0.iter().map(term).collect()))
    }

    /// A sign, then a factor that needs no brackets around it.
    fn fraction(&self, [numerator, denominator]: &[DecimalPolynomial; 2]) -> String {
        let (sign, numerator) =
            if numerator.is_negative() { ("-", &numerator.negated()) } else { ("", numerator) };
        let (above, below) = (self.write(numerator), self.write(denominator));
        // Singular takes the `2/3` of `a^2/3` for the exponent.
        let ends_in_exponent = above.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('^');
        let is_over_number = below != "1" && below.bytes().all(|byte| byte.is_ascii_digit());
        let needs_brackets = numerator.0.len() > 1 || ends_in_exponent && is_over_number;
        let factor = if needs_brackets { self.bracket(&above) } else { above.clone() };
        match self.format {
            _ if below == "1" => format!("{sign}{factor}"),
            Format::Latex => format!(r"{sign}\frac{{{above}}}{{{below}}}"),
            _ if below.contains(['+', '-', '*']) => format!("{sign}{factor}/({below})"),
            _ => format!("{sign}{factor}/{below}"),
        }
    }
}
