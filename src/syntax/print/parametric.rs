//! Polynomials whose coefficients are fractions in parameters.

use serde::{Deserialize, Serialize};

use super::{DecimalPolynomial, Format, Printed, Printer};
use crate::algebra::fields::rational_functions::Fraction;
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

impl DecimalPolynomial {
    fn is_negative(&self) -> bool {
        self.0.first().is_some_and(|(_, lead)| lead.starts_with('-'))
    }

    fn negated(&self) -> Self {
        let negate = |c: &String| c.strip_prefix('-').map_or_else(|| format!("-{c}"), String::from);
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), negate(c))).collect())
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
        let factor = if numerator.0.len() > 1 { self.bracket(&above) } else { above.clone() };
        match self.format {
            _ if below == "1" => format!("{sign}{factor}"),
            Format::Latex => format!(r"{sign}\frac{{{above}}}{{{below}}}"),
            _ if below.contains(['+', '-', '*']) => format!("{sign}{factor}/({below})"),
            _ => format!("{sign}{factor}/{below}"),
        }
    }
}
