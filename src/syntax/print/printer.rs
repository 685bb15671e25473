//! Prints polynomials in the caller's names and format.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt::Write;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::decimal::DecimalPolynomial;
use super::product::expanded;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::syntax::characters::GREEK;

/// How polynomials in a result are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    /// `x^2+1/3*y^5`, which pastes into Singular, Macaulay2, Risa/Asir and Sage.
    #[default]
    Text,
    Latex,
    /// A list of terms, each with its exponents and coefficient.
    Terms,
}

/// A polynomial in the requested `format`.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(untagged)]
#[schema(as = Polynomial)]
pub enum Printed {
    Text(String),
    Terms(Vec<Term>),
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Term {
    /// In the sequence of `input.variables`.
    exponents: Vec<i64>,
    /// An integer or a fraction, such as `-7/5`; over a number field, a polynomial in its generators.
    coefficient: String,
}

pub struct Printer {
    names: Vec<String>,
    pub(super) format: Format,
    is_cech: bool,
    /// For the coefficients, where they are algebraic numbers.
    numbers: Option<Box<Printer>>,
}

impl Printer {
    pub fn new(variables: &[String], format: Format) -> Self {
        let spell =
            |name: &String| if format == Format::Latex { latex_name(name) } else { name.clone() };
        Self { names: variables.iter().map(spell).collect(), format, is_cech: false, numbers: None }
    }

    /// Takes a polynomial's variables after these for a number field's generators, with these names.
    pub fn with_numbers(self, generators: &[String]) -> Self {
        let numbers = (!generators.is_empty()).then(|| Self::new(generators, self.format).into());
        Self { numbers, ..self }
    }

    /// Prints x^a as the class [1/x^(a+1)].
    pub fn in_cech_notation(self) -> Self {
        Self { is_cech: true, ..self }
    }

    /// Takes the names after the first `variables` for their derivatives.
    pub fn with_derivatives(mut self, variables: usize) -> Self {
        for i in (0..variables).filter(|_| self.format == Format::Latex) {
            self.names[variables + i] = format!("\\partial_{{{}}}", self.names[i]);
        }
        self
    }

    /// A product of powers, which stays factored in text and LaTeX.
    pub fn product(&self, factors: &[(DecimalPolynomial, u32)]) -> Result<Printed> {
        if self.format == Format::Terms || factors.is_empty() {
            let product = expanded(factors, self.names.len())?;
            return Ok(self.polynomial(&DecimalPolynomial::descending(&product)));
        }
        let write = |(factor, power): &(DecimalPolynomial, u32)| {
            let text = self.write(factor);
            let is_bare = factor.0.len() == 1 || factors.len() == 1 && *power == 1;
            match (self.format, if is_bare { text } else { self.bracket(&text) }) {
                (_, base) if *power == 1 => base,
                (Format::Latex, base) => format!("{base}^{{{power}}}"),
                (_, base) => format!("{base}^{power}"),
            }
        };
        Ok(Printed::Text(factors.iter().map(write).collect::<Vec<_>>().join(self.times())))
    }

    pub(super) fn bracket(&self, text: &str) -> String {
        if self.format == Format::Latex {
            format!(r"\left({text}\right)")
        } else {
            format!("({text})")
        }
    }

    /// `numerator / (1 - t)^pole`, where t is the only name.
    pub fn series(&self, numerator: &DecimalPolynomial, pole: usize) -> String {
        let above = self.write(numerator);
        let t = &self.names[0];
        let has_one_term = numerator.0.len() == 1;
        let factor = if has_one_term { above.clone() } else { self.bracket(&above) };
        match (pole, self.format) {
            (0, _) => above,
            (1, Format::Latex) => format!(r"\frac{{{above}}}{{1 - {t}}}"),
            (_, Format::Latex) => format!(r"\frac{{{above}}}{{(1 - {t})^{{{pole}}}}}"),
            (1, _) => format!("{factor}/(1-{t})"),
            _ => format!("{factor}/(1-{t})^{pole}"),
        }
    }

    /// A number such as `-7/5`.
    pub fn rational(&self, value: &str) -> String {
        self.write(&DecimalPolynomial(vec![(Monomial::one(self.names.len()), value.to_owned())]))
    }

    /// As text that reads back to the same polynomial, highest degree first.
    pub fn input(&self, polynomial: &Polynomial) -> String {
        self.write(&self.with_coefficients(&self.descending(polynomial)))
    }

    /// Highest degree in the variables first, and then in the numbers.
    pub fn descending(&self, polynomial: &Polynomial) -> DecimalPolynomial {
        let mut descending = DecimalPolynomial::descending(polynomial);
        if self.numbers.is_some() {
            let count = self.names.len();
            let rank = |own: &[u32]| {
                (Reverse(own.iter().sum::<u32>()), own.iter().rev().copied().collect::<Vec<u32>>())
            };
            descending.0.sort_by_cached_key(|(monomial, _)| rank(&monomial[..count]));
        }
        descending
    }

    pub fn polynomials(&self, polynomials: &[DecimalPolynomial]) -> Vec<Printed> {
        polynomials.iter().map(|polynomial| self.polynomial(polynomial)).collect()
    }

    pub fn monomials<'m>(&self, monomials: impl IntoIterator<Item = &'m Monomial>) -> Vec<Printed> {
        let monic = |monomial: &Monomial| DecimalPolynomial(vec![(monomial.clone(), "1".into())]);
        monomials.into_iter().map(|monomial| self.polynomial(&monic(monomial))).collect()
    }

    pub fn polynomial(&self, polynomial: &DecimalPolynomial) -> Printed {
        let polynomial = &*self.with_coefficients(polynomial);
        if self.format != Format::Terms {
            return Printed::Text(self.write(polynomial));
        }
        let exponent = |&e: &u32| if self.is_cech { -i64::from(e) - 1 } else { e.into() };
        let term = |(monomial, coefficient): &(Monomial, String)| Term {
            exponents: monomial.iter().map(exponent).collect(),
            coefficient: coefficient.clone(),
        };
        Printed::Terms(polynomial.0.iter().map(term).collect())
    }

    /// With one term for each monomial in the variables, whose coefficient is the text of a number.
    fn with_coefficients<'p>(
        &self,
        polynomial: &'p DecimalPolynomial,
    ) -> Cow<'p, DecimalPolynomial> {
        let Some(numbers) = &self.numbers else { return Cow::Borrowed(polynomial) };
        let mut places = HashMap::new();
        let mut groups: Vec<(Monomial, DecimalPolynomial)> = Vec::new();
        for (monomial, coefficient) in &polynomial.0 {
            let (own, power) = monomial.split_at(self.names.len());
            let place = *places.entry(own).or_insert(groups.len());
            if place == groups.len() {
                groups.push((own.into(), DecimalPolynomial::default()));
            }
            groups[place].1.0.push((power.into(), coefficient.clone()));
        }
        let is_one_number =
            matches!(&groups[..], [(monomial, _)] if monomial.is_one()) && !self.is_cech;
        let term = |(monomial, number): (Monomial, DecimalPolynomial)| {
            let needs_brackets =
                number.0.len() > 1 && !is_one_number && self.format != Format::Terms;
            let text = match (needs_brackets, number.is_negative()) {
                (false, _) => numbers.write(&number),
                (true, false) => self.bracket(&numbers.write(&number)),
                (true, true) => format!("-{}", self.bracket(&numbers.write(&number.negated()))),
            };
            (monomial, text)
        };
        Cow::Owned(DecimalPolynomial(groups.into_iter().map(term).collect()))
    }

    pub(super) fn write(&self, polynomial: &DecimalPolynomial) -> String {
        let is_latex = self.format == Format::Latex;
        let mut text = String::new();
        for (monomial, coefficient) in &polynomial.0 {
            let magnitude = coefficient.trim_start_matches('-');
            let is_negative = magnitude.len() < coefficient.len();
            text += match (is_negative, text.is_empty(), is_latex) {
                (false, true, _) => "",
                (false, false, false) => "+",
                (false, false, true) => " + ",
                (true, false, true) => " - ",
                (true, ..) => "-",
            };
            let has_variables = self.is_cech || !monomial.is_one();
            if magnitude != "1" || !has_variables {
                match magnitude.split_once('/').filter(|_| is_latex) {
                    Some((above, below)) => text.extend([r"\frac{", above, "}{", below, "}"]),
                    None => text += magnitude,
                }
                text += if has_variables { self.times() } else { "" };
            }
            if !self.is_cech {
                self.write_powers(&mut text, monomial, 0);
                continue;
            }
            text += if is_latex { r"\left[\frac{1}{" } else { "(1/(" };
            self.write_powers(&mut text, monomial, 1);
            text += if is_latex { r"}\right]" } else { "))" };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn times(&self) -> &'static str {
        if self.format == Format::Latex { " " } else { "*" }
    }

    fn write_powers(&self, text: &mut String, monomial: &Monomial, raise: u32) {
        let powers = self.names.iter().zip(monomial.iter().map(|exponent| exponent + raise));
        for (at, (name, exponent)) in powers.filter(|&(_, exponent)| exponent > 0).enumerate() {
            *text += if at > 0 { self.times() } else { "" };
            *text += name;
            // Writing to a string cannot fail.
            let _ = match (exponent, self.format) {
                (1, _) => Ok(()),
                (_, Format::Latex) => write!(text, "^{{{exponent}}}"),
                _ => write!(text, "^{exponent}"),
            };
        }
    }
}

pub fn latex_name(name: &str) -> String {
    if let Some(radicand) = name.strip_prefix("sqrt(") {
        return format!(r"\sqrt{{{}}}", radicand.trim_end_matches(')'));
    }
    let stem_length =
        name.find('_').unwrap_or(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (stem, index) = name.split_at(stem_length);
    let stem = match stem {
        _ if GREEK.iter().any(|(_, greek)| *greek == stem) => format!("\\{stem}"),
        _ if stem.len() > 1 => format!("\\mathit{{{stem}}}"),
        _ => stem.to_owned(),
    };
    match index.trim_start_matches('_').replace('_', ",") {
        index if index.is_empty() => stem,
        index => format!("{stem}_{{{index}}}"),
    }
}
